package tabulate

import (
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

var memoryNames = [metrics.Memories]string{
	metrics.IndexMemory: "index", metrics.StoreMemory: "store", metrics.PITMemory: "pit", metrics.FIBMemory: "fib",
}

func (m Measurement) memory(details []routerDetail) *results.Memory {
	var summary *results.Memory
	var latency, storeDelay metrics.Durations
	for _, detail := range details {
		if detail.Memory == nil {
			continue
		}
		if summary == nil {
			summary = new(results.Memory)
		}
		latency.Merge(detail.Memory.Latency)
		storeDelay.Merge(detail.Memory.StoreDelay)
		summary.RouterLatencyNanos, summary.StoreDelayNanos = meanNanos(latency), meanNanos(storeDelay)
		for memory, queue := range detail.Memory.Queues {
			summary.MaxQueueLength = max(summary.MaxQueueLength, m.perMeasuredTime(queue.Waits.Sum))
			if load := m.perMeasuredTime(queue.Work); load > summary.MaxLoad {
				summary.MaxLoad, summary.BusiestRouter, summary.BusiestMemory = load, detail.name, memoryNames[memory]
			}
		}
	}
	return summary
}

func meanNanos(d metrics.Durations) float64 { return d.Sum.Per(d.Count) }

// perMeasuredTime makes work a load, and by Little's law waiting a queue length.
func (m Measurement) perMeasuredTime(sum metrics.Sum) float64 { return sum.Per(int64(m.measured())) }

func (m Measurement) memoryTable(t *table) {
	columns := "router design forwarded latency_ns max_latency_ns served store_delay_ns max_store_delay_ns"
	for _, name := range memoryNames {
		columns += " " + name + "_accesses " + name + "_load " + name + "_wait_ns " + name + "_queue_length"
	}
	t.header(columns)
	for _, detail := range m.details() {
		if detail.Memory == nil {
			continue
		}
		t.text(detail.name, m.Plan.Memory(detail.index).Name)
		for _, d := range []metrics.Durations{detail.Memory.Latency, detail.Memory.StoreDelay} {
			t.ints(d.Count).mean(meanNanos(d), d.Count).mean(float64(d.Max), d.Count)
		}
		for _, queue := range detail.Memory.Queues {
			t.ints(queue.Waits.Count).floats(m.perMeasuredTime(queue.Work)).
				mean(meanNanos(queue.Waits), queue.Waits.Count).floats(m.perMeasuredTime(queue.Waits.Sum))
		}
		t.end()
	}
}
