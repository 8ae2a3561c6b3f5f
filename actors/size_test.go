package actors

import (
	"testing"
	"unsafe"

	"github.com/ndnemu/ndnemu/internal/engine"
)

// Speed and memory on large networks depend on these sizes.
func TestRoutersAndPortsFillFewWholeCacheLines(t *testing.T) {
	if head, port := unsafe.Offsetof(router{}.twoPorts), unsafe.Sizeof(port{}); unsafe.Sizeof(0) == 8 && (head != engine.PrefetcherSize || port != 128) {
		t.Errorf("a router has %d bytes before its ports, and a port %d", head, port)
	}
}
