package names

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
	"weak"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/real/ndn"
)

func satisfies(data *ndn.Data, interest *ndn.Interest) bool {
	digest := data.Digest()
	full := data.Name.With(ndn.Component{Type: ndn.ImplicitDigest, Value: digest[:]})
	return bytes.Equal(interest.Name, data.Name) || bytes.Equal(interest.Name, full) || interest.CanBePrefix && bytes.HasPrefix(full, interest.Name)
}

func TestMatchingFollowsTheFormatAndAllIsFreed(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	name := func() (n ndn.Name) {
		for range 1 + random.IntN(3) {
			n = n.With(ndn.Component{Type: uint16(8 + random.IntN(2)), Value: fmt.Append(nil, random.IntN(2))})
		}
		return n
	}
	fifo, _ := caching.FindEviction("fifo")
	for _, capacity := range []int{3, 200} {
		table, store := NewTable(7), caching.NewStore(capacity, fifo.New(&caching.Router{Capacity: capacity}, caching.Args{}))
		route := table.Register(name(), Owner{})
		for range 1000 {
			data := table.AddData(ndn.NewData(name(), 0, fmt.Append(nil, random.IntN(2))))
			if done := store.Insert(data.Number, 1); done.Stored {
				if table.Stored(data.Number, 1); done.Evicted {
					table.Stored(done.Victim, -1)
				}
			}
			interest := &ndn.Interest{Name: name(), CanBePrefix: random.IntN(2) == 0, HasHopLimit: random.IntN(4) == 0}
			if digest := ndn.NewData(interest.Name, 0, []byte("0")).Digest(); random.IntN(4) == 0 {
				interest.Name = interest.Name.With(ndn.Component{Type: ndn.ImplicitDigest, Value: digest[:]})
			}
			asked := table.AddInterest(interest).Number
			if got := slices.Contains(table.AppendSatisfied(nil, data.Number), asked); got != satisfies(data.Data, interest) {
				t.Fatalf("%s satisfies %+v: %v", data.Data.Name, interest, got)
			}
			want := slices.ContainsFunc(slices.Collect(store.Names()), func(n caching.Name) bool { return satisfies(table.Find(n).Data, interest) })
			if match, found := table.Match(asked, &store, store.Contains); found != want || found && !satisfies(table.Find(match).Data, interest) {
				t.Fatalf("a match for %+v is found: %v", interest, found)
			}
			if table.Collect(func(visit func(caching.Name)) { visit(asked) }); table.Find(asked) == nil {
				t.Fatal("a name in use is freed")
			}
			if entries, _ := table.Size(); entries > store.Len()+1 {
				t.Fatalf("%d entries are kept for %d in the store", entries, store.Len())
			}
		}
		for number := range store.Drain() {
			table.Stored(number, -1)
		}
		table.Collect(func(func(caching.Name)) {})
		table.Unregister(route, Owner{})
		if entries, nodes := table.Size(); entries+nodes+len(table.bySelector)+len(table.loose) != 0 {
			t.Errorf("%d entries and %d nodes are left", entries, nodes)
		}
	}
}

func TestWhatIsFreedIsGarbage(t *testing.T) {
	table := NewTable(7)
	var data []weak.Pointer[ndn.Data]
	var nodes []weak.Pointer[node]
	for n := range 100 {
		e := table.AddData(ndn.NewData(ndn.NameOf(fmt.Sprint("/app/", n)), 0, nil))
		data, nodes = append(data, weak.Make(e.Data)), append(nodes, weak.Make(e.node))
	}
	// One that something still points to must not keep its neighbours.
	kept := table.find(ndn.NameOf("/app/50"))
	table.Collect(func(func(caching.Name)) {})
	runtime.GC()
	for n := range nodes {
		if data[n].Value() != nil || (nodes[n].Value() != nil) != (n == 50) {
			t.Fatalf("name %d has the Data %p and the node %p", n, data[n].Value(), nodes[n].Value())
		}
	}
	runtime.KeepAlive(table)
	runtime.KeepAlive(kept)
}
