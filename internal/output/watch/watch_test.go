package watch_test

import (
	"bufio"
	"encoding/json"
	"fmt"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/output/netmap"
	"github.com/ndnemu/ndnemu/internal/testkit"
	"github.com/ndnemu/ndnemu/internal/testkit/app"
)

func TestMain(m *testing.M) { testkit.Main(m) }

// endless outlasts any test.
const endless = `
warmup: 0s
duration: 1000h
topology: {line: {routers: 3}}
routers: {capacity: 20}
producers: [{prefix: /v, at: [r2], contents: 200}]
clients: [{prefix: /v, at: [r0], rate: 400/s, arrivals: constant}]
`

// start runs a command, and gives the address of its page.
func start(t *testing.T, args ...string) (*testkit.Process, string) {
	t.Helper()
	command := testkit.Command(t, "controller", args...)
	command.Dir = t.TempDir()
	process := testkit.Start(t, command)
	return process, process.Await(`watch at (http://127\.0\.0\.1:\d+/)`)[1]
}

func interrupt(t *testing.T, process *testkit.Process) {
	t.Helper()
	if err := process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	process.End()
}

func request(t *testing.T, method, address, host string) *http.Response {
	t.Helper()
	r, err := http.NewRequestWithContext(t.Context(), method, address, nil)
	if err != nil {
		t.Fatal(err)
	}
	r.Host = host
	response, err := http.DefaultClient.Do(r)
	if err != nil {
		t.Fatal(err)
	}
	return response
}

// follow reads the page's events until the command ends, or visit gives false.
func follow(t *testing.T, address string, visit func(event string, data []byte) bool) {
	t.Helper()
	response := request(t, http.MethodGet, address, "")
	defer response.Body.Close()
	lines, event := bufio.NewScanner(response.Body), ""
	for lines.Buffer(nil, 1<<20); lines.Scan(); {
		if name, is := strings.CutPrefix(lines.Text(), "event: "); is {
			event = name
		} else if data, is := strings.CutPrefix(lines.Text(), "data: "); is && !visit(event, []byte(data)) {
			return
		}
	}
	if err := lines.Err(); err != nil {
		t.Logf("the events ended with: %v", err)
	}
}

func decode[T any](t *testing.T, data []byte) (value T) {
	t.Helper()
	if err := json.Unmarshal(data, &value); err != nil {
		t.Fatal(err)
	}
	return value
}

func TestTheAddressMayFollowASpaceOnEitherSideOfTheScenario(t *testing.T) {
	file := testkit.File(t, "s.yaml", endless)
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer taken.Close()
	// That each form fails at a port in use shows that its address was read.
	address, out := taken.Addr().String(), filepath.Join(t.TempDir(), "out")
	for _, c := range []struct {
		args []string
		want string
	}{
		{[]string{"run", file, "--watch", address, "--out", out}, address},
		{[]string{"run", "--watch", address, file, "--out", out}, address},
		{[]string{"run", "--watch=" + address, file, "--out", out}, address},
		{[]string{"stress", file, "--watch=" + address}, address},
		{[]string{"serve", "--watch", address[len("127.0.0.1"):], file, "--out", out}, address},
		{[]string{"run", file, "--watch", "8080"}, `"8080" is no address`},
		{[]string{"run", file, "--watch=localhost:99999"}, "is no address"},
		{[]string{"run", "--watch", address}, "name one scenario file"},
		{[]string{"run", file, address}, "name one scenario file"},
	} {
		got := testkit.Controller(t, c.args...)
		if _, err := os.Stat(out); got.Status != 2 || !strings.Contains(got.Stderr, c.want) || err == nil {
			t.Errorf("%v gives status %d and %q, want %q and no folder", c.args, got.Status, got.Stderr, c.want)
		}
	}
}

func TestThePageIsReadOnlyAndAnswersOnlyToLoopbackNames(t *testing.T) {
	process, address := start(t, "run", "--watch", testkit.File(t, "s.yaml", endless), "--clock", "realtime")
	for _, c := range []struct {
		method, path, host string
		want               int
	}{
		{"GET", "", "", 200}, {"GET", "", "localhost:9000", 200}, {"GET", "", "[::1]", 200}, {"GET", "events?run=x", "", 200},
		{"GET", "", "rebound.example", 403}, {"GET", "events", "127.0.0.1.example:80", 403},
		{"POST", "", "", 405}, {"DELETE", "events", "", 405}, {"GET", "s.yaml", "", 404},
	} {
		response := request(t, c.method, address+c.path, c.host)
		response.Body.Close()
		if policy := response.Header.Get("Content-Security-Policy"); response.StatusCode != c.want || !strings.HasPrefix(policy, "default-src 'none'") {
			t.Errorf("%+v gives %s, with the policy %q", c, response.Status, policy)
		}
	}
	if strings.Contains(process.Log(), "beyond loopback") {
		t.Errorf("loopback brings a warning: %s", process.Log())
	}
}

func TestWatchingChangesNoResultAndSendsLittleOfALargeNetwork(t *testing.T) {
	file := testkit.File(t, "s.yaml", `
warmup: 0s
duration: 300ms
topology: {grid: {rows: 70, columns: 70}}
routers: {capacity: 5}
producers: [{prefix: /v, at: [r2485], contents: 2000}]
clients: [{prefix: /v, at: all, rate: 15/s, lifetime: 200ms, retries: 0}]
events: [{at: 0s, link: [r0, r1], state: down}]`)
	out := t.TempDir()
	process, address := start(t, "run", file, "--watch", "--shards", "2", "--out", out)
	var layout netmap.Layout
	var last netmap.Frame
	follow(t, address+"events", func(event string, data []byte) bool {
		if len(data) > 60_000 {
			t.Errorf("one %s has %d bytes", event, len(data))
		}
		switch event {
		case "layout":
			layout = decode[netmap.Layout](t, data)
		case "frame":
			last = decode[netmap.Frame](t, data)
		}
		return true
	})
	if !layout.Binned || len(layout.X) != 2500 || last.Time != 0.3 || len(last.Values) < 6*2000 || last.LinksDown != 1 || len(last.Cut) != 2 {
		t.Errorf("the map has %d marks, and at %v s %d bytes of values and %d links down", len(layout.X), last.Time, len(last.Values), last.LinksDown)
	}
	if got := process.End(); got.Status != 0 {
		t.Fatal(got.Stderr)
	}
	testkit.SameResults(t, testkit.RunFile(t, file, 1).Dir, out)
}

func TestAPageOutOfSightGetsNoMap(t *testing.T) {
	process, address := start(t, "run", testkit.File(t, "s.yaml", endless), "--watch", "--clock", "realtime")
	running := 0
	follow(t, address+"events?hidden", func(event string, data []byte) bool {
		if event != "state" {
			t.Errorf("it is sent a %s", event)
		}
		running += len(decode[struct{ Runs []struct{} }](t, data).Runs)
		return running < 2 && process.Running()
	})
	if running < 2 {
		t.Errorf("no run was shown: %s", process.Log())
	}
}

func TestStressShowsItsSteps(t *testing.T) {
	_, address := start(t, "stress", testkit.File(t, "s.yaml", endless), "--watch", "--step", "300ms", "--max-load", "2")
	var notes []string
	follow(t, address+"events", func(_ string, data []byte) bool {
		for _, row := range decode[struct{ Rows []struct{ Note string } }](t, data).Rows {
			notes = append(notes, row.Note)
		}
		return len(notes) == 0
	})
	if !slices.ContainsFunc(notes, func(note string) bool { return strings.HasSuffix(note, " at 1x the load") }) {
		t.Errorf("the rows say %q", notes)
	}
}

func TestServeShowsItsRouters(t *testing.T) {
	process, address := start(t, "serve", testkit.File(t, "s.yaml", endless), "--watch", "--set", "clients.0.rate=20/s",
		"--face", fmt.Sprintf("r0=unix://%s/face", app.SocketDir(t)))
	var frame netmap.Frame
	var rows int
	follow(t, address+"events", func(event string, data []byte) bool {
		if event == "state" {
			rows += len(decode[struct{ Rows []struct{} }](t, data).Rows)
		} else if event == "frame" && len(frame.Values) < 3*6 {
			if frame = decode[netmap.Frame](t, data); len(frame.Values) == 3*6 {
				interrupt(t, process)
			}
		}
		return true
	})
	// So few packets would take over a minute to bring the shard to a checkpoint by themselves.
	if len(frame.Values) != 3*6 || frame.Time > 40 || rows != 1 || process.End().Status != 0 {
		t.Errorf("%d bytes of values came at %v s, and then %d rows: %s", len(frame.Values), frame.Time, rows, process.Log())
	}
}
