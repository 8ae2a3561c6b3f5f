package trace

import (
	"sync"

	"github.com/ndnemu/ndnemu/internal/base/flat"
	"github.com/ndnemu/ndnemu/internal/base/seeded"
)

// mostDistinctAtOnce bounds the memory of EachContent.
const mostDistinctAtOnce = 1 << 22

// EachContent visits once every content that the spools of one PrepareAll ask for.
func EachContent(spools []*Spool, visit func(content uint64)) error {
	return eachContentOf(spools, 0, 1, mostDistinctAtOnce, visit)
}

// eachContentOf takes the contents whose hash leaves a remainder, by a power of two. If they are too many to
// hold, it reads the spools again for each half of them.
func eachContentOf(spools []*Spool, remainder, power uint64, most int, visit func(content uint64)) error {
	var seen flat.Table[uint64, struct{}]
	for _, spool := range spools {
		for client := range spool.Clients() {
			cursor := spool.Cursor(client)
			for record, more := cursor.Next(); more && seen.Len() <= most; record, more = cursor.Next() {
				if seeded.Mix(record.Content)&(power-1) == remainder {
					seen.Put(record.Content)
				}
			}
			if err := cursor.Err(); err != nil {
				return err
			}
		}
	}
	if seen.Len() > most {
		if err := eachContentOf(spools, remainder, 2*power, most, visit); err != nil {
			return err
		}
		return eachContentOf(spools, remainder+power, 2*power, most, visit)
	}
	for content := range seen.All() {
		visit(content)
	}
	return nil
}

// CountContents counts the contents that all the spools of one PrepareAll ask for. The first spool keeps the
// answer, since every run of a sweep asks again.
func CountContents(spools []*Spool) (int64, error) {
	known := &spools[0].contents
	known.once.Do(func() { known.err = EachContent(spools, func(uint64) { known.count++ }) })
	return known.count, known.err
}

type contentCount struct {
	once  sync.Once
	count int64
	err   error
}
