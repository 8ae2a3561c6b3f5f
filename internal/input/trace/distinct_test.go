package trace

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
)

func TestEachContentIsVisitedOnceInAnyMemory(t *testing.T) {
	var text strings.Builder
	for i := range 1000 {
		fmt.Fprintf(&text, "name%d\n", i*7%300)
	}
	spool := prepared(t, newJob(t, text.String(), scenario.Trace{Format: "lines", Header: "false"}, 3, false), 10)
	for _, most := range []int{1000, 300, 20} {
		visits, contents := 0, map[uint64]bool{}
		err := eachContentOf([]*Spool{spool}, 0, 1, most, func(content uint64) { visits, contents[content] = visits+1, true })
		if err != nil || visits != 300 || len(contents) != 300 {
			t.Errorf("with room for %d: %d visits to %d contents, %v", most, visits, len(contents), err)
		}
	}
}
