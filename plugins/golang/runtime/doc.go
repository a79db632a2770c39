// Package runtime is the fixed part of a generated package.
//
// The plugin copies everything below the imports of each other file into the
// files that it generates. This file is not copied: it only lets Go compile
// and vet them as one package.
package runtime

// MasterData stands in for the struct that each project gets.
type MasterData struct{}
