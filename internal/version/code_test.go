package version

import (
	"runtime/debug"
	"strings"
	"testing"
	"testing/fstest"
)

func TestOnlyWhatTheCompilerSeesChangesTheDigest(t *testing.T) {
	const code = "package a\n\n// Size is large.\nconst Size = 1 + 2\n"
	gonum := func(version string) []*debug.Module {
		return []*debug.Module{{Path: "gonum.org/v1/gonum", Version: version}}
	}
	of := func(text, otherFile string, linked []*debug.Module) string {
		return digest(fstest.MapFS{"a/a.go": {Data: []byte(text)}, otherFile: {Data: []byte("package a")}}, linked)
	}
	edited := func(old, text string) string {
		return of(strings.ReplaceAll(code, old, text), "a/a_test.go", gonum("v1"))
	}
	plain := edited("", "")
	for change, c := range map[string]struct {
		digest string
		same   bool
	}{
		"a comment":           {edited("large", "small"), true},
		"a comment at an end": {edited("2\n", "2 // three\n"), true},
		"Windows' line ends":  {edited("\n", "\r\n"), true},
		"docs and no tests":   {of(code, "a/README.md", gonum("v1")), true},
		"a user's library":    {of(code, "a/a_test.go", append(gonum("v1"), &debug.Module{Path: "mylab/plots", Version: "v2"})), true},
		"a number":            {edited("2", "3"), false},
		"an operator":         {edited("+", "-"), false},
		"a build constraint":  {edited("package", "//go:build arm64\npackage"), false},
		"a new file":          {of(code, "a/b.go", gonum("v1")), false},
		"a library's version": {of(code, "a/a_test.go", gonum("v2")), false},
	} {
		if (c.digest == plain) != c.same {
			t.Errorf("%s gives %s for %s", change, c.digest, plain)
		}
	}
}
