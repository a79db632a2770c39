// What function bodies call where Go has no operator.

package runtime

import (
	"cmp"
	"iter"
	"maps"
	"slices"
)

// masterbeltListAdd returns a new slice: the elements of a, then those of b.
func masterbeltListAdd[T any](a, b []T) []T {
	return append(append(make([]T, 0, len(a)+len(b)), a...), b...)
}

// masterbeltMapAdd returns a new map of the entries of both. Those of b win.
func masterbeltMapAdd[K comparable, V any](a, b map[K]V) map[K]V {
	merged := make(map[K]V, len(a)+len(b))
	maps.Copy(merged, a)
	maps.Copy(merged, b)
	return merged
}

type masterbeltEntry[K comparable, V any] struct {
	key   K
	value V
}

// masterbeltMapOf is a map literal whose keys may repeat. The last value wins.
func masterbeltMapOf[K comparable, V any](entries []masterbeltEntry[K, V]) map[K]V {
	built := make(map[K]V, len(entries))
	for _, entry := range entries {
		built[entry.key] = entry.value
	}
	return built
}

// masterbeltAscending yields the entries of a map by ascending key.
func masterbeltAscending[K cmp.Ordered, V any](entries map[K]V) iter.Seq2[K, V] {
	return masterbeltAscendingFunc(entries, cmp.Compare[K])
}

func masterbeltAscendingFunc[K comparable, V any](entries map[K]V, compare func(a, b K) int) iter.Seq2[K, V] {
	return func(yield func(K, V) bool) {
		for _, key := range slices.SortedFunc(maps.Keys(entries), compare) {
			if !yield(key, entries[key]) {
				return
			}
		}
	}
}

// masterbeltCompareBools puts false first.
func masterbeltCompareBools(a, b bool) int {
	switch {
	case a == b:
		return 0
	case b:
		return -1
	default:
		return 1
	}
}

// masterbeltRange returns the integers from start up to, and without, end.
func masterbeltRange(start, end int) []int {
	numbers := []int{}
	for number := start; number < end; number++ {
		numbers = append(numbers, number)
	}
	return numbers
}

// masterbeltIs reports whether a union holds the member that W wraps.
func masterbeltIs[W any](union any) bool {
	_, ok := union.(W)
	return ok
}

// masterbeltValue returns its argument. It leaves to run time an expression
// that the compiler or go vet would refuse if they could work it out.
func masterbeltValue[T any](value T) T {
	return value
}
