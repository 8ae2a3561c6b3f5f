package ndnemu

import (
	"io/fs"
	"testing"

	"github.com/ndnemu/ndnemu/internal/version"
)

// A program that was not told its source would pass for any other such program.
func TestProgramsKnowTheirSource(t *testing.T) {
	if _, err := fs.Stat(source, "caching/store.go"); err != nil || version.Code() == "" {
		t.Errorf("the digest is %q: %v", version.Code(), err)
	}
}
