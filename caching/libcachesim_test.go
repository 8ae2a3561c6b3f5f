package caching_test

import (
	"compress/gzip"
	"encoding/csv"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/testkit/outside"
)

type sizedTrace struct {
	names []caching.Name
	sizes []uint32
}

func cloudPhysics(t *testing.T) (trace sizedTrace) {
	t.Helper()
	file, err := os.Open(outside.Shared(t, "data", "traces", "cloudPhysicsIO.sized.csv.gz"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	text, err := gzip.NewReader(file)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(text).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows[1:] {
		id, _ := strconv.ParseUint(row[1], 10, 64)
		size, _ := strconv.ParseUint(row[2], 10, 32)
		trace.names, trace.sizes = append(trace.names, caching.ContentName(0, id)), append(trace.sizes, uint32(size))
	}
	return trace
}

// replay runs the trace through one store, of packets or else of bytes.
func (trace sizedTrace) replay(t *testing.T, eviction string, packets int, bytes int64) (misses, bytesMissed int64) {
	t.Helper()
	router := newRouter(0, packets, &facts{})
	if router.Bytes = bytes; eviction == "belady" {
		router.Future = caching.NewFuture(trace.names, nil)
	}
	store := newStore(t, eviction, router)
	for i, name := range trace.names {
		if _, _, hit := store.Lookup(name); !hit {
			misses, bytesMissed = misses+1, bytesMissed+int64(trace.sizes[i])
			store.Insert(name, trace.sizes[i]+overhead)
		}
	}
	return misses, bytesMissed
}

// The counts are those of libCacheSim at commit aa0fc40. A tolerance is 0 wherever the rule leaves nothing open.
// ARC and LIRS have no single form in bytes, LIRS no single bound on its stack, and W-TinyLFU no single sketch.
var libCacheSim = []struct {
	eviction           string
	inPackets, inBytes float64 // tolerances
	misses             []int64 // at 100, 1,000, 5,000 and 20,000 packets
	missesInBytes      []int64 // at 16, 128, 384, 640 and 896 MiB
	bytesMissed        []int64
}{
	{"lru", 0, 0, []int64{100215, 94823, 91527, 72053}, []int64{95095, 93374, 83572, 72494, 71972}, []int64{4282132480, 4214303232, 3778040320, 3100927488, 3075403776}},
	{"fifo", 0, 0, []int64{101495, 95520, 91581, 72229}, []int64{95473, 93403, 84387, 72498, 72182}, []int64{4283741184, 4213112832, 3829170176, 3093146112, 3079210496}},
	{"clock", 0, 0, []int64{100047, 94727, 91458, 72151}, []int64{94967, 93313, 83411, 74815, 71927}, []int64{4281588224, 4213887488, 3762650624, 3256760832, 3074241024}},
	{"sieve", 0, 0, []int64{98130, 93975, 89798, 64431}, []int64{93788, 91699, 78578, 69945, 64445}, []int64{4271278080, 4158632960, 3536227840, 3035580416, 2699456000}},
	{"belady", 0, 0, []int64{94010, 87025, 71311, 51843}, []int64{91596, 79256, 65481, 59645, 50873}, []int64{4131050496, 3472532480, 2726689792, 2403427840, 2134992896}},
	{"arc", 0, 0.02, []int64{97330, 94027, 87770, 64422}, []int64{93751, 90252, 78168, 67381, 64439}, []int64{4269066240, 4068098560, 3525644800, 2868538880, 2699484672}},
	{"2q", 0, 0, []int64{97458, 94117, 87879, 72103}, []int64{94357, 91729, 82245, 72182, 72113}, []int64{4277720064, 4130814976, 3693497856, 3080457216, 3078737920}},
	{"s3-fifo", 0, 0, []int64{96893, 94017, 85382, 70417}, []int64{93784, 89307, 77041, 71300, 70455}, []int64{4269406720, 4040718336, 3353047552, 3038256128, 2984458752}},
	{"s3-fifo threshold=1", 0, 0, []int64{97447, 93919, 84738, 64426}, nil, nil},
	{"gdsf", 0, 0, []int64{98977, 94176, 91290, 70479}, []int64{93534, 89068, 74853, 67919, 61029}, []int64{4279446528, 4210604032, 3719372800, 3271431168, 2828587520}},
	{"lirs", 0.0002, 0.02, []int64{97875, 94304, 85289, 58681}, []int64{93903, 89819, 73143, 68405, 58640}, []int64{4274672128, 4060558336, 3199406080, 2848310272, 2361375744}},
	{"w-tinylfu", 0.07, 0, []int64{98829, 94913, 88131, 59599}, nil, nil},
}

func TestEvictionsMissAsLibCacheSimDoes(t *testing.T) {
	trace := cloudPhysics(t)
	for row, want := range libCacheSim {
		t.Run(strings.ReplaceAll(want.eviction, " ", ","), func(t *testing.T) {
			expect := func(what string, capacity, got, want int64, tolerance float64) {
				if off := float64(got-want) / float64(want); math.Abs(off) > tolerance {
					t.Errorf("%s %d: %d, want %d (%+.3f%%)", what, capacity, got, want, 100*off)
				}
			}
			// A quick run leaves out every other capacity.
			chosen := func(column int) bool { return (row+column)%2 == 0 || os.Getenv("NDNEMU_TEST_FULL") != "" }
			for i, packets := range []int{100, 1000, 5000, 20000} {
				if chosen(i) {
					misses, _ := trace.replay(t, want.eviction, packets, 0)
					expect("misses in packets", int64(packets), misses, want.misses[i], want.inPackets)
				}
			}
			for i, mebibytes := range []int64{16, 128, 384, 640, 896}[:len(want.missesInBytes)] {
				if chosen(i) {
					misses, bytes := trace.replay(t, want.eviction, len(trace.names), mebibytes<<20)
					expect("misses in MiB", mebibytes, misses, want.missesInBytes[i], want.inBytes)
					expect("bytes missed in MiB", mebibytes, bytes, want.bytesMissed[i], want.inBytes)
				}
			}
		})
	}
}
