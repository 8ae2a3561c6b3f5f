package caching_test

import (
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/caching"
)

// stubborn always gives the same answer.
type stubborn caching.Slot

func (s stubborn) Admit(caching.Name, bool) caching.Slot { return caching.Slot(s) }
func (stubborn) Inserted(caching.Slot, caching.Name)     {}
func (stubborn) Hit(caching.Slot)                        {}
func (stubborn) Removed(caching.Slot)                    {}

func TestStoreNamesAnEvictionThatBreaksTheRules(t *testing.T) {
	for _, answer := range []caching.Slot{caching.Vacant, 0, 7, -9} {
		func() {
			defer func() {
				if message, _ := recover().(string); !strings.Contains(message, "stubborn") {
					t.Errorf("answer %d gave the panic %q", answer, message)
				}
			}()
			store := caching.NewStore(1, stubborn(answer))
			store.Insert(1, 1)
			store.Insert(2, 1)
		}()
	}
}

func TestStoreKeepsTheFirstCopyAndItsSize(t *testing.T) {
	store := caching.NewStore(2, stubborn(caching.Vacant))
	store.Insert(1, 100)
	if again := store.Insert(1, 200); again.Stored {
		t.Error("stored a name twice")
	}
	if _, size, hit := store.Lookup(1); !hit || size != 100 {
		t.Errorf("hit %v with size %d, want size 100", hit, size)
	}
}

func TestNamesKeepTheirParts(t *testing.T) {
	chunk := caching.ChunkName(caching.MaxPrefixes-1, caching.MaxFile, caching.MaxChunks-1)
	if chunk.Prefix() != caching.MaxPrefixes-1 || chunk.Content() != caching.MaxFile || chunk.Chunk() != caching.MaxChunks-1 ||
		chunk.Private() || chunk.File() != caching.ChunkName(caching.MaxPrefixes-1, caching.MaxFile, 0) {
		t.Errorf("the last chunk name %x came apart wrongly", chunk)
	}
	private := caching.PrivateName(3, caching.MaxContent)
	if !private.Private() || private.Chunked() || private.Content() != caching.MaxContent || private == caching.ContentName(3, caching.MaxContent) {
		t.Errorf("the private name %x came apart wrongly", private)
	}
}

func TestBindRefusesWrongParameters(t *testing.T) {
	mapc, _ := caching.FindPlacement("mapc")
	for _, c := range [][3]string{
		{"q", "1.5", "from 0 to 1"}, {"q", "NaN", "from 0 to 1"}, {"q", "auto", "from 0 to 1"},
		{"constant", "2.5", "whole number"}, {"constant", "0", "from 1"},
		{"mode", "dice", "threshold, random"}, {"p", "1", "no parameter"},
	} {
		if _, err := mapc.Bind(map[string]string{c[0]: c[1]}, 0); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s: %s gave %v, want %q in it", c[0], c[1], err, c[2])
		}
	}
	if _, err := mapc.Bind(nil, caching.MaxTags); err == nil {
		t.Error("bound a tag past the last")
	}
}
