package scenario

// The words are those of ndnSIM 2.8 with its older content stores, of Icarus 0.8.1, and of papers on
// caching. The first term that matches is used.

const (
	placementKey = "routers.placement"
	evictionKey  = "routers.eviction"
	strategyKey  = "routers.strategy"
	policyKeys   = "placement eviction strategy"
)

var foreignKeys = []term{
	// ndnSIM, and the links of ns-3
	{words: "s", within: "popularity clients", what: "ndnSIM's Zipf exponent s", key: "clients.0.popularity.alpha", advice: "ndnSIM also has q at 0.7 unless it is set, where ndnemu has 0"},
	{words: "NumberOfContents", what: "ndnSIM's NumberOfContents", key: "producers.0.contents"},
	{words: "Frequency", what: "ndnSIM's Frequency", key: "clients.0.rate", advice: "give it a unit, as in 100/s, and add `arrivals: constant` for ndnSIM's even spacing"},
	{words: "Randomize", what: "ndnSIM's Randomize", key: "clients.0.arrivals", advice: "none is constant, and exponential is poisson"},
	{words: "PayloadSize", what: "ndnSIM's PayloadSize", key: "producers.0.payload"},
	{words: "DataRate", what: "ns-3's DataRate", key: "topology.links.bandwidth"},
	{words: "MaxSize MaxPackets capacity", within: "links access_links edges", what: "the length of a link's queue", key: "topology.links.queue", advice: "its speed is bandwidth"},
	{words: "ErrorRate LossRate", what: "the share of packets that a link loses", key: "topology.links.loss"},
	{words: "MaxSize CsSize setCsSize", what: "the size of ndnSIM's content store", key: "routers.capacity"},
	{words: "Policy setPolicy ContentStore", what: "ndnSIM's content store policy", key: evictionKey, advice: "which routers keep Data is " + placementKey},
	{words: "CacheProbability probability prob", what: "the probability of the placement prob", key: placementKey + ".p"},
	{words: "StartTime", what: "the time when clients start", key: "clients.0.start"},
	{words: "StopTime", what: "the time when clients stop", key: "clients.0.stop", advice: "the run ends after warmup and duration"},
	{words: "Freshness FreshnessPeriod ttl", what: "how long Data stays fresh", key: "producers.0.freshness", advice: "it matters to clients with must_be_fresh"},
	{words: "MustBeFresh", what: "asking for fresh Data only", key: "clients.0.must_be_fresh"},
	{words: "RetxTimer", what: "ndnSIM's RetxTimer", key: "clients.0.retransmit_after", advice: "`adaptive` is ndnSIM's timer"},
	{words: "MaxSeq StartSeq Batches", what: "ndnSIM's sequence ranges and batches", advice: "start and stop bound a client in time, and a trace can list its requests"},
	{words: "InitialWindowOnTimeout CcAlgorithm", within: "clients", what: "ndnSIM's windows", key: "clients.0.window"},
	{words: "Signature KeyLocator", what: "signatures", advice: "packets.data_overhead can stand for their size"},

	// Icarus
	{words: "n_contents", what: "Icarus's n_contents", key: "producers.0.contents"},
	{words: "n_warmup n_warmup_requests", what: "Icarus's requests before measuring", key: "warmup.requests"},
	{words: "n_measured n_measured_requests", what: "Icarus's measured requests", key: "duration.requests"},
	{words: "n_replications replications", what: "Icarus's replications", key: "repeats"},
	{words: "req_rate", what: "Icarus's request rate", key: "clients.0.rate", advice: "here it is of each client, not of the whole network"},
	{words: "workload receivers", what: "Icarus's workload and receivers", key: "clients"},
	{words: "content_placement sources", what: "Icarus's sources", key: "producers", advice: "`hold: split` puts each content at one of them"},
	{words: "cache_policy", what: "Icarus's cache policy", key: evictionKey, advice: "its strategy is " + placementKey},
	{words: "metacaching", what: "Icarus's metacaching", key: placementKey},
	{words: "alpha", within: "payload", what: "the exponent of a Pareto law", key: "producers.0.payload.shape"},
	{words: "scale xm", within: "payload", what: "the least size of a Pareto law", key: "producers.0.payload.min"},
	{words: "maxlen", what: "the size of an Icarus cache", key: "routers.capacity"},
	{words: "cache_placement network_cache", what: "Icarus's cache budget for the whole network", key: "routers.budget", advice: "a network_cache of 0.01 is written 1%"},
	{words: "t_tw", what: "Icarus's t_tw", key: placementKey + ".target_window", advice: "its PROB_CACHE is probcache-plus"},
	{words: "use_ego_betw", what: "Icarus's ego betweenness", advice: "cl4m uses that of the whole graph"},
	{words: "segments alloc", within: "eviction", what: "the segments of Icarus's SLRU", advice: "slru always has two equal ones"},
	{words: "beta", within: "clients popularity", what: "Icarus's spatial skew", key: "clients.0.rate_skew", advice: "Icarus ranks clients by degree, much as `{beta: 0.8, by: degree}` does; the Zipf exponent of contents is popularity.alpha"},
	{words: "reqs_file", what: "Icarus's file of requests", key: "clients.0.trace.file"},
	{words: "contents_file", what: "Icarus's file of contents", advice: "a trace needs none"},
	{words: "data_collectors", what: "Icarus's data collectors", advice: "every run measures everything"},
	{words: "k", within: "tree", what: "Icarus's branching factor k", key: "topology.tree.fanout"},
	{words: "h height", within: "tree", what: "the height of a tree", key: "topology.tree.depth", advice: "depth counts levels, so it is the height plus 1"},
	{words: "n nodes", within: "line ring barabasi_albert", what: "the number of nodes", key: "topology.line.routers"},
	{words: "path", within: "topology", what: "Icarus's PATH", key: "topology.line", advice: "a graph is read from a path with file"},
	{words: "name", within: "topology", what: "Icarus's name of a topology", advice: "the kind is the key, as in `line: 5` or `file: Geant2012.graphml`"},
	{words: "mesh", within: "topology", what: "Icarus's full mesh", advice: "list its edges"},
	{words: "geant geant_2 garr garr_2 wide tiscali tiscali_2 rocket_fuel asn", within: "topology", what: "a map that Icarus ships", key: "topology.file", advice: "ndnemu reads it, but does not ship it"},

	// Everyday words
	{words: "cols", within: "grid torus", what: "the width of a grid", key: "topology.grid.columns"},
	{words: "cache_size cache_capacity cs_capacity", what: "the packets in each cache", key: "routers.capacity"},
	{words: "size", within: "routers overrides eviction", what: "the packets in each cache", key: "routers.capacity"},
	{words: "replacement replacement_policy cache_replacement eviction_policy", what: "what leaves a full cache", key: evictionKey},
	{words: "admission decision placement_policy caching_strategy", what: "which routers keep Data", key: placementKey},
	{words: "consumers consumer", what: "those who ask", key: "clients"},
	{words: "servers", what: "those who hold the contents", key: "producers"},
	{words: "skew exponent zipf zipf_alpha", what: "the Zipf exponent", key: "clients.0.popularity.alpha"},
	{words: "catalog catalogue catalog_size catalogue_size", what: "the size of the catalogue", key: "producers.0.contents"},
	{words: "rate speed bw", within: "links access_links edges", what: "the speed of a link", key: "topology.links.bandwidth"},
	{words: "latency", what: "the time that a link takes", key: "topology.links.delay"},
	{words: "weight cost", within: "edges", what: "a link's routing cost", key: "topology.edges.0.metric"},
	{words: "interest_lifetime timeout", what: "how long a client waits", key: "clients.0.lifetime"},
	{words: "seeds runs", what: "the number of seeds", key: "repeats", advice: "seed is the first of them"},
}

var foreignValues = []term{
	// Icarus's strategies are placements, or ways of routing.
	{words: "PROB_CACHE", within: policyKeys, what: "Icarus's PROB_CACHE", key: placementKey, value: "probcache-plus", advice: "probcache is the older rule of 2012"},
	{words: "probcache+", within: policyKeys, what: "ProbCache+", key: placementKey, value: "probcache-plus"},
	{words: "NO_CACHE", within: policyKeys, what: "the NO_CACHE of Icarus and ndnSIM", key: placementKey, value: "none"},
	{words: "none", within: "eviction strategy", what: "caching nothing", key: placementKey, value: "none"},
	{words: "RAND_BERNOULLI bernoulli", within: policyKeys, what: "Icarus's RAND_BERNOULLI", key: placementKey, value: "prob", advice: "Icarus has p at 0.2 unless it is set, where ndnemu has 0.5"},
	{words: "RAND_CHOICE", within: policyKeys, what: "Icarus's RAND_CHOICE", key: placementKey, value: "random-choice"},
	{words: "HASHROUTING HR_SYMM hash-symmetric hash", within: policyKeys, what: "symmetric hash routing", key: strategyKey, value: "hash-symmetric"},
	{words: "HR_ASYMM hash-asymmetric", within: policyKeys, what: "asymmetric hash routing", key: strategyKey, value: "hash-asymmetric"},
	{words: "HR_MULTICAST hash-multicast", within: policyKeys, what: "multicast hash routing", key: strategyKey, value: "hash-multicast"},
	{words: "HR_HYBRID_AM HR_HYBRID_SM HR_EDGE_CACHE HR_ON_PATH HR_CLUSTER", within: policyKeys, what: "Icarus's hybrids of hash routing", advice: "the strategies hash-symmetric, hash-asymmetric and hash-multicast are its plain kinds"},
	{words: "NRR nearest-replica", within: policyKeys, what: "nearest-replica routing", key: strategyKey, value: "nearest-replica"},
	{words: "PARTITION", within: "placement strategy", what: "Icarus's PARTITION, which gives each client one cache", advice: "routers.partition divides a store among traffic classes"},
	{words: "BETWEENNESS_CENTRALITY", within: "spread", what: "Icarus's cache placement by betweenness", key: "routers.budget.spread", value: "betweenness"},
	{words: "UNIFORM DEGREE BETWEENNESS_CENTRALITY CONSOLIDATED OPTIMAL_MEDIAN OPTIMAL_HASHROUTING CLUSTERED_HASHROUTING", within: "placement", what: "Icarus's cache placements, which size the caches", advice: "routers.budget does that, with a spread of uniform, degree or betweenness"},

	// Icarus's cache policies and ndnSIM's content stores are evictions.
	{words: "NULL", within: policyKeys, what: "Icarus's NULL cache", key: placementKey, value: "none"},
	{words: "RAND", within: policyKeys, what: "Icarus's RAND", key: evictionKey, value: "random"},
	{words: "IN_CACHE_LFU", within: policyKeys, what: "Icarus's IN_CACHE_LFU", key: evictionKey, value: "lfu"},
	{words: "priority_fifo", within: policyKeys, what: "NFD's priority FIFO", key: evictionKey, value: "fifo", advice: "the two are alike, except that NFD's evicts stale Data first"},
	{words: "Probability::Lru Probability::Fifo Probability::Lfu Probability::Random probabilistic probability fix", within: policyKeys, what: "keeping Data with a fixed probability", key: placementKey, value: "prob", advice: evictionKey + " says what leaves"},
	{words: "Freshness::Lru Freshness::Fifo Freshness::Lfu Freshness::Random ttl tlru", within: policyKeys, what: "stores whose Data expires", advice: "under a producer's freshness and clients' must_be_fresh, stale Data keeps its place but is not served"},
	{words: "Stats::Lru Stats::Fifo Stats::Lfu Stats::Random", within: policyKeys, what: "ndnSIM's Stats stores", advice: "choose the plain eviction, as every run has statistics"},
	{words: "MIN belady opt", within: policyKeys, what: "Belady's optimal eviction", key: evictionKey, value: "belady"},
	{words: "PATH TREE ARRAY SHARD", within: "eviction", what: "Icarus's compound caches", advice: "build them from routers"},

	// NFD's strategies
	{words: "multicast broadcast flooding", within: policyKeys, what: "NFD's multicast strategy", key: strategyKey, value: "multicast"},
	{words: "random-load-balancer", within: "strategy", what: "choosing a next hop at random", key: strategyKey, value: "random"},
	{words: "ncc access self-learning client-control", within: "strategy", what: "that strategy of NFD"},
	{words: "shortest-path", within: "strategy", what: "routing by the shortest path", key: strategyKey, value: "best-route"},

	// The literature
	{words: "cee always everywhere leave-copy-everywhere", within: policyKeys, what: "leaving a copy everywhere", key: placementKey, value: "lce"},
	{words: "leave-copy-down", within: policyKeys, what: "leaving a copy one router down", key: placementKey, value: "lcd"},
	{words: "move-copy-down", within: policyKeys, what: "moving the copy one router down", key: placementKey, value: "mcd"},
	{words: "betw btw betweenness cache-less-for-more", within: policyKeys, what: "caching by betweenness", key: placementKey, value: "cl4m"},
	{words: "segmented-lru", within: policyKeys, what: "segmented LRU", key: evictionKey, value: "slru"},
	{words: "tinylfu", within: policyKeys, what: "TinyLFU", key: evictionKey, value: "w-tinylfu"},
	{words: "twoq", within: policyKeys, what: "libCacheSim's TwoQ", key: evictionKey, value: "2q"},
	{words: "second-chance fifo-reinsertion", within: policyKeys, what: "FIFO with a second chance", key: evictionKey, value: "clock"},
	{
		words: "car clock-pro gds lrfu lfru lfuda lfu-da wlfu plfu lru-k lru-2 2-lru k-lru q-lru " +
			"plru mfu lifo filo lhd lrb lecar cacheus hyperbolic wave magic",
		within: policyKeys, what: "that policy", advice: "docs/add-a-policy.md shows how to write one",
	},

	// Workloads
	{words: "exponential random", within: "arrivals", what: "random, exponential gaps between requests", key: "clients.0.arrivals", value: "poisson"},
	{words: "none cbr ConsumerCbr periodic", within: "arrivals", what: "even gaps between requests", key: "clients.0.arrivals", value: "constant"},
	{words: "uniform", within: "arrivals", what: "ndnSIM's uniformly random gaps", advice: "constant gaps are even, and poisson ones exponential"},
	{words: "ConsumerWindow ConsumerPcon ConsumerBatches", within: "arrivals popularity", what: "ndnSIM's windows and batches", advice: "`arrivals: window` has fixed, aimd and cubic windows"},
	{words: "cbr ConsumerCbr", within: "popularity", what: "the names that ndnSIM's ConsumerCbr asks for", key: "clients.0.popularity", value: "sequential"},
	{words: "ConsumerZipfMandelbrot zipf-mandelbrot mandelbrot mzipf", within: "arrivals popularity", what: "the Zipf-Mandelbrot law", key: "clients.0.popularity", value: "zipf", advice: "its s is alpha, and its q is q"},
	{words: "random", within: "popularity", what: "asking for every content with the same chance", key: "clients.0.popularity", value: "uniform"},
	{words: "STATIONARY irm", within: "arrivals popularity", what: "Icarus's stationary workload", key: "clients.0.popularity", value: "zipf"},
	{words: "snm", within: "arrivals popularity", what: "the shot-noise model", key: "clients.0.popularity", value: "shot-noise"},
	{words: "TRACE_DRIVEN trace", within: "popularity", what: "replaying a trace", key: "clients.0.trace", value: "FILE"},
	{words: "GLOBETRAFF YCSB", within: "arrivals popularity", what: "that workload of Icarus", advice: "its requests can be replayed as a trace"},
}
