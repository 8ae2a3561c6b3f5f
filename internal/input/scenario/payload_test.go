package scenario

import "testing"

func TestAProducerFollowsTheSweptLawOfAnotherEvenWhenResolved(t *testing.T) {
	study := mustParse(t, minimal, "producers.0.payload={name: lognormal, median: 2KB}", "producers.1={prefix: /video, at: r1}", "sweep.producers.0.payload.sigma=[0.5, 2]")
	for i, run := range mustParse(t, string(study.Resolved())).Runs {
		sent, err := Decode(run.Scenario.Encode())
		if err != nil {
			t.Fatal(err)
		}
		wantEqual(t, "sigma", sent.Producers[1].Payload.Sigma, []float64{0.5, 2}[i])
	}
}
