package discover

import (
	"errors"
	"os"
	"path/filepath"
	"strconv"
	"sync"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/input/trace"
)

// ask is one request of a probe.
type ask struct{ name, round int }

// script is a probe's requests in order, with the trace from which its client replays them.
type script struct {
	asks  []ask
	spool func() (*trace.Spool, error)
	made  *trace.Spool
}

// roundAsks has the rounds of one name follow one another, unless they are trains. Cross traffic then
// has one round trip at most in which to evict a copy, and the probe's own names evict none.
func roundAsks(options Options, names int) []ask {
	asks := make([]ask, names*options.Rounds)
	for i := range asks {
		if options.Train == 0 {
			asks[i] = ask{name: 1 + i/options.Rounds, round: 1 + i%options.Rounds}
		} else {
			asks[i] = ask{name: 1 + i%names, round: 1 + i/names}
		}
	}
	return asks
}

// recallSizes are tried in turn, until one overflows the first cache.
var recallSizes = []int{256, 2048, 16384}

// recallAsks has fresh names once each, and then some of them again, newest first. Their ages grow by
// a fixed ratio, so that a cache of any size gets about as many requests beyond its reach.
func recallAsks(names int) (asks []ask) {
	for name := 1; name <= names; name++ {
		asks = append(asks, ask{name, 1})
	}
	for age := 0; age < names; age += 1 + age/80 {
		asks = append(asks, ask{names - age, 2})
	}
	return asks
}

var traceSpec = scenario.Trace{File: "probe", Format: "lines", Header: "false"}

// newScript writes its trace in dir when it is first needed.
func newScript(dir, name string, asks []ask) *script {
	s := &script{asks: asks}
	s.spool = sync.OnceValues(func() (*trace.Spool, error) {
		var lines []byte
		for _, a := range asks {
			lines = append(strconv.AppendInt(lines, int64(a.name), 10), '\n')
		}
		text, spool := filepath.Join(dir, name+".txt"), filepath.Join(dir, name)
		err := os.WriteFile(text, lines, 0o600)
		if err == nil {
			// With no names ranked, consecutive numbers stay consecutive contents, as labels need.
			err = trace.Prepare(traceSpec, text, 1, false, 0, spool)
		}
		if err == nil {
			s.made, err = trace.Open(spool)
		}
		return s.made, err
	})
	return s
}

func closeScripts(scripts []*script) (err error) {
	for _, s := range scripts {
		if s.made != nil {
			err = errors.Join(err, s.made.Close())
		}
	}
	return err
}
