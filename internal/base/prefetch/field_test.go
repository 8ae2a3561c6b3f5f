package prefetch

import (
	"slices"
	"testing"
	"unsafe"
)

func TestTargetFollowsTheFirstFieldOfItsType(t *testing.T) {
	type inner struct {
		other  *int32
		wanted *int64
	}
	type outer struct {
		flag bool
		inner
		later *int64
	}
	wanted := new(int64)
	filled := outer{true, inner{new(int32), wanted}, new(int64)}
	for _, c := range []struct {
		held any
		want []uintptr
	}{{&filled, []uintptr{uintptr(unsafe.Pointer(wanted))}}, {filled, nil}, {(*outer)(nil), nil}, {new(int), nil}, {nil, nil}} {
		var l List
		if Target(&l, &c.held, FieldBehind[int64](c.held)); !slices.Equal(l.addresses[:l.count], c.want) {
			t.Errorf("%T gave %x, want %x", c.held, l.addresses[:l.count], c.want)
		}
	}
}
