package app

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"
)

// Server is a process of `ndnemu serve`.
type Server struct {
	// URLs are those of its faces, and Out is its result folder.
	URLs    []string
	Out     string
	t       testing.TB
	command *exec.Cmd
	mutex   sync.Mutex
	log     bytes.Buffer
}

// SocketDir is a temporary folder whose path is short enough for sockets.
func SocketDir(t testing.TB) string {
	t.Helper()
	dir, err := os.MkdirTemp("", "faces") //nolint:usetesting // the test's own folder has its long name in the path
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { os.RemoveAll(dir) })
	return dir
}

// Serve adds faces and a folder to a command, and waits until it listens. A face that is only a router's name gets a socket file.
func Serve(t testing.TB, command *exec.Cmd, faces ...string) *Server {
	t.Helper()
	s, dir := &Server{Out: t.TempDir(), t: t, command: command}, SocketDir(t)
	for i, face := range faces {
		if !strings.Contains(face, "=") {
			face += "=unix://" + filepath.Join(dir, strconv.Itoa(i))
		}
		command.Args = append(command.Args, "--face", face)
	}
	command.Args, command.Stderr = append(command.Args, "--out", s.Out), s
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if _ = command.Wait(); t.Failed() {
			t.Log(s.Log())
		}
	})
	s.Await("serving until interrupted")
	for _, match := range regexp.MustCompile(`listening at (\S+)`).FindAllStringSubmatch(s.Log(), -1) {
		s.URLs = append(s.URLs, match[1])
	}
	return s
}

// Write takes the process's standard error.
func (s *Server) Write(text []byte) (int, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.log.Write(text)
}

// Log is what it has written there.
func (s *Server) Log() string {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.log.String()
}

// Await waits until the log matches a pattern.
func (s *Server) Await(pattern string) {
	s.t.Helper()
	wanted := regexp.MustCompile(pattern)
	for began := time.Now(); !wanted.MatchString(s.Log()); time.Sleep(5 * time.Millisecond) {
		if time.Since(began) > Patience {
			s.t.Fatalf("the log lacks %q", pattern)
		}
	}
}

// Dial connects to the face at a position.
func (s *Server) Dial(face int) *App {
	s.t.Helper()
	return Dial(s.t, s.URLs[face])
}

// Stop interrupts the process, which must then end well.
func (s *Server) Stop() {
	s.t.Helper()
	s.StopWith(os.Interrupt)
}

// StopWith is Stop by another signal.
func (s *Server) StopWith(signal os.Signal) {
	s.t.Helper()
	if err := s.command.Process.Signal(signal); err != nil {
		s.t.Fatal(err)
	}
	if err := s.command.Wait(); err != nil {
		s.t.Fatal(err)
	}
}
