// Command golang is the conformance runner of the Go target.
//
// It makes the cases one Go module, checks them with gofmt and go vet, and
// builds and runs one program that drives them all.
package main

import (
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

const module = "masterbelt/conformance"

//go:embed go.mod go.sum harness sqlite
var support embed.FS

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: golang MANIFEST")
	}
	if err := run(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

// workspace is the module that the cases are built in.
type workspace struct {
	manifest
	// faults has what is wrong with a case, by id.
	faults map[string]string
}

func run(manifestPath string) error {
	text, err := os.ReadFile(manifestPath)
	if err != nil {
		return err
	}
	w := workspace{faults: map[string]string{}}
	if err := json.Unmarshal(text, &w.manifest); err != nil {
		return err
	}
	if w.Protocol != 1 {
		return fmt.Errorf("protocol %d is not known", w.Protocol)
	}
	if err := os.CopyFS(w.Root, support); err != nil {
		return err
	}
	for _, step := range []func() error{w.lint, w.build, w.execute} {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

func (w workspace) command(name string, arguments ...string) (string, error) {
	command := exec.Command(name, arguments...)
	command.Dir = w.Root
	command.Env = append(os.Environ(), "GOWORK=off")
	output, err := command.CombinedOutput()
	return string(output), err
}

func (w workspace) write(path, text string) error {
	path = filepath.Join(w.Root, path)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return os.WriteFile(path, []byte(text), 0o666)
}

func (w workspace) lint() error {
	var packages []string
	for _, c := range w.Cases {
		if len(c.Files) > 0 {
			packages = append(packages, "./"+c.ID)
		}
	}
	if len(packages) == 0 {
		return nil
	}
	if output, err := w.command("gofmt", append([]string{"-l"}, packages...)...); output != "" || err != nil {
		if !w.blame("gofmt", output) {
			return fmt.Errorf("gofmt: %v\n%s", err, output)
		}
		for id := range w.faults {
			// Its exit status only repeats that there is a difference.
			difference, _ := w.command("gofmt", "-d", id)
			w.faults[id] += difference
		}
	}
	output, err := w.command("go", append([]string{"vet", "-trimpath"}, packages...)...)
	if err != nil && !w.blame("go vet", output) {
		return fmt.Errorf("go vet: %w\n%s", err, output)
	}
	return nil
}

var fileOfCase = regexp.MustCompile(`([a-z0-9]+)[/\\](?:driver[/\\])?[^/\\\s]+\.go\b`)

// blame gives each line of a tool's output to the case that it names, and
// reports whether there was one.
func (w workspace) blame(tool, output string) bool {
	known := map[string]bool{}
	for _, c := range w.Cases {
		known[c.ID] = true
	}
	blamed := false
	for line := range strings.Lines(output) {
		if match := fileOfCase.FindStringSubmatch(line); match != nil && known[match[1]] {
			w.faults[match[1]] += tool + ": " + line
			blamed = true
		}
	}
	return blamed
}

// build compiles the cases together, and again without those that do not compile.
func (w workspace) build() error {
	for {
		var imports, calls strings.Builder
		for _, c := range w.Cases {
			if w.faults[c.ID] != "" {
				fmt.Fprintf(&calls, "results.Fail(%q, %q)\n", c.ID, w.faults[c.ID])
				continue
			}
			if err := w.write(c.ID+"/driver/driver.go", c.driver()); err != nil {
				return err
			}
			fmt.Fprintf(&imports, "import _%s %q\n", c.ID, module+"/"+c.ID+"/driver")
			fmt.Fprintf(&calls, "results.Run(%q, _%s.Run)\n", c.ID, c.ID)
		}
		const program = "package main\nimport %q\n%sfunc main() {\nresults := harness.Create(%q)\n%sresults.Close()\n}\n"
		if err := w.write("main.go", fmt.Sprintf(program, module+"/harness", &imports, w.Results, &calls)); err != nil {
			return err
		}
		// The cases run for a moment each, so optimising them would only cost time.
		output, err := w.command("go", "build", "-trimpath", "-buildvcs=false", "-gcflags="+module+"/...=-N -l -dwarf=false", "-ldflags=-w", "-o", "all.exe", ".")
		if err == nil {
			return nil
		}
		before := len(w.faults)
		if w.blame("go build", output); len(w.faults) == before {
			return errors.New(output)
		}
	}
}

func (w workspace) execute() error {
	if output, err := w.command(filepath.Join(w.Root, "all.exe")); err != nil {
		return fmt.Errorf("the cases stopped: %w\n%s", err, output)
	}
	return nil
}
