package metrics

// FollowedGroups is how many client groups, from the first, have their course in the Series.
const FollowedGroups = 12

// GroupSample is one client group's part of a Sample.
type GroupSample struct {
	Outcomes
	Received int64
}

func (s *Sample) group(index int) *GroupSample {
	s.Groups = grown(s.Groups, index+1)
	return &s.Groups[index]
}

func (s *Sample) mergeGroups(other *Sample) {
	for i := range other.Groups {
		own := s.group(i)
		own.Merge(&other.Groups[i].Outcomes)
		own.Received += other.Groups[i].Received
	}
}

// Follow adds a request of any stage that has Ended to the course of goodput, and to that of its group, which may be nil.
func (r *Recorder) Follow(group *Group, request *Request, stage Stage, payload int64) {
	followed := group != nil && group.index < FollowedGroups
	if request.Source != Failed && request.End < r.Period.End {
		sample := r.sampleAt(request.End)
		if sample.Received += payload; followed {
			sample.group(group.index).Received += payload
		}
	}
	if followed && stage != Tail {
		began, _ := r.Series.at(min(request.Start, r.Period.End-1))
		began.group(group.index).Add(request)
	}
}

// These are fields of results.Run that no comparison shows.
var (
	measuredSeconds = &Metric{Name: "measured_seconds"}
	windowGroups    = &Metric{Name: "window_groups"}
)

func goodput(value func(*Metric) float64) float64 {
	return 8 * (value(BytesFromCache) + value(BytesFromProducer)) / value(measuredSeconds)
}

func anyTimeMeasured(value func(*Metric) float64) bool { return value(measuredSeconds) > 0 }

// anyWindow reports whether some clients of a run have a window, so that the network decides their goodput.
func anyWindow(value func(*Metric) float64) bool { return value(windowGroups) > 0 }
