package metrics

import "time"

// Running counts the requests of a run as it goes on, warm-up included: those that were made, and those that have ended.
type Running struct {
	Made int64
	Outcomes
}

// Running is the count so far.
func (r *Recorder) Running() Running { return Running{r.Counts.Requests, r.ended} }

// Since takes an earlier count away.
func (r Running) Since(earlier Running) Running {
	r.Made -= earlier.Made
	r.FromCache -= earlier.FromCache
	r.FromProducer -= earlier.FromProducer
	r.Failed -= earlier.Failed
	r.Hops -= earlier.Hops
	r.Delay.Subtract(earlier.Delay)
	return r
}

// StopAt ends the measured period before its time. Nothing later has been counted yet.
func (r *Recorder) StopAt(end time.Duration) {
	r.Period, r.sampleEnd = Period{min(r.Period.Start, end), end}, 0
	if s := &r.Series; s.Last >= 0 {
		s.Last = int((end - 1 + s.Offset) / s.Interval)
		s.Samples = s.Samples[:s.Last+1]
	}
}

// SampleToEnd gives a run that was stopped its samples up to the end, however long nothing happened before it.
func (r *Recorder) SampleToEnd() { r.sampleAt(r.Period.End) }
