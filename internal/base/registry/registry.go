// Package registry finds policies and strategies by name.
package registry

import (
	"maps"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync"
)

// Of holds items of one kind. The zero value is empty, and it is safe from any goroutine.
type Of[T any] struct {
	mutex   sync.RWMutex
	items   map[string]T
	builtIn map[string]bool
}

// BuiltIn reports whether a constructor is one of ndnemu's own. It goes by where the function was written,
// since all policies and strategies register alike.
func BuiltIn[Func any](constructor Func) bool {
	module, _, _ := strings.Cut(reflect.TypeFor[Of[int]]().PkgPath(), "internal/")
	name := runtime.FuncForPC(reflect.ValueOf(constructor).Pointer()).Name()
	return strings.HasPrefix(name, module+"caching.") || strings.HasPrefix(name, module+"forwarding.")
}

// Add reports false if the name is empty or taken. A program's own item takes the place of a built-in one,
// which is always added before it, so that a new built-in name breaks no program.
func (r *Of[T]) Add(name string, item T, builtIn bool) bool {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if _, taken := r.items[name]; taken && (builtIn || !r.builtIn[name]) || name == "" {
		return false
	}
	if r.items == nil {
		r.items, r.builtIn = map[string]T{}, map[string]bool{}
	}
	r.items[name], r.builtIn[name] = item, builtIn
	return true
}

// Find looks an item up.
func (r *Of[T]) Find(name string) (T, bool) {
	r.mutex.RLock()
	defer r.mutex.RUnlock()
	item, found := r.items[name]
	return item, found
}

// List gives a part of each item, in order of their names.
func List[T, Part any](r *Of[T], part func(T) Part) []Part {
	r.mutex.RLock()
	defer r.mutex.RUnlock()
	var parts []Part
	for _, name := range slices.Sorted(maps.Keys(r.items)) {
		parts = append(parts, part(r.items[name]))
	}
	return parts
}
