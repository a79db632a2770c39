//go:build wasip1

// Passes JSON in and out through Extism's kernel, as the InputJSON and OutputJSON of its PDK do.

package main

import "encoding/json"

//go:wasmimport extism:host/env input_length
func inputLength() uint64

//go:wasmimport extism:host/env input_load_u8
func inputByte(offset uint64) uint32

//go:wasmimport extism:host/env alloc
func allocate(length uint64) uint64

//go:wasmimport extism:host/env store_u8
func storeByte(offset uint64, value uint32)

//go:wasmimport extism:host/env output_set
func setOutput(offset, length uint64)

// input decodes the arguments of the call in progress.
func input(arguments any) {
	text := make([]byte, inputLength())
	for index := range text {
		text[index] = byte(inputByte(uint64(index)))
	}
	if err := json.Unmarshal(text, arguments); err != nil {
		panic(err)
	}
}

// output sets the result of the call in progress, and gives what the export must return.
func output(result any) int32 {
	setOutput(share(result))
	return 0
}

// share puts a value's JSON where the host can read it.
func share(value any) (offset, length uint64) {
	text, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	offset = allocate(uint64(len(text)))
	for index, next := range text {
		storeByte(offset+uint64(index), uint32(next))
	}
	return offset, uint64(len(text))
}
