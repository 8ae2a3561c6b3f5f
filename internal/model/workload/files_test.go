package workload

import (
	"math"
	"testing"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
)

func TestGeometricLengthsFollowTheirLaw(t *testing.T) {
	const count, mean = 200_000, 5
	files := NewFiles(&scenario.Files{Chunks: mean, Lengths: scenario.Geometric}, 1, "/p")
	shares := map[int]float64{}
	for file := range uint64(count) {
		shares[files.Chunks(caching.ContentName(0, file+1))] += 1.0 / count
	}
	for length := range 20 {
		want := min(1, float64(length)) * math.Pow(1-1.0/mean, float64(length-1)) / mean
		if math.Abs(shares[length]-want) > 4*math.Sqrt(want/count) {
			t.Errorf("%.4f of the files have %d chunks, want %.4f", shares[length], length, want)
		}
	}
}

func TestLengthsStayWithinWhatANameHolds(t *testing.T) {
	files := NewFiles(&scenario.Files{Chunks: caching.MaxChunks, Lengths: scenario.Geometric}, 1, "/p")
	for file := range uint64(100) {
		name := caching.PrivateName(3, file)
		if last := FirstChunk(name) + caching.Name(files.Chunks(name)-1); last.Content() != file || last.Prefix() != 3 || !last.Private() {
			t.Errorf("the last chunk of private file %d is named %x", file, last)
		}
	}
}
