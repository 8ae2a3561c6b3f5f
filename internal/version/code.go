package version

import (
	"crypto/sha256"
	"fmt"
	"go/scanner"
	"go/token"
	"io"
	"io/fs"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
)

// libraries are the modules whose code has a part in results. A user's own module may select other versions of them.
var libraries = []string{"github.com/goccy/go-yaml", "gonum.org/v1/gonum"}

var source fs.FS

// SetSource is called once, by the root package, with the Go files that decide results.
func SetSource(files fs.FS) { source = files }

// Code is a digest of the code that decides results. It is the same for all programs built from one source, however
// they were built. It does not cover a user's own policies outside this module. It is empty in a test that lacks the root package.
var Code = sync.OnceValue(func() string {
	if source == nil {
		return ""
	}
	var linked []*debug.Module
	if info, known := debug.ReadBuildInfo(); known {
		linked = info.Deps
	}
	return digest(source, linked)
})

func digest(files fs.FS, linked []*debug.Module) string {
	sum := sha256.New()
	// Embedded files can always be read.
	_ = fs.WalkDir(files, ".", func(name string, _ fs.DirEntry, _ error) error {
		if strings.HasSuffix(name, ".go") && !strings.HasSuffix(name, "_test.go") {
			text, _ := fs.ReadFile(files, name)
			fmt.Fprintf(sum, "file %q\n", name)
			writeTokens(sum, text)
		}
		return nil
	})
	for _, library := range linked {
		if !slices.Contains(libraries, library.Path) {
			continue
		}
		if library.Replace != nil {
			library = library.Replace
		}
		fmt.Fprintf(sum, "library %q %q\n", library.Path, library.Version)
	}
	return fmt.Sprintf("%.8x", sum.Sum(nil))
}

// writeTokens leaves out what the compiler ignores: comments, blank space, and the kind of line ends.
func writeTokens(out io.Writer, text []byte) {
	var tokens scanner.Scanner
	tokens.Init(token.NewFileSet().AddFile("", -1, len(text)), text, nil, scanner.ScanComments)
	var written []byte
	for {
		_, kind, literal := tokens.Scan()
		switch {
		case kind == token.EOF:
			_, _ = out.Write(written) // a hash never fails
			return
		case kind == token.COMMENT && !strings.HasPrefix(literal, "//go:"):
			continue
		case kind.IsOperator():
			literal = kind.String()
		}
		written = append(append(written, literal...), 0)
	}
}
