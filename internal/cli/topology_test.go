package cli

import (
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

func topologyOutput(t *testing.T, content string, flags ...string) (string, error) {
	path := filepath.Join(t.TempDir(), "net")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	command := topologyCommand(&console{out: &out})
	command.SilenceErrors, command.SilenceUsage = true, true
	command.SetArgs(append(flags, path))
	err := command.Execute()
	return out.String(), err
}

func TestTopologyAsJSON(t *testing.T) {
	out, err := topologyOutput(t, "from,to\na,b\nb,c\nd,e\n", "--json")
	var got map[string]any
	if err != nil || json.Unmarshal([]byte(out), &got) != nil {
		t.Fatal(out, err)
	}
	want := map[string]any{"format": "csv", "routers": 5.0, "links": 3.0, "components": 2.0, "largest_component": 3.0, "notes": []any{}}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestTopologyAsText(t *testing.T) {
	out, err := topologyOutput(t, "from,to,bw,delay\na,b,unlimited,2ms\nb,c,5Mbps,2ms\nd,d,,\n")
	for _, want := range []string{
		"routers 4 links 2 components 2; the largest has 3 routers", "bandwidth 5Mbps to unlimited, on 2 links",
		"delay 2ms, on 2 links", "queue not given", `itself were dropped: "d" (line 4)`,
	} {
		if err != nil || !strings.Contains(strings.Join(strings.Fields(out), " "), want) {
			t.Errorf("no %q in:\n%s%v", want, out, err)
		}
	}
}

func TestTopologyKeepsNamesAsText(t *testing.T) {
	const file = "from,to\n<script>,=1+1\n../x,%d\x1b[2J\n"
	if out, err := topologyOutput(t, file, "--names"); err != nil || out != "<script>\n=1+1\n../x\n%d\\u001b[2J\n" {
		t.Errorf("got %q, %v", out, err)
	}
	if out, err := topologyOutput(t, file); err != nil || strings.Contains(out, "\x1b") || !strings.Contains(out, `"<script>" "=1+1" "../x"`) {
		t.Errorf("got %q, %v", out, err)
	}
}

func TestTopologyRefusesABadFile(t *testing.T) {
	out, err := topologyOutput(t, "router\na\nlink\na b\n", "--json")
	if out != "" || !badinput.Is(err) || !strings.Contains(err.Error(), `net:4: a link names "b"`) {
		t.Errorf("got %q, %v", out, err)
	}
}

func TestTopologyInAStatedFormat(t *testing.T) {
	if _, err := topologyOutput(t, "a b\n"); !badinput.Is(err) || !strings.Contains(err.Error(), "--format") {
		t.Errorf("with no format: %v", err)
	}
	if out, err := topologyOutput(t, "a b\n", "--format", "edgelist", "--names"); err != nil || out != "a\nb\n" {
		t.Errorf("got %q, %v", out, err)
	}
}
