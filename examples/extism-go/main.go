//go:build wasip1

// A target that writes a data dictionary: each master's fields, with their doc comments.
package main

import (
	"slices"
	"strings"
)

const undocumented = "dictionary.undocumented"

type object = map[string]any

// The parts of the contract's `program` that this plugin reads.
type program struct {
	Masters []struct {
		Header struct {
			Docs []string `json:"docs"`
			Span any      `json:"span"`
		} `json:"header"`
		Path   string `json:"path"`
		Record int    `json:"record"`
		Key    []int  `json:"key"`
	} `json:"masters"`
	Products []struct {
		Fields []struct {
			Name string   `json:"name"`
			Docs []string `json:"docs"`
		} `json:"fields"`
	} `json:"products"`
}

//go:wasmimport extism:host/user report
func report(diagnostic uint64)

//go:wasmexport masterbelt_0_1_0_describe
func describe() int32 {
	return output(object{
		"kind":    "dictionary",
		"version": "1.0.0",
		"summary": "Lists the masters and their fields",
		// It prints neither types nor code, so none of these is in its way.
		"features": strings.Fields(`float enums nullable unions lists maps products generics functions methods
			function-values match effects masters references projections scopes`),
		"codes": []object{{"code": undocumented, "severity": "warning", "arguments": []string{"master"}}},
		"catalogs": []object{
			{"locale": "en", "messages": [][2]string{{undocumented, "master `{master}` has no doc comment"}}},
			{"locale": "ja", "messages": [][2]string{{undocumented, "マスター `{master}` にドキュメントコメントがありません"}}},
		},
	})
}

//go:wasmexport masterbelt_0_1_0_generate
func generate() int32 {
	var arguments struct {
		Program program `json:"program"`
	}
	input(&arguments)

	var page strings.Builder
	for _, master := range arguments.Program.Masters {
		if len(master.Header.Docs) == 0 {
			diagnostic, _ := share(object{
				"code":      undocumented,
				"severity":  "warning",
				"arguments": [][2]string{{"master", master.Path}},
				"location":  object{"source": master.Header.Span},
			})
			report(diagnostic)
		}
		page.WriteString(entry(master.Path, master.Header.Docs))
		for index, field := range arguments.Program.Products[master.Record].Fields {
			name := "  " + field.Name
			if slices.Contains(master.Key, index) {
				name += " (key)"
			}
			page.WriteString(entry(name, field.Docs))
		}
	}
	// encoding/json writes a []byte in base64, as the contract wants a list<u8>.
	return output(object{"ok": []object{{"path": "dictionary.txt", "content": []byte(page.String())}}})
}

func entry(name string, docs []string) string {
	if len(docs) == 0 {
		return name + "\n"
	}
	return name + ": " + strings.Join(strings.Fields(strings.Join(docs, " ")), " ") + "\n"
}

func main() {}
