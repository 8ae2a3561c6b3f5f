package observe

import (
	"bytes"
	"fmt"
	"log/slog"
	"runtime/pprof"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// cpu is the process's one CPU profiler. The runtime allows no second, so Pyroscope and captures share
// it: it is cut into stretches, and each goes to all who listen.
var cpu = sampler{period: 15 * time.Second}

// Sampling reports whether this process is being profiled, and so whether runs should label actor kinds.
func Sampling() bool { return cpu.on.Load() }

// stretch is the CPU profile of a span of time, in pprof's format.
type stretch struct {
	from, until time.Time
	profile     []byte
}

type sampler struct {
	on atomic.Bool

	mutex     sync.Mutex
	period    time.Duration
	listeners []*listener
	buffer    *bytes.Buffer // nil while the profiler is off
	from      time.Time
	timer     *time.Timer
}

type listener struct{ take func(stretch) }

// listen gives take every stretch from now until stop, one at a time.
func (s *sampler) listen(take func(stretch)) (stop func(), err error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	l := &listener{take}
	if err := s.cut(append(slices.Clone(s.listeners), l)); err != nil {
		s.listeners = s.without(l)
		s.on.Store(len(s.listeners) > 0)
		return nil, err
	}
	return func() {
		s.mutex.Lock()
		defer s.mutex.Unlock()
		s.cutOrWarn(s.without(l))
	}, nil
}

func (s *sampler) without(gone *listener) []*listener {
	return slices.DeleteFunc(slices.Clone(s.listeners), func(l *listener) bool { return l == gone })
}

// cut ends the stretch of the present listeners and begins one for the next, if there are any.
func (s *sampler) cut(next []*listener) (err error) {
	ended, from, listeners := s.buffer, s.from, s.listeners
	if ended != nil {
		s.timer.Stop()
		pprof.StopCPUProfile()
	}
	s.buffer, s.from, s.listeners = nil, time.Now(), next
	s.on.Store(len(next) > 0)
	if len(next) > 0 {
		err = s.begin()
	}
	if ended != nil {
		for _, l := range listeners {
			l.take(stretch{from, s.from, ended.Bytes()})
		}
	}
	return err
}

func (s *sampler) begin() error {
	buffer := new(bytes.Buffer)
	if err := pprof.StartCPUProfile(buffer); err != nil {
		return fmt.Errorf("cannot profile this process: %w", err)
	}
	s.buffer = buffer
	s.timer = time.AfterFunc(s.period, func() {
		s.mutex.Lock()
		defer s.mutex.Unlock()
		if s.buffer == buffer {
			s.cutOrWarn(s.listeners)
		}
	})
	return nil
}

func (s *sampler) cutOrWarn(next []*listener) {
	if err := s.cut(next); err != nil {
		slog.Warn(err.Error())
	}
}
