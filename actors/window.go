package actors

import (
	"cmp"
	"slices"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/workload"
)

// window is that of a client or of one download, with the requests that have timed out and wait for room in it.
type window struct {
	workload.Window
	waiting []waitingRequest // oldest first
}

// waitingRequest is out of date if late Data has ended the request, whose position then has another serial.
type waitingRequest struct {
	serial   uint64
	position int32
}

func newWindow(spec *scenario.Window) *window { return &window{Window: workload.NewWindow(spec)} }

func (w *window) wait(r waitingRequest) {
	at, _ := slices.BinarySearchFunc(w.waiting, r, func(a, b waitingRequest) int { return cmp.Compare(a.serial, b.serial) })
	w.waiting = slices.Insert(w.waiting, at, r)
}

// nextWaiting takes the position of the oldest request that waits, or 0.
func (w *window) nextWaiting(open *openRequests) int32 {
	for len(w.waiting) > 0 {
		first := w.waiting[0]
		if w.waiting = w.waiting[1:]; open.all[first.position].serial == first.serial {
			return first.position
		}
	}
	return 0
}

// windowOf gives the window that a download's chunks count in, or the requests of a client without files.
func (c *client) windowOf(download int32) *window {
	if c.window != nil {
		return c.window
	}
	return c.downloads.all.items[download].window
}

// numberInWindow counts a window's requests from 0.
func (c *client) numberInWindow(r *request) int64 {
	if c.window != nil {
		return int64(r.serial - 1)
	}
	return int64(r.name - c.downloads.all.items[r.download].first)
}

// fillWindow uses a window's room: for retransmissions, then for chunks, and then for the workload's next request.
func (c *client) fillWindow(download int32) {
	for w := c.windowOf(download); w.HasRoom(); {
		if position := w.nextWaiting(&c.open); position != 0 {
			c.retransmit(c.open.take(position))
		} else if c.downloads == nil || !c.downloads.askInWindow(download) {
			if w == c.window && !c.next.set {
				c.askAgain()
			}
			return
		}
	}
}
