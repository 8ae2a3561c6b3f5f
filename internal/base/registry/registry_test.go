package registry_test

import (
	"testing"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/base/registry"
)

func panics(do func()) (panicked bool) {
	defer func() { panicked = recover() != nil }()
	do()
	return false
}

func TestAProgramReplacesABuiltInNameOnce(t *testing.T) {
	const own = "the program's"
	for kind, c := range map[string]struct {
		register func()
		found    func() (summary string, builtIn bool)
	}{
		"eviction": {func() {
			caching.RegisterEviction(caching.Info{Name: "clock", Summary: own}, func(*caching.Router, caching.Args) caching.Eviction { return nil })
		}, func() (string, bool) {
			found, _ := caching.FindEviction("clock")
			return found.Summary, registry.BuiltIn(found.New)
		}},
		"strategy": {func() {
			info := forwarding.StrategyInfo{Info: caching.Info{Name: "multipath", Summary: own}}
			forwarding.RegisterStrategy(info, func(*caching.Router, caching.Args) forwarding.Strategy { return nil })
		}, func() (string, bool) {
			found, _ := forwarding.FindStrategy("multipath")
			return found.Summary, registry.BuiltIn(found.New)
		}},
	} {
		if _, builtIn := c.found(); builtIn { // it is not, when the test is repeated
			c.register()
		}
		if summary, builtIn := c.found(); summary != own || builtIn {
			t.Errorf("the %s found is %q", kind, summary)
		}
		if !panics(c.register) {
			t.Errorf("a second %s of the program's own was taken", kind)
		}
	}
}
