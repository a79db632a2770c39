// The built-in methods. The target supports those that have a function here:
// string.startsWith is masterbeltStringStartsWith, and takes the receiver first.
// Start the name of any other function with masterbelt_, and import only what
// IMPORTS in src/file.rs lists.

package runtime

import (
	"strings"
)

func masterbeltStringStartsWith(text, prefix string) bool {
	return strings.HasPrefix(text, prefix)
}

func masterbeltStringEndsWith(text, suffix string) bool {
	return strings.HasSuffix(text, suffix)
}

func masterbeltStringContains(text, part string) bool {
	return strings.Contains(text, part)
}

// masterbeltStringSplit keeps empty pieces. An empty separator gives the code points.
func masterbeltStringSplit(text, separator string) []string {
	return strings.Split(text, separator)
}

// masterbeltStringTrim drops Unicode's White_Space from both ends.
func masterbeltStringTrim(text string) string {
	return strings.TrimSpace(text)
}

// masterbeltStringSlice counts code points, and clamps both bounds to the text.
func masterbeltStringSlice(text string, start, end int) string {
	if end <= start {
		return ""
	}
	return text[masterbelt_offset(text, start):masterbelt_offset(text, end)]
}

// masterbelt_offset returns how many bytes the first count code points take.
func masterbelt_offset(text string, count int) int {
	for offset := range text {
		if count <= 0 {
			return offset
		}
		count--
	}
	return len(text)
}
