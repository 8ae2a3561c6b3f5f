package tabulate

import (
	"slices"
	"testing"

	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

func TestRequestLogMergesBatchesThatOverlap(t *testing.T) {
	log := NewRequestLog(t.TempDir())
	defer log.Reset()
	for i, serials := range [][]uint64{{1, 5}, {3, 8}, {2, 4}, {9}, {6, 7}} {
		var batch []metrics.Request
		for _, serial := range serials {
			batch = append(batch, metrics.Request{Serial: serial})
		}
		if err := log.Append(i%2, batch); err != nil {
			t.Fatal(err)
		}
	}
	var got []uint64
	if err := log.Each(func(r *metrics.Request) { got = append(got, r.Serial) }); err != nil || !slices.Equal(got, []uint64{1, 2, 3, 4, 5, 6, 7, 8, 9}) {
		t.Errorf("got %v, %v", got, err)
	}
}
