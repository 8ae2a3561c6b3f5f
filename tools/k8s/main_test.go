package k8s

import (
	"bytes"
	"crypto/rand"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

var (
	checkout string
	// scratch holds what the tests share.
	scratch string
	// session names and labels all that this process makes in Docker.
	session = "ndnemu-test-" + strings.ToLower(rand.Text()[:10])
)

func TestMain(m *testing.M) {
	var err error
	if checkout, err = filepath.Abs("../.."); err == nil {
		scratch, err = os.MkdirTemp("", session)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	defer os.RemoveAll(scratch)
	defer func() { reap() }()
	m.Run()
}

// missing skips a test that lacks something outside Go, or fails it where NDNEMU_TEST_FULL is set.
func missing(t *testing.T, what string) {
	t.Helper()
	if os.Getenv("NDNEMU_TEST_FULL") != "" {
		t.Fatalf("NDNEMU_TEST_FULL is set, but %s is missing", what)
	}
	t.Skipf("%s is missing", what)
}

func need(t *testing.T, programs ...string) {
	t.Helper()
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			missing(t, program)
		}
	}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// shell is a folder and some variables to run programs with.
type shell struct {
	dir string
	env []string
}

// run gives the standard output of a program that must succeed.
func (s shell) run(t *testing.T, program string, args ...string) string {
	t.Helper()
	command := exec.Command(program, args...)
	var stderr bytes.Buffer
	command.Dir, command.Stderr = s.dir, &stderr
	command.Env = append(command.Environ(), s.env...)
	out, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s%s", command, err, out, &stderr)
	}
	return string(out)
}

// shared makes something for the first test that asks for it.
func shared(build func(*testing.T) string) func(*testing.T) string {
	var value string
	return func(t *testing.T) string {
		t.Helper()
		if value == "" {
			value = build(t)
		}
		return value
	}
}

// local is ndnemu on this machine.
var local = shared(func(t *testing.T) string {
	need(t, "make")
	shell{dir: checkout}.run(t, "make", "install", "PREFIX="+filepath.Join(scratch, "local prefix"))
	return filepath.Join(scratch, "local prefix", "bin", "ndnemu")
})

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(10 * time.Minute); !holds(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

func read(t *testing.T, path ...string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(path...))
	check(t, err)
	return string(text)
}

func write(t *testing.T, path, text string) {
	t.Helper()
	check(t, os.MkdirAll(filepath.Dir(path), 0o755))
	check(t, os.WriteFile(path, []byte(text), 0o644))
}

func mustContain(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is not in:\n%s", part, text)
		}
	}
}

// sameResults compares all that does not depend on the machine.
func sameResults(t *testing.T, wantDir, gotDir string) {
	t.Helper()
	want, got := resultFiles(t, wantDir), resultFiles(t, gotDir)
	if wantNames, gotNames := slices.Sorted(maps.Keys(want)), slices.Sorted(maps.Keys(got)); !slices.Equal(wantNames, gotNames) {
		t.Fatalf("the files are %v, and in a local run %v", gotNames, wantNames)
	}
	for name := range want {
		if want[name] != got[name] {
			t.Errorf("%s differs from that of a local run", name)
		}
	}
}

func resultFiles(t *testing.T, dir string) map[string]string {
	t.Helper()
	files := map[string]string{"summary.json": read(t, dir, "summary.json"), "summary.csv": read(t, dir, "summary.csv")}
	check(t, fs.WalkDir(os.DirFS(dir), "runs", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[path] = read(t, dir, path)
		}
		return err
	}))
	return files
}

func unpack(t *testing.T, archive string) string {
	t.Helper()
	need(t, "tar")
	dir := t.TempDir()
	write(t, filepath.Join(dir, "archive.tar.gz"), archive)
	shell{dir: dir}.run(t, "tar", "-xzf", "archive.tar.gz")
	return dir
}
