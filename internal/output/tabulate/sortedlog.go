package tabulate

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"os"
	"slices"
	"sync"

	"github.com/ndnemu/ndnemu/internal/base/scratch"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/steps"
)

// SortedLog gathers the requests or the steps of a run on disk, so that a log of any length takes little memory.
// Each shard sends sorted batches; merging them gives one order whatever the layout.
type SortedLog[T logged] struct {
	compare func(a, b T) int
	dir     string
	own     *scratch.Folder // stands in for an empty dir
	mutex   sync.Mutex
	files   []*os.File
	streams map[int]logStream[T]
}

type logStream[T logged] struct {
	file *os.File
	last T
}

// logged is what has a fixed size, for encoding/binary.
type logged interface{ metrics.Request | steps.Step }

// RequestLog holds the requests that have ended.
type RequestLog = SortedLog[metrics.Request]

// StepLog holds the steps of followed names.
type StepLog = SortedLog[steps.Step]

// NewRequestLog keeps its temporary files in dir, or if that is empty, in a scratch folder of its own.
func NewRequestLog(dir string) *RequestLog {
	return &RequestLog{compare: metrics.CompareRequests, dir: dir, streams: map[int]logStream[metrics.Request]{}}
}

// NewStepLog is like NewRequestLog.
func NewStepLog(dir string) *StepLog {
	return &StepLog{compare: steps.Compare, dir: dir, streams: map[int]logStream[steps.Step]{}}
}

// Append adds a sorted batch to a stream. One that does not follow on from
// the last starts a file of its own. It is safe from any goroutine.
func (l *SortedLog[T]) Append(stream int, records []T) (err error) {
	if len(records) == 0 {
		return nil
	}
	l.mutex.Lock()
	defer l.mutex.Unlock()
	s := l.streams[stream]
	if s.file == nil || l.compare(s.last, records[0]) > 0 {
		if s.file, err = l.createFile(); err != nil {
			return err
		}
		l.files = append(l.files, s.file)
	}
	l.streams[stream] = logStream[T]{s.file, records[len(records)-1]}
	return binary.Write(s.file, binary.LittleEndian, records)
}

func (l *SortedLog[T]) createFile() (file *os.File, err error) {
	if l.dir != "" {
		return os.CreateTemp(l.dir, "log-*")
	}
	if l.own == nil {
		if l.own, err = scratch.New("requests"); err != nil {
			return nil, err
		}
	}
	return os.CreateTemp(l.own.Path, "")
}

// Reset forgets all records and removes their files.
func (l *SortedLog[T]) Reset() {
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

// While visits the records in order, for as long as visit says so.
func (l *SortedLog[T]) While(visit func(*T) bool) error {
	type head struct {
		reader *bufio.Reader
		record T
	}
	var heads []head // earliest last
	advance := func(reader *bufio.Reader) error {
		next := head{reader: reader}
		if err := binary.Read(reader, binary.LittleEndian, &next.record); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		at, _ := slices.BinarySearchFunc(heads, next, func(a, b head) int { return l.compare(b.record, a.record) })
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
		if !visit(&first.record) {
			break
		}
		if err := advance(first.reader); err != nil {
			return err
		}
	}
	return nil
}

// Each visits all records in order.
func (l *SortedLog[T]) Each(visit func(*T)) error {
	return l.While(func(record *T) bool {
		visit(record)
		return true
	})
}
