package hotpaths

import (
	"go/build"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/pprof/profile"
)

// stack builds a sample from lines of "function file", outermost first, in which ~/ is this module.
func stack(text, root string, inlined bool) *profile.Sample {
	sample := new(profile.Sample)
	for _, line := range slices.Backward(strings.Split(text, "\n")) {
		space := strings.LastIndex(line, " ")
		function := &profile.Function{Name: strings.ReplaceAll(line[:space], "~/", module), Filename: strings.ReplaceAll(line[space+1:], "~/", root)}
		if !inlined || len(sample.Location) == 0 {
			sample.Location = append(sample.Location, new(profile.Location))
		}
		last := sample.Location[len(sample.Location)-1]
		last.Line = append(last.Line, profile.Line{Function: function})
	}
	return sample
}

func TestSamplesAreChargedByFileAndCaller(t *testing.T) {
	// No function here has its real name.
	const (
		shard    = "~/actors.(*shard).a ~/actors/shard.go\ngithub.com/asynkron/protoactor-go/actor.(*actorContext).b actor/actor_context.go"
		router   = shard + "\n~/actors.(*router).c ~/actors/router.go"
		pipeline = router + "\n~/forwarding.(*Router).d ~/forwarding/data.go"
		store    = pipeline + "\n~/caching.(*Store).e ~/caching/store.go"
		table    = "\n~/internal/base/flat.(*Table[go.shape.struct { ~/caching.slot int }]).f ~/internal/base/flat/table.go"
	)
	for _, c := range []struct {
		stack   string
		part    Part
		running string
	}{
		{shard, Scheduling, "actor.(*actorContext).b"},
		{pipeline, Pipeline, "forwarding.(*Router).d"},
		{store + table, Store, "flat.(*Table).f"},
		{pipeline + table, PIT, "flat.(*Table).f"},
		{pipeline + "\n~/forwarding.g ~/forwarding/pit.go" + table, PIT, "flat.(*Table).f"},
		{pipeline + "\n~/forwarding.g ~/forwarding/fib.go" + table, FIB, "flat.(*Table).f"},
		{pipeline + "\n~/caching.Name.g ~/caching/name.go", Pipeline, "caching.Name.g"},
		{store + "\nruntime.asyncPreempt runtime/preempt_amd64.s", Store, "caching.(*Store).e"},
		{store + "\nslices.Index[...] slices/slices.go\nmemeqbody internal/bytealg/equal_amd64.s", Store, "memeqbody"},
		{store + "\n~/caching.(*lru).g ~/caching/lru.go" + table, Policy, "flat.(*Table).f"},
		{pipeline + "\n~/caching.(*mine).Keep ~/caching/storeonce.go", Policy, "caching.(*mine).Keep"},
		{pipeline + "\nmain.mine.Keep /home/lab/main.go\nmath.Pow math/pow.go", Policy, "math.Pow"},
		{pipeline + "\nmain.mine.Keep /home/lab/caching/store.go\n~/forwarding.(*Router).g ~/forwarding/router.go", Policy, "forwarding.(*Router).g"},
		{store + "\nmypolicy.(*mine).Hit mypolicy/pit.go", Policy, "mypolicy.(*mine).Hit"},
		{store + "\nexample.org/lab/v2.(*mine).Hit example.org/lab/v2/hit.go", Policy, "v2.(*mine).Hit"},
		{store + "\nmain.mine.Hit main.go\nruntime.g /go/src/runtime/malloc.go\nruntime.h runtime/memclr_amd64.s", GC, "runtime.h"},
		{router + "\n~/actors.(*router).c.(*Store).g.func1 ~/caching/store.go", Store, "actors.(*router).c.(*Store).g.func1"},
		{router + "\n~/internal/output/metrics.g ~/internal/output/metrics/recorder.go", Metrics, "metrics.g"},
		{router + "\n~/actors.g ~/actors/entity.go\n~/forwarding.h ~/forwarding/link.go", Links, "forwarding.h"},
		{router + "\n~/actors.g ~/actors/entity.go\n~/actors.h ~/actors/calendar.go", Scheduling, "actors.h"},
		{shard + "\n~/actors.g ~/actors/client.go\ngithub.com/klauspost/compress/zstd.h zstd/decoder.go", Workload, "zstd.h"},
		{"runtime.g runtime/mgc.go", GC, "runtime.g"},
		{"main.main main.go\n~/internal/cli.g ~/internal/cli/run.go", Other, "cli.g"},
	} {
		for _, root := range []string{module, "C:/Users/some one/caching/"} {
			for _, inlined := range []bool{false, true} {
				if part, running := (classifier{}).charge(stack(c.stack, root, inlined)); part != c.part || running != c.running {
					t.Errorf("got %s in %s, want %s in %s, for\n%s", part, running, c.part, c.running, c.stack)
				}
			}
		}
	}
}

func TestOwnersFollowTheSourceTree(t *testing.T) {
	for entry := range owners {
		if matches, _ := filepath.Glob(filepath.Join("..", "..", "..", entry)); len(matches) == 0 {
			t.Errorf("%s is gone; move its entry in owners", entry)
		}
	}
	// Whatever else the pipeline imports would be taken for a user's policy.
	pkg, err := build.ImportDir(filepath.Join("..", "..", "..", "forwarding"), 0)
	if err != nil {
		t.Fatal(err)
	}
	for _, imported := range pkg.Imports {
		if describe(&profile.Function{Name: imported + ".f"}).guest {
			t.Errorf("forwarding imports %s; add it to owners or standard", imported)
		}
	}
}
