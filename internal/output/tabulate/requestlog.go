package tabulate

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
	"github.com/ndnemu/ndnemu/internal/base/scratch"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// RequestLog gathers the requests of a run on disk, so that a log of any length takes little memory.
// Each shard sends sorted batches; merging them gives one order whatever the layout.
type RequestLog struct {
	dir     string
	own     *scratch.Folder // stands in for an empty dir
	mutex   sync.Mutex
	files   []*os.File
	streams map[int]logStream
}

type logStream struct {
	file *os.File
	last metrics.Request
}

// NewRequestLog keeps its temporary files in dir, or if that is empty, in a scratch folder of its own.
func NewRequestLog(dir string) *RequestLog {
	return &RequestLog{dir: dir, streams: map[int]logStream{}}
}

// Append adds a batch, sorted by metrics.CompareRequests, to a stream. One that does not follow on from
// the last starts a file of its own. It is safe from any goroutine.
func (l *RequestLog) Append(stream int, requests []metrics.Request) (err error) {
	if len(requests) == 0 {
		return nil
	}
	l.mutex.Lock()
	defer l.mutex.Unlock()
	s := l.streams[stream]
	if s.file == nil || metrics.CompareRequests(s.last, requests[0]) > 0 {
		if s.file, err = l.createFile(); err != nil {
			return err
		}
		l.files = append(l.files, s.file)
	}
	l.streams[stream] = logStream{s.file, requests[len(requests)-1]}
	return binary.Write(s.file, binary.LittleEndian, requests)
}

func (l *RequestLog) createFile() (file *os.File, err error) {
	if l.dir != "" {
		return os.CreateTemp(l.dir, "requests-*")
	}
	if l.own == nil {
		if l.own, err = scratch.New("requests"); err != nil {
			return nil, err
		}
	}
	return os.CreateTemp(l.own.Path, "")
}

// Reset forgets all requests and removes their files.
func (l *RequestLog) Reset() {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	for _, file := range l.files {
		file.Close()
		os.Remove(file.Name())
	}
	_ = l.own.Remove()
	l.files, l.own = nil, nil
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
	for _, file := range l.files {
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

// FullNames writes names as the request log has them, and as events take them.
func FullNames(p *plan.Plan) func(caching.Name) string {
	m, names := Measurement{Plan: p}, newContentNames(p)
	return func(name caching.Name) string { return m.fullName(names, name) }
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
