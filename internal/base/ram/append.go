package ram

import "unsafe"

// Append is append for a slice that can grow to much of the memory. See Expect.
func Append[T any](items []T, item T) []T {
	if len(items) == cap(items) {
		// Go makes a large slice a quarter longer.
		Expect(len(items) * int(unsafe.Sizeof(item)) / 4 * 5)
	}
	return append(items, item)
}
