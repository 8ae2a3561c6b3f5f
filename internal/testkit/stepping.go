package testkit

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"
	"os/exec"
	"testing"

	"github.com/ndnemu/ndnemu/internal/study"
)

// Stepped is a process of `ndnemu step`.
type Stepped struct {
	*exec.Cmd
	In  io.WriteCloser
	Out io.ReadCloser

	t      testing.TB
	lines  *bufio.Reader
	stderr bytes.Buffer
}

// Line is what it prints: an observation, or an error.
type Line struct {
	study.Observation
	Error string `json:"error"`
}

// Step starts it with some arguments.
func Step(t testing.TB, args ...string) *Stepped {
	t.Helper()
	s := &Stepped{Cmd: Command(t, "controller", append([]string{"step"}, args...)...), t: t}
	s.Stderr = &s.stderr
	var err error
	if s.In, err = s.StdinPipe(); err == nil {
		s.Out, err = s.StdoutPipe()
	}
	if err == nil {
		err = s.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	s.lines = bufio.NewReader(s.Out)
	return s
}

// Next reads a line.
func (s *Stepped) Next() (line Line) {
	s.t.Helper()
	text, err := s.lines.ReadBytes('\n')
	if err == nil {
		err = json.Unmarshal(text, &line)
	}
	if err != nil {
		s.End()
		s.t.Fatalf("%v in %q", err, text)
	}
	return line
}

// Reply sends a line, and reads the next.
func (s *Stepped) Reply(line string) Line {
	s.t.Helper()
	_, _ = io.WriteString(s.In, line+"\n") // reading shows a failure
	return s.Next()
}

// End closes its input and waits for it to succeed.
func (s *Stepped) End() {
	s.t.Helper()
	s.In.Close()
	if err := s.Wait(); err != nil {
		s.t.Fatalf("%v: %s", err, &s.stderr)
	}
}
