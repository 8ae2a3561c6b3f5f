package observe

import (
	"bytes"
	"errors"
	"sync"

	"github.com/google/pprof/profile"
)

// Profile is what one process captured, in pprof's format.
type Profile struct {
	Node      string
	CPU, Heap []byte
}

// Capture keeps the profiles of this process from StartCapture until Stop. Several may go on at once,
// and Pyroscope too.
type Capture struct {
	node         string
	stopSampling func()
	heap         *heapWatch
	cpu          pile
	err          error

	stopOnce sync.Once
	result   Profile
}

// StartCapture begins to profile this process, which is known as node. The caller must call Stop.
func StartCapture(node string) (*Capture, error) {
	c := &Capture{node: node}
	var err error
	if c.heap, err = watchHeap(); err != nil {
		return nil, err
	}
	if c.stopSampling, err = cpu.listen(c.keep); err != nil {
		c.heap.halt()
		return nil, err
	}
	return c, nil
}

func (c *Capture) keep(s stretch) {
	parsed, err := profile.ParseData(s.profile)
	if err == nil {
		err = c.cpu.add(parsed)
	}
	c.err = errors.Join(c.err, err)
}

// Stop ends the capture. It may be called again, and gives the same.
func (c *Capture) Stop() (Profile, error) {
	c.stopOnce.Do(func() {
		c.stopSampling()
		cpuBytes, cpuErr := encode(c.cpu.merged())
		heapBytes, heapErr := encode(c.heap.finish())
		c.result, c.err = Profile{c.node, cpuBytes, heapBytes}, errors.Join(c.err, cpuErr, heapErr)
		c.cpu, c.heap = pile{}, nil
	})
	return c.result, c.err
}

func encode(p *profile.Profile, err error) ([]byte, error) {
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = p.Write(&out)
	return out.Bytes(), err
}

// pile merges profiles as they come. It waits until the new ones are as large as the old, so that a
// capture of days takes neither quadratic time nor memory for every stretch.
type pile struct {
	profiles []*profile.Profile
	unmerged int // samples in all but the first
}

func (p *pile) add(next *profile.Profile) error {
	if p.profiles = append(p.profiles, next); len(p.profiles) == 1 {
		return nil
	}
	if p.unmerged += 1 + len(next.Sample); p.unmerged < len(p.profiles[0].Sample) {
		return nil
	}
	_, err := p.merged()
	return err
}

func (p *pile) merged() (*profile.Profile, error) {
	all, err := profile.Merge(p.profiles)
	if err == nil {
		p.profiles, p.unmerged = []*profile.Profile{all}, 0
	}
	return all, err
}
