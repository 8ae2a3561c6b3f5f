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
const sharedTable = "internal/flat"

// owners gives the part of each package, and of the files that differ from their package. Those are
// patterns for path.Match, and must not overlap. Going by files keeps the table true when functions are
// renamed or inlined.
var owners = map[string]Part{
	"caching":           Policy,
	"caching/store.go":  Store,
	"caching/name.go":   caller,
	"caching/packet.go": caller,

	"forwarding":              Pipeline,
	"forwarding/pit.go":       PIT,
	"forwarding/fib.go":       FIB,
	"forwarding/multipath.go": FIB,
	"forwarding/prefixes.go":  FIB,
	"forwarding/link.go":      Links,
	"forwarding/packet.go":    caller,

	"actors":             caller,
	"actors/shard.go":    Scheduling,
	"actors/mailbox.go":  Scheduling,
	"actors/calendar.go": Scheduling,
	"actors/event.go":    Scheduling,
	"actors/windows.go":  Scheduling,
	"actors/*router.go":  Pipeline,
	"actors/entity.go":   Links,
	"actors/client.go":   Workload,
	"actors/producer.go": Workload,
	"actors/log.go":      Metrics,

	"internal/metrics":  Metrics,
	"internal/workload": Workload,
	"internal/trace":    Workload,
	"internal/plan":     Other,
	"internal/results":  Other,
	"internal/seeded":   caller,
	sharedTable:         caller,
}
