// Package example lists the built-in scenarios, and saves them with the files that they read.
package example

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/ndnemu/ndnemu/examples"
	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/base/wholefile"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
)

const scenarioSuffix = ".yaml"

// File is one built-in file.
type File struct {
	Name string
	Text []byte
}

// Example is a built-in scenario with the files that it names.
type Example struct {
	Scenario File
	Inputs   []File
}

// All lists the examples by name.
func All() ([]Example, error) {
	entries, err := fs.ReadDir(examples.Files(), ".")
	if err != nil {
		return nil, err
	}
	var all []Example
	var inputs []File
	for _, entry := range entries {
		file := File{Name: entry.Name()}
		if file.Text, err = fs.ReadFile(examples.Files(), file.Name); err != nil {
			return nil, err
		}
		if strings.HasSuffix(file.Name, scenarioSuffix) {
			all = append(all, Example{Scenario: file})
		} else {
			inputs = append(inputs, file)
		}
	}
	for i := range all {
		for _, input := range inputs {
			if bytes.Contains(all[i].Scenario.Text, []byte(input.Name)) {
				all[i].Inputs = append(all[i].Inputs, input)
			}
		}
	}
	return all, nil
}

// Name is that of its scenario file, without the suffix.
func (e Example) Name() string { return strings.TrimSuffix(e.Scenario.Name, scenarioSuffix) }

// Summary is the first sentence of the opening comment, up to the title of any paper that it cites.
func (e Example) Summary() string {
	var words []string
	for line := range strings.Lines(string(e.Scenario.Text)) {
		comment, isComment := strings.CutPrefix(line, "#")
		if !isComment {
			break
		}
		words = append(words, strings.Fields(comment)...)
	}
	return regexp.MustCompile(`(\. |\.$|: |, "| of ").*`).ReplaceAllString(strings.Join(words, " "), "")
}

// Choose gives the one that is named, or all. It also takes a name as the docs write it, such as
// examples/grid30.yaml.
func Choose(args []string) ([]Example, error) {
	all, err := All()
	if err != nil || len(args) == 0 {
		return all, err
	}
	wanted := strings.TrimSuffix(filepath.Base(args[0]), scenarioSuffix)
	var names []string
	for _, e := range all {
		if e.Name() == wanted {
			return []Example{e}, nil
		}
		names = append(names, e.Name())
	}
	remedy := "choose one of " + strings.Join(names, ", ")
	if guess := scenario.DidYouMean(wanted, slices.Values(names)); guess != "" {
		remedy = guess + " Or " + remedy
	}
	return nil, badinput.At("", 0, remedy, "%q is no example", args[0])
}

// Save writes examples into a folder. It writes nothing if it would replace a file that the user has edited.
func Save(dir string, chosen []Example) error {
	const remedy = "choose another --out"
	var files []File
	for _, e := range chosen {
		files = append(append(files, e.Scenario), e.Inputs...)
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return badinput.At("--out", 0, remedy, "%q cannot be made: %v", dir, errors.Unwrap(err))
	}
	missing := map[string][]byte{}
	for _, file := range files {
		path := filepath.Join(dir, file.Name)
		if _, err := os.Lstat(path); err != nil {
			missing[path] = file.Text
		} else if text, _ := os.ReadFile(path); !bytes.Equal(text, file.Text) {
			return badinput.At(path, 0, "remove it, or "+remedy, "exists and differs from the example")
		}
	}
	for path, text := range missing {
		if err := wholefile.ReplaceQuickly(path, text); err != nil {
			return err
		}
	}
	return nil
}
