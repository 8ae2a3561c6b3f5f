package study

import (
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/ndnemu/ndnemu/internal/base/ram"
	"github.com/ndnemu/ndnemu/internal/cluster"
)

// crowd counts the tasks that are at work.
type crowd struct {
	sync.Mutex
	now, most int
}

// stay gives how many were at work when the task left.
func (c *crowd) stay() int {
	c.Lock()
	c.now++
	c.most = max(c.most, c.now)
	c.Unlock()
	time.Sleep(20 * time.Millisecond)
	c.Lock()
	defer c.Unlock()
	c.now--
	return c.now + 1
}

func TestTasksAreAdmittedByLanesAndByMemory(t *testing.T) {
	ram.SetLimit(1 << 30)
	defer ram.SetLimit(0)
	for _, c := range []struct {
		lanes, most int
		mebibytes   int64
	}{{4, 4, 1}, {8, 2, 300}, {8, 1, 5000}, {0, 1, 1}} {
		var seen crowd
		err := Lanes{
			Count: func() int { return c.lanes }, Memory: func(int) int64 { return c.mebibytes << 20 },
			Work: func(context.Context, int) error { seen.stay(); return nil },
		}.Do(t.Context(), []int{0, 1, 2, 3, 4, 5})
		if err != nil || seen.most > c.most || c.most > 1 && seen.most == 1 {
			t.Errorf("%+v: %d tasks ran at a time, with the error %v", c, seen.most, err)
		}
	}
}

func TestALaneThatComesLaterIsUsed(t *testing.T) {
	var lanes atomic.Int32
	second := make(chan struct{})
	err := Lanes{
		Count: func() int { return int(lanes.Add(1)) }, Memory: func(int) int64 { return 0 },
		Work: func(_ context.Context, task int) error {
			if task == 1 {
				close(second)
			}
			select {
			case <-second:
				return nil
			case <-time.After(time.Minute):
				return errors.New("the second task never began")
			}
		},
	}.Do(t.Context(), []int{0, 1})
	if err != nil {
		t.Error(err)
	}
}

func TestATaskThatIsShortOfMemoryIsTriedAloneBeforeItIsGivenUp(t *testing.T) {
	const crowded, tooLarge = 1, 2
	var seen crowd
	var tries, company [5]int
	var givenUp []int
	err := Lanes{
		Count: func() int { return 5 }, Memory: func(int) int64 { return 0 },
		Work: func(_ context.Context, task int) error {
			tries[task]++
			switch company[task] = seen.stay(); {
			case task == crowded && tries[task] == 1:
				return cluster.ErrCrowded
			case task == tooLarge:
				return &ram.Shortage{}
			}
			return nil
		},
		GiveUp: func(task int, _ *cluster.GivenUpError) error { givenUp = append(givenUp, task); return nil },
	}.Do(t.Context(), []int{0, 1, 2, 3, 4})
	if err != nil || tries != [5]int{1, 2, 2, 1, 1} || company[crowded] != 1 || company[tooLarge] != 1 || !slices.Equal(givenUp, []int{tooLarge}) {
		t.Errorf("tries %v, last among %v, given up %v, error %v", tries, company, givenUp, err)
	}
}
