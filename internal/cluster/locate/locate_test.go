package locate

import (
	"slices"
	"testing"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

func TestListTakesAddressesAsPeopleWriteThem(t *testing.T) {
	list, err := NewList([]string{"a:1", " b:2 ", "", "a:1", "c", "::1", "[::1]:5"})
	if want := []string{"a:1", "b:2", "c:7400", "[::1]:7400", "[::1]:5"}; err != nil || !slices.Equal(list.Entries, want) {
		t.Errorf("got %v, %v; want %v", list, err, want)
	}
	for _, entry := range []string{"", "7400", ":7400", "a:0", "a:65536", "a:b", "a:", "http://a:1", "unix:///tmp/x", "a:1 b:2", "--nodes=127.0.0.1:1", "--split", "me@a:1"} {
		if _, err := NewList([]string{entry}); !badinput.Is(err) {
			t.Errorf("%q gives %v", entry, err)
		}
	}
}
