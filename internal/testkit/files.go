package testkit

import (
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit/outside"
)

// Root is the path of a file in the checkout.
func Root(names ...string) string {
	_, here, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(here), "..", "..", filepath.Join(names...))
}

// Shared is the path of a third party's file beside the checkout. Without it the test is Missing it.
func Shared(t testing.TB, names ...string) string {
	t.Helper()
	return outside.Shared(t, names...)
}

// File writes text to a new folder and gives its path.
func File(t testing.TB, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// Text reads a file.
func Text(t testing.TB, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// SameResults fails the test unless summary.* and runs/ of two result folders are the same bytes.
func SameResults(t testing.TB, want, got string) {
	t.Helper()
	wanted, found := resultFiles(t, want), resultFiles(t, got)
	for name, text := range wanted {
		if found[name] != text {
			t.Errorf("%s differs between %s and %s", name, want, got)
		}
	}
	if len(found) != len(wanted) {
		t.Errorf("%s has %d files, and %s has %d", want, len(wanted), got, len(found))
	}
}

func resultFiles(t testing.TB, dir string) map[string]string {
	t.Helper()
	names, err := fs.Glob(os.DirFS(dir), "runs/*/*")
	if err != nil || len(names) == 0 {
		t.Fatalf("%s has no runs", dir)
	}
	files := map[string]string{}
	for _, name := range append(names, "summary.json", "summary.csv") {
		files[name] = Text(t, filepath.Join(dir, name))
	}
	return files
}
