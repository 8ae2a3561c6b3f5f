package watch

import (
	"encoding/json"
	"fmt"
	"net/http"
	"strconv"
	"time"
)

const (
	updateEvery = 400 * time.Millisecond
	// patience is how long a browser may take over one message.
	patience    = 30 * time.Second
	mostViewers = 16
)

func (p *Page) admit() (admitted bool) {
	p.update(func() {
		if admitted = p.viewers < mostViewers && p.ending == nil; admitted {
			p.viewers++
			p.streams.Add(1)
		}
	})
	return admitted
}

// stream sends server-sent events until the browser leaves or the command ends: the state, the map's layout whenever
// it is of another run, and its frame.
func (p *Page) stream(w http.ResponseWriter, request *http.Request) {
	if !p.admit() {
		http.Error(w, "Too many pages are open, or the command has ended.", http.StatusServiceUnavailable)
		return
	}
	defer p.streams.Done()
	defer p.update(func() { p.viewers-- })
	w.Header().Set("Content-Type", "text/event-stream")
	v := viewer{hidden: request.URL.Query().Has("hidden")}
	v.wanted, _ = strconv.Atoi(request.URL.Query().Get("run")) // anything else is no choice
	var laidOut *picture
	for {
		s, shown := p.state(&v)
		if send(w, "state", s) != nil {
			return
		}
		if shown != nil {
			layout, frame := shown.look()
			if shown != laidOut && send(w, "layout", layout) != nil || send(w, "frame", frame) != nil {
				return
			}
			laidOut = shown
		}
		if s.Ending != nil {
			return
		}
		select {
		case <-request.Context().Done():
			return
		case <-p.closing:
		case <-time.After(updateEvery):
		}
	}
}

func send[T any](w http.ResponseWriter, event string, value T) error {
	data, err := json.Marshal(value)
	if err != nil {
		return err
	}
	connection := http.NewResponseController(w)
	if err := connection.SetWriteDeadline(time.Now().Add(patience)); err != nil {
		return err
	}
	fmt.Fprintf(w, "event: %s\ndata: %s\n\n", event, data)
	return connection.Flush()
}
