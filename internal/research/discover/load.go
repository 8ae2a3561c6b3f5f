// Package discover adds a probe client to a scenario's network, and gives what it saw to classify.
package discover

import (
	"errors"
	"slices"
	"strconv"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
)

// Load is scenario.Load for a network to probe, which needs neither clients nor a duration. The prefix
// is as in Options.
func Load(path string, sets []string, prefix string) (*scenario.Study, error) {
	loaded, err := scenario.Load(path, sets)
	standIn := lacks(err, "clients")
	if standIn {
		// A client with a trace asks nothing of the producers or the duration, and is gone before it is read.
		client := "at: root, trace: none"
		if prefix != "" {
			client += ", prefix: " + strconv.Quote(prefix)
		}
		sets = append(slices.Clone(sets), "clients=[{"+client+"}]")
		loaded, err = scenario.Load(path, sets)
		if bad, is := errors.AsType[*scenario.KeyError](err); is && bad.Key == "clients.0.prefix" {
			if prefix != "" {
				return nil, unservedPrefix(prefix)
			}
			return nil, badinput.At(path, 0, "choose one with --prefix", "there are no clients, and the producers serve several prefixes")
		}
	}
	if lacks(err, "duration") {
		loaded, err = scenario.Load(path, append(slices.Clone(sets), "duration=1d"))
	}
	if err != nil {
		return nil, err
	}
	if standIn {
		for _, run := range loaded.Runs {
			run.Scenario.Clients = nil
		}
	}
	return loaded, nil
}

func lacks(err error, key string) bool {
	bad, is := errors.AsType[*scenario.KeyError](err)
	return is && bad.Missing && bad.Key == key
}
