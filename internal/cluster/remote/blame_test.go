package remote

import (
	"testing"

	pb "github.com/ndnemu/ndnemu/proto/ndnemu/cluster/v1"
)

func TestCulprit(t *testing.T) {
	for name, c := range map[string]struct {
		broken [][2]uint32
		want   int
	}{
		"one link":          {[][2]uint32{{0, 2}}, 2},
		"a closed port":     {[][2]uint32{{0, 1}, {2, 1}, {3, 1}}, 1},
		"nothing gets out":  {[][2]uint32{{3, 0}, {3, 1}, {3, 2}}, 3},
		"cut off both ways": {[][2]uint32{{0, 2}, {2, 0}, {1, 2}, {2, 3}}, 2},
	} {
		var links []*pb.BrokenLink
		for _, ends := range c.broken {
			links = append(links, &pb.BrokenLink{From: ends[0], To: ends[1]})
		}
		if got, link := culprit(links, 4); got != c.want || int(link.GetFrom()) != got && int(link.GetTo()) != got {
			t.Errorf("%s: node %d is blamed for %v, want %d", name, got, link, c.want)
		}
	}
}
