package forwarding

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/ndnemu/ndnemu/caching"
)

// plainEntry is a PIT entry with no thought for speed or size.
type plainEntry struct {
	expires, upstreamExpiry time.Duration
	nonces                  map[Face]uint32
}

type plainPIT map[caching.Name]*plainEntry

func (m plainPIT) interest(now time.Duration, from Face, p Packet) Outcome {
	entry, expires := m[p.Name], now+p.Lifetime
	if entry == nil {
		m[p.Name] = &plainEntry{expires, expires, map[Face]uint32{from: p.Nonce}}
		return Forwarded
	}
	if slices.Contains(slices.Collect(maps.Values(entry.nonces)), p.Nonce) {
		return Looped
	}
	_, known := entry.nonces[from]
	entry.nonces[from], entry.expires = p.Nonce, max(entry.expires, expires)
	if known && p.Retransmitted || now >= entry.upstreamExpiry {
		entry.upstreamExpiry = expires
		return Forwarded
	}
	return Aggregated
}

func TestPITAgreesWithAPlainModel(t *testing.T) {
	for seed := range uint64(40) {
		random, model := rand.New(rand.NewPCG(seed, 0)), plainPIT{}
		r := NewRouter(0, NewPrefixes([]string{"/"}))
		r.AddRoute(0, 9)
		var now time.Duration
		var effects Effects
		for step := range 3000 {
			now += time.Duration(random.IntN(3) * random.IntN(1+random.IntN(30)))
			maps.DeleteFunc(model, func(_ caching.Name, e *plainEntry) bool { return e.expires <= now })
			from := []Face{0, 0, 1, 2, 5000}[random.IntN(5)]
			p := Packet{Nonce: random.Uint32N(9), Lifetime: []time.Duration{400, 400, 7, 90}[random.IntN(1+int(seed%4))], Retransmitted: random.IntN(2) == 0, IsData: random.IntN(5) == 0}
			p.Name = caching.Name(random.IntN(10 + 5*int(seed)))
			want, faces := Unsolicited, []Face(nil)
			if entry := model[p.Name]; !p.IsData {
				want = model.interest(now, from, p)
			} else if entry != nil {
				want, faces = Satisfied, slices.Sorted(maps.Keys(entry.nonces))
				delete(model, p.Name)
			}
			if r.Receive(now, from, &p, &effects); effects.Outcome != want || p.IsData && !slices.Equal(slices.Sorted(slices.Values(effects.Faces)), faces) {
				t.Fatalf("seed %d, step %d: got %v to %v, want %v to %v", seed, step, effects.Outcome, effects.Faces, want, faces)
			}
			pending := 0
			for _, entry := range model {
				pending += len(entry.nonces)
			}
			if step > 500 && random.IntN(3) == 0 && r.PendingFaces() != pending || random.IntN(200) == 0 && r.PendingNames() != len(model) {
				t.Fatalf("seed %d, step %d: %d faces in %d entries, want %d in %d", seed, step, r.PendingFaces(), r.PendingNames(), pending, len(model))
			}
		}
	}
}

func TestOneLongLifetimeDoesNotLetExpiredEntriesPileUp(t *testing.T) {
	r := NewRouter(0, NewPrefixes([]string{"/"}))
	r.AddRoute(0, 1)
	var effects Effects
	r.Receive(0, 0, &Packet{Lifetime: 24 * time.Hour}, &effects)
	const alive = 100
	for i := 1; i < 100*alive; i++ {
		interest := Packet{Lifetime: alive * time.Millisecond}
		interest.Name = caching.Name(i)
		if r.Receive(time.Duration(i)*time.Millisecond, 0, &interest, &effects); r.pit.entries.Len() > 3*alive {
			t.Fatalf("the PIT holds %d entries, of which about %d are alive", r.pit.entries.Len(), alive)
		}
	}
}

func TestTheZeroRouterForwardsByBestRoute(t *testing.T) {
	var r Router
	r.AddRoute(0, 1, 2)
	var effects Effects
	if r.Receive(0, 3, &Packet{Lifetime: time.Second}, &effects); effects.Outcome != Forwarded || !slices.Equal(effects.Faces, []Face{1}) {
		t.Errorf("the Interest is %v to %v", effects.Outcome, effects.Faces)
	}
	if r.Receive(1, 1, &Packet{IsData: true}, &effects); effects.Outcome != Satisfied || !slices.Equal(effects.Faces, []Face{3}) {
		t.Errorf("the Data is %v to %v", effects.Outcome, effects.Faces)
	}
}
