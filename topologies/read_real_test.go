package topologies

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/badinput"
)

// realFiles holds other projects' files, which their licences keep out of this one.
const realFiles = "../../shared/data/topologies"

func realFile(t *testing.T, name string) string {
	t.Helper()
	if _, err := os.Stat(realFiles); err != nil {
		t.Skip("the folder of real topology files is absent")
	}
	return filepath.Join(realFiles, name)
}

func TestRealFilesGiveTheirTrueCounts(t *testing.T) {
	table, err := os.ReadFile(realFile(t, "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	refusals := map[string]string{
		"ndnsim/fukuda-n-univ__sinet.txt": `sinet.txt:85: a link names "rtr-0"`,
		"minindn/adhoc-topology.conf":     "wireless links are not modelled",
	}
	for _, row := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		cells := strings.Split(row, "\t")
		t.Run(cells[0], func(t *testing.T) {
			g, err := ReadFiles(realFile(t, cells[0]))
			if refusal, refused := refusals[cells[0]]; refused || cells[8] != "0" {
				if !badinput.Is(err) || !strings.Contains(err.Error(), refusal) {
					t.Fatalf("got %v, want a refusal with %q", err, refusal)
				}
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			_, sizes := g.Adjacency().Components()
			got := fmt.Sprint(g.Format, " ", len(g.Routers), len(g.Links), len(sizes), slices.Max(sizes))
			if want := filepath.Dir(cells[0]) + " " + strings.Join(cells[4:8], " "); got != want {
				t.Errorf("got %s, want %s", got, want)
			}
			t.Log(strings.Join(g.Notes, "\n"))
		})
	}
}
