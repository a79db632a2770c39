// Walks a JSON document. encoding/json checks the syntax first, so this code
// may take it for granted.

package runtime

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// jsonReader is a position in a valid JSON document. After the first error it
// reads nothing more, and gives zero values.
type jsonReader struct {
	text   []byte
	offset int
	err    error
	// path leads to the value that err is about.
	path string
}

// The kinds of JSON value, by their first byte.
const (
	jsonNull   = 'n'
	jsonBool   = 't'
	jsonNumber = '0'
	jsonString = '"'
	jsonArray  = '['
	jsonObject = '{'
)

func decodeJSON[T any](text []byte, read func(*jsonReader) T) (T, error) {
	var zero T
	text = bytes.TrimPrefix(text, []byte("\ufeff"))
	if !utf8.Valid(text) {
		return zero, errors.New("the text is not UTF-8")
	}
	if !json.Valid(text) {
		return zero, json.Unmarshal(text, new(json.RawMessage))
	}
	in := &jsonReader{text: text}
	value := read(in)
	switch {
	case in.err == nil:
		return value, nil
	case in.path == "":
		return zero, in.err
	default:
		return zero, fmt.Errorf("at $%s: %w", in.path, in.err)
	}
}

func (in *jsonReader) failf(format string, args ...any) {
	if in.err == nil {
		in.err = fmt.Errorf(format, args...)
	}
}

// unexpected fails because of the next value.
func (in *jsonReader) unexpected(wanted string) {
	in.refuse(in.value(), wanted)
}

func (in *jsonReader) refuse(found []byte, wanted string) {
	in.failf("expected %s, found %.60s", wanted, found)
}

// kind moves to the next value or closing bracket, and says what is there.
func (in *jsonReader) kind() byte {
	for ; in.err == nil && in.offset < len(in.text); in.offset++ {
		switch first := in.text[in.offset]; first {
		case ' ', '\t', '\r', '\n', ',', ':':
		case 'f':
			return jsonBool
		case jsonNull, jsonBool, jsonString, jsonArray, jsonObject, ']', '}':
			return first
		default:
			return jsonNumber
		}
	}
	return 0
}

// value passes over the next value, and returns its text.
func (in *jsonReader) value() []byte {
	kind := in.kind()
	start := in.offset
	switch kind {
	case jsonArray, jsonObject:
		for in.offset++; in.more(); {
			in.value()
		}
	case jsonString:
		for in.offset++; in.text[in.offset] != '"'; in.offset++ {
			if in.text[in.offset] == '\\' {
				in.offset++
			}
		}
		in.offset++
	case jsonNull, jsonBool, jsonNumber:
		length := bytes.IndexAny(in.text[start:], ",]} \t\r\n")
		if length < 0 {
			length = len(in.text) - start
		}
		in.offset += length
	}
	return in.text[start:in.offset]
}

// open enters an array or an object.
func (in *jsonReader) open(kind byte, wanted string) bool {
	if in.kind() != kind {
		in.unexpected(wanted)
		return false
	}
	in.offset++
	return true
}

// more reports whether an array or an object goes on, and leaves it if not.
func (in *jsonReader) more() bool {
	kind := in.kind()
	if kind == ']' || kind == '}' {
		in.offset++
		return false
	}
	return kind != 0
}

// unquoted reads a string. The result may be part of the document.
func (in *jsonReader) unquoted() []byte {
	if in.kind() != jsonString {
		in.unexpected("a string")
		return nil
	}
	quoted := in.value()
	if bytes.IndexByte(quoted, '\\') < 0 {
		return quoted[1 : len(quoted)-1]
	}
	var text string
	if err := json.Unmarshal(quoted, &text); err != nil || hasLoneSurrogate(quoted) {
		in.refuse(quoted, "Unicode text")
	}
	return []byte(text)
}

// hasLoneSurrogate finds the escapes that encoding/json would replace.
func hasLoneSurrogate(quoted []byte) bool {
	lowIsDue := false
	for i := 0; i < len(quoted); i++ {
		var unit uint64
		if quoted[i] == '\\' {
			if i++; quoted[i] == 'u' {
				unit, _ = strconv.ParseUint(string(quoted[i+1:i+5]), 16, 16)
				i += 4
			}
		}
		if isLow := unit&0xFC00 == 0xDC00; isLow != lowIsDue {
			return true
		}
		lowIsDue = unit&0xFC00 == 0xD800
	}
	return false
}

// fields reads an object that has each of names once, though it may lack those
// marked with a final "?". The loop's body reads the value of the name that it
// is given. Other keys are passed over.
func (in *jsonReader) fields(names ...string) iter.Seq[string] {
	return func(yield func(string) bool) {
		if !in.open(jsonObject, "an object") {
			return
		}
		var usual [64]bool
		seen := append(usual[:0], make([]bool, len(names))...)
		for in.more() {
			key := in.unquoted()
			index := slices.IndexFunc(names, func(name string) bool {
				return strings.TrimSuffix(name, "?") == string(key)
			})
			switch {
			case index < 0:
				in.value()
			case seen[index]:
				in.failf("%q appears twice", key)
			default:
				seen[index] = true
				name := strings.TrimSuffix(names[index], "?")
				if !yield(name) {
					return
				}
				if in.err != nil {
					in.path = "." + name + in.path
				}
			}
		}
		for i, name := range names {
			if !seen[i] && !strings.HasSuffix(name, "?") {
				in.failf("%q is missing", name)
			}
		}
	}
}

// hasFields reports whether the next value is an object with just those keys.
func (in *jsonReader) hasFields(names ...string) bool {
	ahead := *in
	count := 0
	for ahead.open(jsonObject, "an object"); ahead.more(); count++ {
		if !slices.Contains(names, string(ahead.unquoted())) {
			return false
		}
		ahead.value()
	}
	return ahead.err == nil && count == len(names)
}
