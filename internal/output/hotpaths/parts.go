package hotpaths

// Part is a part of the emulator that time is charged to. Its text is fit for a table.
type Part string

// The parts.
const (
	Store      Part = "store"      // the content store's index
	PIT        Part = "PIT"        // pending Interests
	FIB        Part = "FIB"        // longest-prefix match
	Policy     Part = "policy"     // placement and eviction, with all that they call
	Scheduling Part = "scheduling" // event queue, mailboxes, Proto.Actor, windows, spinning at barriers
	Pipeline   Part = "pipeline"   // a router's steps between its tables
	Links      Part = "links"      // queues and transmission
	Metrics    Part = "metrics"    // counting, and the request log
	Workload   Part = "workload"   // clients, producers, traces
	GC         Part = "GC"         // allocation and garbage collection
	Other      Part = "other"      // set-up, files, and the rest of the runtime
)

// Parts lists all parts in the order in which to show them.
var Parts = []Part{Store, PIT, FIB, Policy, Scheduling, Pipeline, Links, Metrics, Workload, GC, Other}

// caller stands for code that several parts share. Its time belongs to the part that called it.
const caller Part = ""

// sharedTable is the hash table of the store, the PIT and the FIB.
const sharedTable = "internal/base/flat"

// owners gives the part of each package, and of the files that differ from their package. Those are
// patterns for path.Match, and must not overlap. Going by files keeps the table true when functions are
// renamed or inlined.
var owners = map[string]Part{
	"caching":           Policy,
	"caching/store.go":  Store,
	"caching/name.go":   caller,
	"caching/packet.go": caller,

	"forwarding":               Pipeline,
	"forwarding/pit.go":        PIT,
	"forwarding/outrecords.go": PIT,
	"forwarding/fib.go":        FIB,
	"forwarding/bestroute.go":  FIB,
	"forwarding/multipath.go":  FIB,
	"forwarding/prefixes.go":   FIB,
	"forwarding/link.go":       Links,
	"forwarding/packet.go":     caller,

	"actors":              caller,
	"actors/router*.go":   Pipeline,
	"actors/*counter.go":  Metrics,
	"actors/entity.go":    Links,
	"actors/client.go":    Workload,
	"actors/producer.go":  Workload,
	"actors/log.go":       Metrics,
	"actors/frames.go":    Metrics,
	"actors/follower*.go": Metrics,
	"actors/glimpse.go":   Metrics,

	"internal/engine":         Scheduling,
	"internal/output/metrics": Metrics,
	"internal/output/steps":   Metrics,
	"internal/model/workload": Workload,
	"internal/model/schedule": Workload,
	"internal/input/trace":    Workload,
	"internal/real/ndn":       Workload,
	"internal/real/faces":     Workload,
	"internal/real/names":     caller,
	"internal/model/plan":     Other,
	"internal/model/layout":   Other,
	"internal/output/results": Other,
	"internal/base/seeded":    caller,
	"internal/base/minheap":   caller,
	"internal/base/portable":  caller,
	"internal/base/prefetch":  caller,
	"internal/base/lattice":   Other,
	"internal/base/ram":       caller,
	"internal/base/registry":  Other,
	"internal/base/scratch":   Other,
	sharedTable:               caller,
}

// movedFrom says where the code in the profiles of the first release lives now. It is by package, or by file.
var movedFrom = map[string]string{
	"actors/shard.go": "internal/engine", "actors/mailbox.go": "internal/engine", "actors/calendar.go": "internal/engine",
	"actors/event.go": "internal/engine", "actors/windows.go": "internal/engine",
	"internal/metrics": "internal/output/metrics", "internal/results": "internal/output/results",
	"internal/workload": "internal/model/workload", "internal/plan": "internal/model/plan", "internal/trace": "internal/input/trace",
	"internal/seeded": "internal/base/seeded", "internal/flat": sharedTable,
}
