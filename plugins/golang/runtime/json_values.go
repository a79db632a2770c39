// Turns JSON values into Go values, without ever rounding.

package runtime

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

func decodeNull(in *jsonReader) any {
	if text := in.value(); string(text) != "null" {
		in.refuse(text, "null")
	}
	return nil
}

func decodeBool(in *jsonReader) bool {
	text := in.value()
	if string(text) != "true" && string(text) != "false" {
		in.refuse(text, "true or false")
	}
	return string(text) == "true"
}

// decodeInteger also takes digits in quotes, which is how large ones travel.
func decodeInteger[T anyInteger](in *jsonReader) T {
	text := in.value()
	value, ok := parseInteger[T](strings.Trim(string(text), `"`))
	if !ok {
		in.refuse(text, fmt.Sprintf("a value of %T", value))
	}
	return value
}

func parseInteger[T anyInteger](digits string) (T, bool) {
	if strings.HasPrefix(digits, "-") {
		wide, err := strconv.ParseInt(digits, 10, 64)
		value, fits := narrowInteger[T](wide)
		return value, err == nil && fits
	}
	wide, err := strconv.ParseUint(digits, 10, 64)
	value, fits := narrowInteger[T](wide)
	return value, err == nil && fits
}

func decodeEnum[T anyEnum](in *jsonReader) T {
	value := decodeInteger[T](in)
	if !value.isVariant() {
		in.failf("expected a variant of %T, found %d", value, value)
	}
	return value
}

func decodeFloat(in *jsonReader) float64 {
	text := in.value()
	value, err := strconv.ParseFloat(string(text), 64)
	if err != nil {
		in.refuse(text, "a value of float64")
	}
	return value
}

func decodeString(in *jsonReader) string {
	return string(in.unquoted())
}

func listDecoder[T any](item func(*jsonReader) T) func(*jsonReader) []T {
	return func(in *jsonReader) []T {
		items := []T{}
		for in.open(jsonArray, "an array"); in.more(); {
			items = append(items, item(in))
			if in.err != nil {
				in.path = fmt.Sprintf("[%d]%s", len(items)-1, in.path)
			}
		}
		return items
	}
}

// mapDecoder takes the kinds of value, other than strings, that a key may be.
func mapDecoder[K comparable, V any](key func(*jsonReader) K, value func(*jsonReader) V, keyKinds ...byte) func(*jsonReader) map[K]V {
	return func(in *jsonReader) map[K]V {
		entries := map[K]V{}
		for in.open(jsonObject, "an object"); in.more(); {
			quoted := in.value()
			parsed := decodeKey(in, quoted, key, keyKinds)
			if _, seen := entries[parsed]; seen {
				in.failf("%s appears twice", quoted)
			}
			entries[parsed] = value(in)
			if in.err != nil {
				in.path = fmt.Sprintf("[%s]%s", quoted, in.path)
			}
		}
		return entries
	}
}

func decodeKey[K any](in *jsonReader, quoted []byte, key func(*jsonReader) K, kinds []byte) K {
	inner := &jsonReader{text: quoted}
	if bare := quoted[1 : len(quoted)-1]; slices.Contains(kinds, spelledKind(string(bare))) {
		inner.text = bare
	}
	parsed := key(inner)
	if inner.err != nil {
		in.failf("in the key: %w", inner.err)
	}
	return parsed
}

func spelledKind(key string) byte {
	switch digits := strings.TrimPrefix(key, "-"); {
	case key == "null":
		return jsonNull
	case key == "true" || key == "false":
		return jsonBool
	case digits != "" && strings.Trim(digits, "0123456789") == "":
		return jsonNumber
	default:
		return jsonString
	}
}

// decodeUnstorable stands for a type that no export can hold.
func decodeUnstorable[T any](in *jsonReader) (value T) {
	in.failf("%T cannot be stored", value)
	return value
}
