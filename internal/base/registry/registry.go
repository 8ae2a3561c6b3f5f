// Package registry finds policies and strategies by name.
package registry

import (
	"maps"
	"slices"
	"sync"
)

// Of holds items of one kind. The zero value is empty, and it is safe from any goroutine.
type Of[T any] struct {
	mutex sync.RWMutex
	items map[string]T
}

// Add reports false if the name is empty or taken.
func (r *Of[T]) Add(name string, item T) bool {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if _, taken := r.items[name]; taken || name == "" {
		return false
	}
	if r.items == nil {
		r.items = map[string]T{}
	}
	r.items[name] = item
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
