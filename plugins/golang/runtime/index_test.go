package runtime

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// check holds an index of keys to a scan, for the keys and for some others.
func check[K comparable](t *testing.T, layout indexLayout, asInteger func(K) int64, keys, others []K) {
	t.Helper()
	executor := newMemoryExecutor(keys, func(key *K) K { return *key }, asInteger)
	if executor.index.layout != layout {
		t.Errorf("%v: layout %d, want %d", keys, executor.index.layout, layout)
	}
	for _, key := range slices.Concat(keys, others) {
		if got, want := executor.rowOf(key), slices.Index(keys, key); got != want {
			t.Fatalf("%v: %v is in row %d, want %d", keys, key, got, want)
		}
	}
	repeat := noRow
	for row, key := range slices.Backward(keys) {
		if slices.Contains(keys[:row], key) {
			repeat = row
		}
	}
	if executor.index.repeat != repeat {
		t.Errorf("%v: row %d repeats a key, want %d", keys, executor.index.repeat, repeat)
	}
}

// checkIntegers also asks for the neighbours of each key, and for the extremes.
func checkIntegers[K anyInteger](t *testing.T, layout indexLayout, keys ...K) {
	t.Helper()
	var others []K
	for _, extreme := range []int64{math.MinInt64, -1, 0, math.MaxInt64} {
		others = append(others, K(extreme))
	}
	for _, key := range keys {
		others = append(others, key-1, key+1, K(int64(key)+1<<32))
	}
	check(t, layout, integerAsInt64, keys, others)
}

func TestConsecutiveKeys(t *testing.T) {
	checkIntegers[int](t, indexConsecutive)
	checkIntegers(t, indexConsecutive, 7)
	checkIntegers(t, indexConsecutive, -2, -1, 0, 1)
	checkIntegers[int64](t, indexConsecutive, math.MinInt64, math.MinInt64+1)
	checkIntegers[int64](t, indexConsecutive, math.MaxInt64-1, math.MaxInt64)
	checkIntegers[uint64](t, indexConsecutive, math.MaxUint64-1, math.MaxUint64)
}

func TestDenseKeys(t *testing.T) {
	checkIntegers(t, indexDense, 3, 2, 1)
	checkIntegers(t, indexDense, -4, 0, 4)
	checkIntegers(t, indexDense, 1, 2, 2, 3, 1)
	checkIntegers[int64](t, indexDense, math.MaxInt64, math.MaxInt64-3)
	checkIntegers[int64](t, indexDense, math.MinInt64+3, math.MinInt64)
	checkIntegers[uint64](t, indexDense, 1, math.MaxUint64)
	var narrow []int8
	for key := 127; key >= -128; key -= 3 {
		narrow = append(narrow, int8(key))
	}
	checkIntegers(t, indexDense, narrow...)
}

func TestScatteredKeys(t *testing.T) {
	checkIntegers(t, indexHashed, -4, 0, 5)
	checkIntegers(t, indexHashed, 1000, -1000, 1000, 0, -1000)
	checkIntegers[int64](t, indexHashed, math.MaxInt64, math.MinInt64)
	checkIntegers[int64](t, indexHashed, math.MinInt64, 0, math.MaxInt64)
	checkIntegers[uint64](t, indexHashed, math.MaxInt64, math.MaxInt64+1, math.MaxUint64, 0)

	random := rand.New(rand.NewPCG(1, 2))
	for rows := 2; rows < 300; rows++ {
		keys := []int64{-1 << 60}
		for len(keys) < rows {
			keys = append(keys, random.Int64N(1000)<<(rows%50))
		}
		checkIntegers(t, indexHashed, keys...)
	}
}

func TestKeysThatAreNoIntegers(t *testing.T) {
	check(t, indexHashed, nil, []string{"only"}, []string{""})
	check(t, indexHashed, nil, []bool{true, true}, []bool{false})
	check(t, indexHashed, nil, []any{1, "1", nil, true, nil}, []any{0, "", false})

	type composite struct {
		number int
		name   string
	}
	var keys, others []composite
	for i := range 500 {
		keys = append(keys, composite{i % 20, fmt.Sprint(i % 23)})
		others = append(others, composite{i % 23, fmt.Sprint(i % 29)})
	}
	check(t, indexHashed, nil, keys, others)
}

func TestKeysWithOneHashStayApart(t *testing.T) {
	// Some of these codes point near the end of the slots, and the rows wrap.
	for code := range int64(20) {
		index := newKeyIndex(slices.Repeat([]int64{code}, 9), false, func(a, b int) bool { return a == b })
		for _, want := range []int{0, 4, 8, noRow} {
			if got := index.find(code, func(row int) bool { return row == want }); got != want {
				t.Errorf("code %d: row %d, want %d", code, got, want)
			}
		}
	}
}
