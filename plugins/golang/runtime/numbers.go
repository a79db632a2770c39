// The integer types that both storages read.

package runtime

type anyInteger interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64
}

// anyEnum is an enum that is stored in a master.
type anyEnum interface {
	anyInteger
	isVariant() bool
}

// narrowInteger converts value, and reports whether T can hold it.
func narrowInteger[T, S anyInteger](value S) (T, bool) {
	narrowed := T(value)
	return narrowed, S(narrowed) == value && (narrowed < 0) == (value < 0)
}
