package results

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/metrics"
	"github.com/ndnemu/ndnemu/internal/plan"
)

// RequestLog gathers the requests of a run on disk, so that a log of any length takes little memory.
// Each shard sends a sorted stream; merging them gives one order whatever the layout.
type RequestLog struct {
	dir     string
	mutex   sync.Mutex
	streams map[int]*os.File
}

// NewRequestLog keeps its temporary files in dir.
func NewRequestLog(dir string) *RequestLog {
	return &RequestLog{dir: dir, streams: map[int]*os.File{}}
}

// Append adds to a stream, which must stay in the order of metrics.CompareRequests. It is safe from any
// goroutine.
func (l *RequestLog) Append(stream int, requests []metrics.Request) (err error) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	file := l.streams[stream]
	if file == nil {
		if file, err = os.CreateTemp(l.dir, "requests-*"); err != nil {
			return err
		}
		l.streams[stream] = file
	}
	return binary.Write(file, binary.LittleEndian, requests)
}

// Reset forgets all requests and removes their files.
func (l *RequestLog) Reset() {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	for _, file := range l.streams {
		file.Close()
		os.Remove(file.Name())
	}
	clear(l.streams)
}

// Each visits all requests in order.
func (l *RequestLog) Each(visit func(*metrics.Request)) error {
	type head struct {
		reader  *bufio.Reader
		request metrics.Request
	}
	var heads []head // earliest last
	advance := func(reader *bufio.Reader) error {
		next := head{reader: reader}
		if err := binary.Read(reader, binary.LittleEndian, &next.request); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		at, _ := slices.BinarySearchFunc(heads, next, func(a, b head) int { return metrics.CompareRequests(b.request, a.request) })
		heads = slices.Insert(heads, at, next)
		return nil
	}
	for _, file := range l.streams {
		if err := advance(bufio.NewReader(io.NewSectionReader(file, 0, 1<<62))); err != nil {
			return err
		}
	}
	for len(heads) > 0 {
		first := heads[len(heads)-1]
		heads = heads[:len(heads)-1]
		visit(&first.request)
		if err := advance(first.reader); err != nil {
			return err
		}
	}
	return nil
}

func (m Measurement) requests(t *table, log *RequestLog) error {
	t.header("time_s client name delay_ms hops server outcome")
	names := newContentNames(m.Plan)
	return log.Each(func(r *metrics.Request) {
		t.text(decimal(r.Start, time.Second), plan.EndpointName(plan.ClientKind, r.Client), m.fullName(names, r.Name))
		if r.Source == metrics.Failed {
			t.text("", "", "", "failed").end()
			return
		}
		outcome := "producer"
		if r.Source == metrics.FromCache {
			outcome = "cache"
		}
		t.text(decimal(r.End-r.Start, time.Millisecond)).ints(int64(r.Hops)).text(m.Plan.Name(r.Server), outcome).end()
	})
}

func (m Measurement) fullName(names contentNames, name caching.Name) string {
	prefix := strings.TrimSuffix(m.Plan.Prefixes.Text(name.Prefix()), "/") + "/"
	chunk := ""
	if name.Chunked() {
		chunk = "/" + strconv.Itoa(name.Chunk())
	}
	if name.Private() {
		return prefix + "private/" + strconv.FormatUint(name.Content(), 10) + chunk
	}
	return prefix + strings.TrimPrefix(names.of(name.Prefix(), name.Content()), "/") + chunk
}

// decimal writes a duration exactly, in a unit that is a power of ten.
func decimal(d, unit time.Duration) string {
	fraction := strconv.FormatInt(int64(unit+d%unit), 10)[1:]
	return strings.TrimSuffix(fmt.Sprintf("%d.%s", d/unit, strings.TrimRight(fraction, "0")), ".")
}
