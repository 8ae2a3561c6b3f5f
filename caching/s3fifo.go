package caching

func init() {
	RegisterEviction(Info{
		Name:    "s3-fifo",
		Summary: "a small FIFO weeds out Data that is not hit; the rest goes round a main FIFO while it is hit",
		Source:  "Yang, Zhang, Qiu, Yue and Rashmi, FIFO Queues are All You Need for Cache Eviction, 2023",
		Params: []Param{
			{Name: "small", Default: "0.1", Max: 1, Doc: "the small FIFO's share of the capacity"},
			{Name: "ghost", Default: "0.9", Max: 100, Doc: "the evicted Data whose names are remembered, as a share of the capacity"},
			{Name: "threshold", Default: "2", Min: 1, Max: mostS3Hits, Integer: true, Doc: "the hits that move Data from the small FIFO to the main one"},
		},
	}, func(router *Router, args Args) Eviction {
		return &s3FIFO{queues: newQueues(router, 2), smallShare: args.Float("small"), ghostShare: args.Float("ghost"), threshold: uint8(args.Int("threshold"))}
	})
}

const mostS3Hits = 3

type s3FIFO struct {
	queues
	ghosts                 ghosts
	comeback               comeback
	smallShare, ghostShare float64
	threshold              uint8
}

func (s *s3FIFO) Admit(newcomer Name, full bool) Slot {
	if s.learnCapacity(s.held(), full); s.ghosts.forget(newcomer) {
		s.comeback.note(newcomer)
	}
	if !full {
		return Vacant
	}
	if s.all[mainQueue].weight <= s.capacity-s.share(s.smallShare) {
		for small := &s.all[entryQueue]; !small.empty(); {
			slot := small.oldest()
			if s.stored[slot].hits < s.threshold {
				s.ghosts.addWithin(s.share(s.ghostShare), s.stored[slot].name, s.of(slot))
				return slot
			}
			s.move(slot, mainQueue)
		}
	}
	return s.mainVictim()
}

func (s *s3FIFO) mainVictim() Slot {
	for {
		slot := s.all[mainQueue].oldest()
		hits := s.stored[slot].hits
		if hits == 0 {
			return slot
		}
		s.move(slot, mainQueue)
		s.stored[slot].hits = hits - 1
	}
}

func (s *s3FIFO) Inserted(slot Slot, name Name) {
	if s.comeback.take(name) {
		s.enter(slot, name, mainQueue)
	} else {
		s.enter(slot, name, entryQueue)
	}
}

func (s *s3FIFO) Hit(slot Slot) { s.stored[slot].hits = min(s.stored[slot].hits+1, mostS3Hits) }
