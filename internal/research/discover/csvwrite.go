package discover

import (
	"encoding/csv"
	"io"
	"strconv"
	"time"

	"github.com/ndnemu/ndnemu/internal/research/discover/classify"
)

// recallRound stands in the round column for a sample of the recall.
const recallRound = "recall"

// WriteObservations writes a CSV file that ReadObservations reads. With delays as the signal it has no
// hop counts.
func WriteObservations(out io.Writer, seen classify.Observations, signal classify.Signal) error {
	rows := [][]string{{"round", "name", "delay_ms", "hops"}}
	add := func(round string, s classify.Sample) {
		delay := strconv.FormatFloat(float64(s.Delay)/float64(time.Millisecond), 'f', -1, 64)
		rows = append(rows, []string{round, strconv.Itoa(s.Name), delay, strconv.Itoa(s.Hops)})
	}
	for _, sample := range seen.Rounds {
		add(strconv.Itoa(sample.Round), sample)
	}
	for _, sample := range seen.Recall {
		add(recallRound, sample)
	}
	if signal == classify.Delays {
		for i := range rows {
			rows[i] = rows[i][:3]
		}
	}
	return csv.NewWriter(out).WriteAll(rows)
}
