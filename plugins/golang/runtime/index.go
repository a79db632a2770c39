// Finds rows by primary key.

package runtime

import (
	"math"
	"math/bits"
	"slices"
)

// keyIndex leads from the code of a key to the first row that has the key. The
// code of an integer is the integer, and that of any other key is a hash.
//
// In a large table a lookup mostly waits for memory, so the index is small, is
// read in one place at most, and has no pointers for the collector to follow.
type keyIndex struct {
	layout indexLayout
	rows   int
	lowest int64
	// A slot is empty, or has one more than a row's number in the bits of
	// rowMask. When hashed, its other bits are those of the key's hash.
	slots   []uint32
	rowMask uint32
	// repeat is the first row that has an earlier one's key, or noRow.
	repeat int
}

type indexLayout int

const (
	// The keys count up from lowest in the order of the rows, and need no slots.
	indexConsecutive indexLayout = iota
	// Each integer from lowest to the highest key has a slot.
	indexDense
	// A key has the first free slot from where its hash points.
	indexHashed
)

const noRow = -1

// indexSlotsPerRow is the size of a hashed index, and the limit of a dense one.
const indexSlotsPerRow = 3

// newKeyIndex takes the code of each row's key.
func newKeyIndex(codes []int64, areIntegers bool, haveOneKey func(a, b int) bool) keyIndex {
	if uint64(len(codes)) > math.MaxUint32 {
		panic("masterbelt: a master has too many records")
	}
	index := keyIndex{rows: len(codes), repeat: noRow}
	if len(codes) == 0 {
		return index
	}
	index.lowest = slices.Min(codes)
	switch span := uint64(slices.Max(codes) - index.lowest); {
	case areIntegers && areConsecutive(codes, index.lowest):
		return index
	case areIntegers && span < uint64(len(codes))*indexSlotsPerRow:
		index.layout, index.slots = indexDense, make([]uint32, span+1)
	default:
		index.layout, index.slots = indexHashed, make([]uint32, len(codes)*indexSlotsPerRow)
		index.rowMask = 1<<bits.Len(uint(len(codes))) - 1
	}
	for row, code := range codes {
		if index.find(code, func(earlier int) bool { return haveOneKey(earlier, row) }) == noRow {
			index.add(code, row)
		} else if index.repeat == noRow {
			index.repeat = row
		}
	}
	return index
}

func areConsecutive(codes []int64, first int64) bool {
	for row, code := range codes {
		if code-first != int64(row) {
			return false
		}
	}
	return true
}

func (index *keyIndex) add(code int64, row int) {
	if index.layout == indexDense {
		index.slots[code-index.lowest] = uint32(row + 1)
		return
	}
	slot, tag := index.hash(code)
	for index.slots[slot] != 0 {
		slot = index.after(slot)
	}
	index.slots[slot] = tag | uint32(row+1)
}

// find returns a row or noRow. It asks hasKey where the code is not proof.
func (index *keyIndex) find(code int64, hasKey func(row int) bool) int {
	switch offset := uint64(code - index.lowest); {
	case index.layout == indexConsecutive && offset < uint64(index.rows):
		return int(offset)
	case index.layout == indexDense && offset < uint64(len(index.slots)):
		return int(index.slots[offset]) - 1
	case index.layout == indexHashed:
		for slot, tag := index.hash(code); index.slots[slot] != 0; slot = index.after(slot) {
			if rest := index.slots[slot] ^ tag; rest <= index.rowMask && hasKey(int(rest-1)) {
				return int(rest - 1)
			}
		}
	}
	return noRow
}

// hash mixes a code as SplitMix64 does, since keys often come in patterns.
func (index *keyIndex) hash(code int64) (slot int, tag uint32) {
	mixed := uint64(code)
	mixed = (mixed ^ mixed>>30) * 0xbf58476d1ce4e5b9
	mixed = (mixed ^ mixed>>27) * 0x94d049bb133111eb
	scaled, _ := bits.Mul64(mixed, uint64(len(index.slots)))
	return int(scaled), uint32(mixed) &^ index.rowMask
}

func (index *keyIndex) after(slot int) int {
	if slot+1 == len(index.slots) {
		return 0
	}
	return slot + 1
}
