// The manifest, as spec/conformance.md defines it.

package main

import "encoding/json"

type manifest struct {
	Protocol int
	Root     string
	Results  string
	Cases    []testCase
}

type testCase struct {
	ID        string
	Options   map[string]any
	Directory string
	Files     []string
	JSON      string
	SQLite    string
	Probes    []probe
	Queries   []query
	Refused   []struct{ Name, JSON string }
}

type probe struct {
	Name    string
	Effects struct{ Cancellable, Failable bool }
	Dataset string
}

type chain struct {
	Master string
	Stages []stage
}

type query struct {
	chain
	Name      string
	Terminal  string
	Key       []value
	Columns   []field
	Cancelled bool
}

type stage struct {
	Stage      string
	Predicate  predicate
	Field      field
	Descending bool
	Count      json.Number
	Name       string
	Arguments  []value
	Reference  string
	Right      chain
}

type predicate struct {
	Op       string
	Field    field
	Values   []value
	Operands []predicate
}

type field struct {
	Name     string
	Readonly bool
	Side     string
	Relation string
}

type value struct {
	Type struct {
		Kind   string
		Name   string
		Public bool
	}
	Value   any
	Variant string
}
