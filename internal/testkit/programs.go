// Package testkit runs scenarios and real processes for tests.
package testkit

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"testing"

	"github.com/ndnemu/ndnemu/internal/cli"

	"github.com/ndnemu/ndnemu/internal/testkit/outside"
)

const programVariable = "TESTKIT_PROGRAM"

// programs are what the test binary can run as.
var programs = map[string]func(args []string) int{"controller": cli.Controller}

// Main must be the TestMain of a package that uses Command. It lets the test binary stand in for the
// programs, so that processes need no build and have the policies that the tests registered.
func Main(m *testing.M) {
	if program := programs[os.Getenv(programVariable)]; program != nil {
		os.Exit(program(os.Args[1:]))
	}
	os.Exit(m.Run())
}

// Command prepares a process of "controller" or "node", which is killed when the test ends.
func Command(t testing.TB, program string, args ...string) *exec.Cmd {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	command := exec.CommandContext(t.Context(), self, args...)
	command.Env = append(os.Environ(), programVariable+"="+program)
	return command
}

// Output is what a process that has ended left.
type Output struct {
	Stdout, Stderr string
	Status         int
}

// Controller runs the ndnemu command to its end.
func Controller(t testing.TB, args ...string) Output {
	t.Helper()
	return Finish(t, Command(t, "controller", args...))
}

// Finish runs a prepared process to its end.
func Finish(t testing.TB, command *exec.Cmd) Output {
	t.Helper()
	var stdout, stderr bytes.Buffer
	command.Stdout, command.Stderr = &stdout, &stderr
	var exited *exec.ExitError
	if err := command.Run(); err != nil && !errors.As(err, &exited) {
		t.Fatal(err)
	}
	failOnRace(t, stderr.String())
	return Output{stdout.String(), stderr.String(), command.ProcessState.ExitCode()}
}

// Missing skips a test that lacks an outside program, or fails it where NDNEMU_TEST_FULL is set.
func Missing(t testing.TB, what string) {
	t.Helper()
	outside.Missing(t, what)
}
