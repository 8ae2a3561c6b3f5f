// Package outside is for tests that need something from outside the checkout. It imports nothing of the
// project, so that the packages which testkit itself imports can use it too.
package outside

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

// Missing skips a test that lacks a file or a program, or fails it where NDNEMU_TEST_FULL is set.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("NDNEMU_TEST_FULL") != "" {
		t.Fatalf("NDNEMU_TEST_FULL is set, but %s is missing", what)
	} else {
		t.Skipf("%s is missing", what)
	}
}

// Shared is the path of a third party's file in the folder shared, beside the checkout. See Missing for
// what happens without it.
func Shared(t testing.TB, names ...string) string {
	t.Helper()
	_, here, _, _ := runtime.Caller(0)
	path := filepath.Join(filepath.Dir(here), "..", "..", "..", "..", "shared", filepath.Join(names...))
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		Missing(t, path)
	}
	return path
}
