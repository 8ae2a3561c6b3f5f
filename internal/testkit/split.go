package testkit

import (
	"bytes"
	"context"
	"fmt"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/ndnemu/ndnemu/internal/cluster"
	"github.com/ndnemu/ndnemu/internal/model/layout"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/study"
)

// RunSplit runs a scenario file on nodes inside this process, each with the given number of shards. Channels
// take the place of the network, so that many nodes cost little.
func RunSplit(t testing.TB, path string, shards []int, sets ...string) Results {
	t.Helper()
	return RunFollowing(t, path, shards, nil, sets...)
}

// RunFollowing is RunSplit with some names given to --follow.
func RunFollowing(t testing.TB, path string, shards []int, names []string, sets ...string) Results {
	t.Helper()
	return runOn(t, study.Execution{Cluster: &channelCluster{shards: shards}, Follow: names}, path, sets)
}

type channelCluster struct {
	cluster.Local
	shards []int
}

func (c *channelCluster) Execute(ctx context.Context, job *cluster.Job) ([]cluster.Part, error) {
	nodes := len(c.shards)
	links := make([]chan timedBatch, nodes*nodes)
	for i := range links {
		links[i] = make(chan timedBatch, 2)
	}
	parts, firstShard := make([]cluster.Part, nodes), 0
	group, ctx := errgroup.WithContext(ctx)
	for node, shards := range c.shards {
		own := *job
		own.Live, own.Log = new(metrics.Live), shiftedLog{job.Log, firstShard}
		firstShard += shards
		how := layout.Execution{Shards: c.shards, Node: node, Peers: &channelPeers{node, links, make([][]byte, nodes)}}
		group.Go(func() (err error) {
			parts[node], err = cluster.RunPart(ctx, fmt.Sprint(node), &own, how)
			return err
		})
	}
	return parts, group.Wait()
}

// shiftedLog numbers a node's streams over all nodes.
type shiftedLog struct {
	cluster.RequestLog
	first int
}

func (l shiftedLog) Append(stream int, requests []metrics.Request) error {
	return l.RequestLog.Append(l.first+stream, requests)
}

type timedBatch struct {
	packets  []byte
	earliest time.Duration
}

// channelPeers works in virtual time only.
type channelPeers struct {
	node     int
	links    []chan timedBatch // by sender, then by receiver
	received [][]byte
}

func (p *channelPeers) Swap(ctx context.Context, with []int, batches [][]byte, earliest time.Duration) ([][]byte, time.Duration, error) {
	nodes := len(p.received)
	for _, to := range with {
		p.links[p.node*nodes+to] <- timedBatch{bytes.Clone(batches[to]), earliest}
	}
	for _, from := range with {
		select {
		case batch := <-p.links[from*nodes+p.node]:
			p.received[from], earliest = batch.packets, min(earliest, batch.earliest)
		case <-ctx.Done():
			return nil, 0, context.Cause(ctx)
		}
	}
	return p.received, earliest, nil
}

func (*channelPeers) Post(int, []byte) bool   { return false }
func (*channelPeers) Arrivals() <-chan []byte { return nil }
