package cli

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"io"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/study"
)

// agent is the program at the other end of `ndnemu step`.
type agent struct {
	interrupted <-chan struct{}
	lines       <-chan []byte
	out         *json.Encoder
}

// newAgent reads on a goroutine of its own, since a signal does not end a read.
func newAgent(ctx context.Context, in io.Reader, out io.Writer) *agent {
	lines := make(chan []byte)
	go func() {
		defer close(lines)
		for reader := bufio.NewReader(in); ; {
			line, err := readLine(reader)
			if len(line) > 0 {
				lines <- line
			}
			if err != nil {
				return
			}
		}
	}()
	a := &agent{ctx.Done(), lines, json.NewEncoder(out)}
	a.out.SetEscapeHTML(false)
	return a
}

// readLine keeps only enough of a line that is too long to show that it is.
func readLine(reader *bufio.Reader) (line []byte, err error) {
	for {
		part, err := reader.ReadSlice('\n')
		if len(line) <= scenario.MaxReply {
			line = append(line, part...)
		}
		if !errors.Is(err, bufio.ErrBufferFull) {
			return line, err
		}
	}
}

// tell reports false if the agent no longer reads.
func (a *agent) tell(seen study.Observation) bool { return a.out.Encode(&seen) == nil }

// hear reads lines until one is accepted. It reports false if none will come.
func (a *agent) hear(accept func(line []byte) error) bool {
	for {
		select {
		case <-a.interrupted:
			return false
		case line, open := <-a.lines:
			if !open {
				return false
			}
			err := accept(line)
			if err == nil {
				return true
			}
			if a.out.Encode(map[string]string{"error": err.Error()}) != nil {
				return false
			}
		}
	}
}
