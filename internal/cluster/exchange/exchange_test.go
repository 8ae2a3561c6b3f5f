package exchange

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"go.uber.org/goleak"
)

// port stands for that of every node. Their links go through the network all the same.
var port *Port

func TestMain(m *testing.M) {
	var err error
	if port, err = Listen("127.0.0.1", 0, nil); err != nil {
		fmt.Println(err)
		os.Exit(1)
	}
	goleak.VerifyTestMain(m, goleak.IgnoreCurrent(), goleak.IgnoreAnyFunction("google.golang.org/grpc.(*Server).Serve"))
}

// join starts a run of some nodes. The channel has the reasons why links broke.
func join(t testing.TB, nodes int) ([]*Peers, chan error) {
	broken := make(chan error, 100)
	run := Run{Attempt: rand.Uint64(), Broken: func(_, _ int, reason error) { broken <- reason }}
	for range nodes {
		run.Addresses = append(run.Addresses, fmt.Sprint("127.0.0.1:", port.Number()))
	}
	all := make([]*Peers, nodes)
	for run.Node = range all {
		peers, err := port.Join(context.Background(), run)
		if err != nil {
			t.Fatal(err)
		}
		all[run.Node] = peers
		t.Cleanup(peers.Close)
	}
	return all, broken
}

func onEach(all []*Peers, work func(node int, peers *Peers)) {
	var group sync.WaitGroup
	for node, peers := range all {
		group.Go(func() { work(node, peers) })
	}
	group.Wait()
}

func TestSwapCarriesBatchesOfAnySize(t *testing.T) {
	sizes := []int{0, 1, 0, 256 << 10, 256<<10 + 1, 5 << 20, 0, 70}
	batch := func(window, from, to int) []byte {
		data := make([]byte, sizes[window])
		_, _ = rand.NewChaCha8([32]byte{byte(window), byte(from), byte(to)}).Read(data) // it never fails
		return data
	}
	all, broken := join(t, 3)
	onEach(all, func(node int, peers *Peers) {
		for window := range sizes {
			sent := [][]byte{batch(window, node, 0), batch(window, node, 1), batch(window, node, 2)}
			got, earliest, err := peers.Swap(t.Context(), []int{(node + 1) % 3, (node + 2) % 3}, sent, time.Duration(10*window+(node+window)%3))
			if err != nil || earliest != time.Duration(10*window) {
				t.Errorf("window %d starts at %d on node %d: %v", window, earliest, node, err)
			}
			for from := range got {
				if clear(sent[from]); from != node && !bytes.Equal(got[from], batch(window, from, node)) {
					t.Errorf("window %d: the batch from %d to %d has changed", window, from, node)
				}
			}
		}
	})
	if len(broken) > 0 {
		t.Error(<-broken)
	}
}

func TestPostIsHeldBackByASlowPeerAndLosesNothing(t *testing.T) {
	const size, bound = 8 << 10, 16 << 20
	all, _ := join(t, 2)
	posted := 0
	// The pauses let the transport take all that it will.
	for refusals := 0; refusals < 20; {
		if !all[0].Post(1, binary.BigEndian.AppendUint64(make([]byte, size), uint64(posted))) {
			refusals++
			time.Sleep(10 * time.Millisecond)
		} else if posted++; posted*size > bound {
			t.Fatalf("%d bytes wait for a peer that reads nothing", posted*size)
		}
	}
	var group sync.WaitGroup
	group.Go(func() {
		onEach(all, func(node int, peers *Peers) {
			if _, _, err := peers.Swap(t.Context(), []int{1 - node}, make([][]byte, 2), 0); err != nil {
				t.Error(err)
			}
		})
	})
	for want := range posted {
		// The window ends behind all posted batches, so the last of them need no more waiting for.
		if want == posted-waitingArrivals {
			if group.Wait(); len(all[1].Arrivals()) != waitingArrivals {
				t.Fatalf("Swap returned with %d of the last %d batches here", len(all[1].Arrivals()), waitingArrivals)
			}
		}
		if got := binary.BigEndian.Uint64((<-all[1].Arrivals())[size:]); got != uint64(want) {
			t.Fatalf("batch %d came in place of %d", got, want)
		}
	}
	if group.Wait(); !all[0].Post(1, nil) {
		t.Error("Post is still refused after the peer has caught up")
	}
}

func TestAGapBreaksTheLink(t *testing.T) {
	all, broken := join(t, 2)
	all[0].outbound[1].next++
	all[0].Post(1, []byte("after the gap"))
	if reason := <-broken; !strings.Contains(reason.Error(), "frame 1 came in place of frame 0") || len(all[1].Arrivals()) > 0 {
		t.Errorf("the link broke with %v, and %d batches came", reason, len(all[1].Arrivals()))
	}
}

// BenchmarkSwap gives the cost of a window with both nodes in one process.
func BenchmarkSwap(b *testing.B) {
	for _, size := range []int{0, 1500, 15000} {
		b.Run(fmt.Sprint(size, "B"), func(b *testing.B) {
			all, _ := join(b, 2)
			batches := [][]byte{make([]byte, size), make([]byte, size)}
			b.ReportAllocs()
			onEach(all, func(node int, peers *Peers) {
				for range b.N {
					if _, _, err := peers.Swap(b.Context(), []int{1 - node}, batches, 0); err != nil {
						b.Error(err)
					}
				}
			})
		})
	}
}
