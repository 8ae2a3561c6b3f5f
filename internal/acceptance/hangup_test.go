//go:build unix

package acceptance

import (
	"bytes"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

// startSpooling starts a run of a trace that lasts for a minute of real time, and waits until it has claimed its folder.
func startSpooling(t *testing.T, temporary string, nohup bool) (*exec.Cmd, *bytes.Buffer) {
	t.Helper()
	// If the tests themselves run under nohup, the child would inherit that.
	hangUps := make(chan os.Signal, 1)
	signal.Notify(hangUps, syscall.SIGHUP)
	defer signal.Stop(hangUps)
	out, trace := t.TempDir(), testkit.File(t, "t.csv", "time,name\n0,/a\n30,/b\n60,/a\n")
	command := testkit.Command(t, "controller", "run", testkit.File(t, "s.yaml", smallSweep), "--clock", "realtime", "--out", out,
		"--set", "duration=60s", "--set", "clients=[{at: r0, arrivals: trace, trace: {file: '"+trace+"'}}]")
	if nohup {
		command.Path, command.Args = "/bin/sh", append([]string{"sh", "-c", `trap '' HUP; exec "$@"`, "sh"}, command.Args...)
	}
	messages := new(bytes.Buffer)
	command.Env, command.Stderr = append(command.Env, "TMPDIR="+temporary), messages
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	for deadline := time.Now().Add(20 * time.Second); time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
		if _, err := os.Stat(filepath.Join(out, "runs")); err == nil {
			return command, messages
		}
	}
	t.Fatalf("the run did not start: %v %v\n%s", command.Process.Kill(), command.Wait(), messages)
	return nil, nil
}

func spoolFolders(temporary string) int {
	folders, _ := filepath.Glob(filepath.Join(temporary, "ndnemu-traces-*"))
	return len(folders)
}

func TestHangUpInterruptsARunAsSIGTERMDoes(t *testing.T) {
	for _, stop := range []os.Signal{syscall.SIGTERM, syscall.SIGHUP} {
		temporary := t.TempDir()
		command, messages := startSpooling(t, temporary, false)
		if err := command.Process.Signal(stop); err != nil {
			t.Fatal(err)
		}
		_ = command.Wait()
		if command.ProcessState.ExitCode() != 1 || !strings.Contains(messages.String(), "carries on") || spoolFolders(temporary) != 0 {
			t.Errorf("%v: %v, and %d folders are left\n%s", stop, command.ProcessState, spoolFolders(temporary), messages)
		}
	}
}

func TestSpoolsOutliveAHangUpUnderNohupAndAreClearedAfterAKill(t *testing.T) {
	temporary := t.TempDir()
	command, messages := startSpooling(t, temporary, true)
	nextCommand := func() {
		next := testkit.Command(t, "controller", "policies")
		next.Env = append(next.Env, "TMPDIR="+temporary)
		expectStatus(t, testkit.Finish(t, next), 0)
	}
	if err := command.Process.Signal(syscall.SIGHUP); err != nil {
		t.Fatal(err)
	}
	time.Sleep(200 * time.Millisecond)
	nextCommand()
	_ = command.Process.Kill()
	if _ = command.Wait(); command.ProcessState.ExitCode() != -1 || spoolFolders(temporary) != 1 {
		t.Fatalf("%v, with %d folders of spools\n%s", command.ProcessState, spoolFolders(temporary), messages)
	}
	if nextCommand(); spoolFolders(temporary) != 0 {
		t.Error("the spools of the killed run are still there")
	}
}
