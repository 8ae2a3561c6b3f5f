package reproduce

import "testing"

func TestVerdictsFollowTheInterval(t *testing.T) {
	steady, noisy := []float64{9.9, 10, 10.1}, []float64{2, 10, 18}
	for name, c := range map[string]struct {
		got  Finding
		want Verdict
	}{
		"clearly above":      {above(steady, 0, ""), Holds},
		"clearly not below":  {below(steady, 0, ""), Fails},
		"within the noise":   {above(noisy, 0, ""), TooClose},
		"no difference":      {above([]float64{0, 0, 0}, 0, ""), Fails},
		"one seed":           {above([]float64{5}, 0, ""), TooClose},
		"near a figure":      {near(steady, 11, ""), Holds},
		"far from a figure":  {near(steady, 20, ""), Fails},
		"at the edge of one": {near(steady, 12.5, ""), TooClose},
	} {
		if c.got.Verdict != c.want {
			t.Errorf("%s: %s, want %s", name, c.got.Verdict, c.want)
		}
	}
}

func TestAClaimNeedsAllItsFindings(t *testing.T) {
	for _, c := range [][3]Verdict{
		{Holds, Holds, Holds}, {Holds, TooClose, TooClose}, {TooClose, Holds, TooClose}, {Fails, Holds, Fails}, {Fails, TooClose, Fails}, {TooClose, Fails, Fails},
	} {
		if got := judge("", Finding{Verdict: c[0]}, Finding{Verdict: c[1]}).Verdict; got != c[2] {
			t.Errorf("%s and %s give %s", c[0], c[1], got)
		}
	}
}
