package outside

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"strings"
	"testing"
)

// ending notes how a test would have ended.
type ending struct {
	testing.TB
	how string
}

func (e *ending) Fatalf(string, ...any) { e.how = "failed" }
func (e *ending) Skipf(string, ...any)  { e.how = "skipped" }

func TestAMissingFileFailsAFullRunAndSkipsOthers(t *testing.T) {
	for full, want := range map[string]string{"": "skipped", "1": "failed"} {
		t.Setenv("NDNEMU_TEST_FULL", full)
		test := &ending{TB: t}
		if Shared(test, "no-such-file"); test.how != want {
			t.Errorf("with NDNEMU_TEST_FULL=%q the test %s, want %s", full, test.how, want)
		}
	}
}

func TestNoTestSkipsInAFullRun(t *testing.T) {
	skip := regexp.MustCompile(`\bt\.Skip(f|Now)?\(`)
	// A skip is in order just after a check of the operating system, or of the variable.
	allowed := regexp.MustCompile(`runtime\.GOOS|NDNEMU_TEST_FULL`)
	checkout := os.DirFS("../../..")
	err := fs.WalkDir(checkout, ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || path.Ext(name) != ".go" {
			return err
		}
		text, err := fs.ReadFile(checkout, name)
		lines := strings.Split(string(text), "\n")
		for i, line := range lines {
			if skip.MatchString(line) && !allowed.MatchString(strings.Join(lines[max(0, i-2):i], "")) {
				t.Errorf("%s:%d skips by itself; call Missing or Shared", name, i+1)
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}
