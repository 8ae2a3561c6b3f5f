package metrics

// The metrics that are fields of results.Run. docs/metrics.md defines each. The order of the rows in this
// file is that of the columns in the terminal and the report.
var (
	Requests        = Declare(Metric{Name: "requests", Title: "Requests", ByGroup: true})
	CacheAnswers    = Declare(Metric{Name: "from_cache", Title: "From a cache", ByGroup: true})
	ProducerAnswers = Declare(Metric{Name: "from_producer", Title: "From a producer", ByGroup: true})

	MeanDelay = Declare(Metric{Name: "delay_ms_mean", Title: "Mean delay", Short: "delay", Unit: "ms", Decimals: 2, Better: Lower,
		Defined: anySatisfied, Terminal: Always, Report: Always, ByGroup: true})
	TailDelay = Declare(Metric{Name: "delay_ms_p95", Title: "p95 delay", Short: "p95", Unit: "ms", Decimals: 2, Better: Lower, Precision: 0.004,
		Defined: anySatisfied, Terminal: Always, Report: Always, ByGroup: true})
	HitRatio = Declare(Metric{Name: "hit_ratio", Title: "Hit rate", Unit: Percent, Decimals: 2, Better: Higher,
		Of: CacheAnswers, Per: Requests, Terminal: Always, Report: Always, Headline: true, ByGroup: true})
	MeanHops = Declare(Metric{Name: "mean_hops", Title: "Mean hops", Short: "hops", Decimals: 2, Better: Lower,
		Defined: anySatisfied, Terminal: Always, Report: Always, ByGroup: true})

	CachedItems    = Declare(Metric{Name: "cached_items", Title: "Cached items", Terminal: Always, Report: Always})
	DistinctItems  = Declare(Metric{Name: "distinct_cached_items", Title: "Distinct items", Short: "distinct", Terminal: Always, Report: Always})
	TrueCost       = Declare(Metric{Name: "true_cost", Title: "True cost", Better: Lower, Terminal: Always, Placement: "cost"})
	Drops          = Declare(Metric{Name: "drops", Title: "Drops", Better: Lower, Terminal: UnlessZero, Report: UnlessZero})
	FailedRequests = Declare(Metric{Name: "failed", Title: "Failed", Better: Lower, Terminal: UnlessZero, Report: UnlessZero, ByGroup: true})
)

// Those of runs with files of chunks; see docs/chunks.md.
var (
	AllDownloads    = Declare(Metric{Name: "files_downloads", Title: "Downloads"})
	FailedDownloads = Declare(Metric{Name: "files_failed", Title: "Failed downloads", Better: Lower})
	DownloadTime    = Declare(Metric{Name: "files_download_ms_mean", Title: "Download time", Unit: "ms", Decimals: 2, Better: Lower, Defined: anyDownloaded})
	CopiesPerChunk  = Declare(Metric{Name: "files_copies_per_chunk", Title: "Copies per chunk", Decimals: 2, Better: Lower})
	SkipFraction    = Declare(Metric{Name: "files_skip_fraction", Title: "Skip fraction", Unit: Percent, Decimals: 1})
	SkipError       = Declare(Metric{Name: "files_skip_error", Title: "Skip error", Unit: Percent, Decimals: 2})
	WorstSkipError  = Declare(Metric{Name: "files_max_skip_error", Title: "Worst router's skip error", Unit: Percent, Decimals: 2})
)

// Those of runs with a memory model; see docs/chunks.md.
var (
	RouterLatency = Declare(Metric{Name: "memory_router_latency_ns", Title: "Router latency", Unit: "ns", Decimals: 1, Better: Lower})
	StoreDelay    = Declare(Metric{Name: "memory_store_delay_ns", Title: "Store delay", Unit: "ns", Decimals: 1, Better: Lower})
	LongestQueue  = Declare(Metric{Name: "memory_max_queue_length", Title: "Longest mean queue", Decimals: 2, Better: Lower})
	HighestLoad   = Declare(Metric{Name: "memory_max_load", Title: "Load of the busiest memory", Decimals: 2, Better: Lower})
)

// The metrics that actors count with Recorder.Add, and ratios. They need no field anywhere. Add new ones at
// the end, since this is the order of their columns in summary.csv.
var (
	FromCacheAfterRetry = Declare(Metric{Name: "from_cache_after_retry", Title: "Hits after a retransmission", Merge: BySum, ByGroup: true})

	OffPathHits     = Declare(Metric{Name: "off_path_hits", Title: "Off-path hits", Merge: BySum, ByGroup: true})
	OffPathHitRatio = Declare(Metric{Name: "off_path_hit_ratio", Title: "Off-path hit rate", Short: "off path", Unit: Percent, Decimals: 2,
		Of: OffPathHits, Per: Requests, ByGroup: true, Terminal: UnlessZero, Report: UnlessZero})

	BytesRequested    = Declare(Metric{Name: "bytes_requested", Title: "Bytes requested", Merge: BySum, ByGroup: true})
	BytesFromCache    = Declare(Metric{Name: "bytes_from_cache", Title: "Bytes from a cache", Merge: BySum, ByGroup: true})
	BytesFromProducer = Declare(Metric{Name: "bytes_from_producer", Title: "Bytes from a producer", Merge: BySum, ByGroup: true})
	ByteHitRatio      = Declare(Metric{Name: "byte_hit_ratio", Title: "Byte hit rate", Unit: Percent, Decimals: 2, Better: Higher,
		Of: BytesFromCache, Per: BytesRequested, ByGroup: true, Terminal: UnlessZero, Report: UnlessZero, Unlike: HitRatio})

	Nacks          = Declare(Metric{Name: "nacks", Title: "Nacks", Better: Lower, Merge: BySum, Terminal: UnlessZero, Report: UnlessZero})
	NacksAtClients = Declare(Metric{Name: "nacks_at_clients", Title: "Nacks at clients", Better: Lower, Merge: BySum, ByGroup: true})
	PITPeak        = Declare(Metric{Name: "pit_peak", Title: "Fullest PIT", Better: Lower, Merge: ByMax})
	PITDrops       = Declare(Metric{Name: "pit_drops", Title: "PIT drops", Short: "PIT drops", Better: Lower, Merge: BySum, Terminal: UnlessZero, Report: UnlessZero})

	Goodput = Declare(Metric{Name: "goodput_bps", Title: "Goodput", Unit: Mbps, Decimals: 3, Better: Higher, Formula: goodput,
		Defined: anyTimeMeasured, Matters: anyWindow, ByGroup: true, Terminal: UnlessZero, Report: UnlessZero})

	NackDrops       = Declare(Metric{Name: "nack_drops", Title: "Nacks dropped", Better: Lower, Merge: BySum})
	OutlastedEvents = Declare(Metric{Name: "outlasted_events", Title: "Requests that outlasted random events", Merge: BySum})

	Messages     = Declare(Metric{Name: "messages", Title: "Messages", Better: Lower, Merge: BySum, Terminal: UnlessZero, Report: UnlessZero})
	MessageBytes = Declare(Metric{Name: "message_bytes", Title: "Message bytes", Better: Lower, Merge: BySum, Report: UnlessZero})
	MessageDrops = Declare(Metric{Name: "message_drops", Title: "Message drops", Better: Lower, Merge: BySum, Terminal: UnlessZero, Report: UnlessZero})
	Fetches      = Declare(Metric{Name: "fetches", Title: "Fetches", Merge: BySum, Terminal: UnlessZero, Report: UnlessZero})
)

func anySatisfied(value func(*Metric) float64) bool {
	return value(CacheAnswers)+value(ProducerAnswers) > 0
}

func anyDownloaded(value func(*Metric) float64) bool {
	return value(AllDownloads) > value(FailedDownloads)
}
