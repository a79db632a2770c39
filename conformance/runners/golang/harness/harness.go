// Package harness runs the drivers of the cases, and writes their answers.
package harness

import (
	"context"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"reflect"
	"runtime/debug"
)

// Results is the file that the answers go to.
type Results struct {
	file *os.File
}

// Create starts the results.
func Create(path string) *Results {
	file, err := os.Create(path)
	if err != nil {
		log.Fatal(err)
	}
	return &Results{file: file}
}

// Close ends the results.
func (r *Results) Close() {
	if err := r.file.Close(); err != nil {
		log.Fatal(err)
	}
}

func (r *Results) write(line map[string]any) {
	text, err := json.Marshal(line)
	if err != nil {
		r.Fail(line["case"].(string), fmt.Sprintf("%s: %v", line["item"], err))
		return
	}
	if _, err := r.file.Write(append(text, '\n')); err != nil {
		log.Fatal(err)
	}
}

// Fail reports a case that did not compile, lint or load.
func (r *Results) Fail(id, reason string) {
	r.write(map[string]any{"case": id, "error": reason})
}

// Run runs one case. A panic fails the whole case, so that it cannot pass for
// an error that an item is expected to return.
func (r *Results) Run(id string, driver func(context.Context, *Case) error) {
	defer func() {
		if reason := recover(); reason != nil {
			r.Fail(id, fmt.Sprintf("panic: %v\n%s", reason, debug.Stack()))
		}
	}()
	if err := driver(context.Background(), &Case{id: id, results: r}); err != nil {
		r.Fail(id, err.Error())
		return
	}
	r.write(map[string]any{"case": id})
}

// Case takes the answers of one case.
type Case struct {
	id      string
	results *Results
}

// Item reports what a probe or a query gives.
func (c *Case) Item(name string, answer func() (any, error)) {
	if value, err := answer(); err != nil {
		c.results.write(map[string]any{"case": c.id, "item": name, "error": err.Error()})
	} else {
		c.results.write(map[string]any{"case": c.id, "item": name, "value": plain(value)})
	}
}

// Skip reports a document that there is no loader for.
func (c *Case) Skip(name string) {
	c.results.write(map[string]any{"case": c.id, "item": name, "skipped": true})
}

// Refuse reports whether the loader accepts a document.
func Refuse[D any](c *Case, name, path string, load func([]byte) (D, error)) {
	text, err := os.ReadFile(path)
	if err != nil {
		panic(err)
	}
	c.Item(name, func() (any, error) {
		_, err := load(text)
		return "accepted", err
	})
}

// Load gives a file to a loader.
func Load[D any](path string, load func([]byte) (D, error)) (data D, err error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return data, err
	}
	return load(text)
}

// Cancelled returns a context that is over.
func Cancelled(ctx context.Context) context.Context {
	ctx, cancel := context.WithCancel(ctx)
	cancel()
	return ctx
}

// plain takes values out of their unions' wrappers, and spells integers.
func plain(value any) any {
	if items, ok := value.([]any); ok {
		for i, item := range items {
			items[i] = plain(item)
		}
		return items
	}
	switch reflected := reflect.ValueOf(value); {
	case reflected.Kind() == reflect.Struct:
		return plain(reflected.FieldByName("Value").Interface())
	case reflected.CanInt(), reflected.CanUint():
		return fmt.Sprintf("%d", value)
	default:
		return value
	}
}
