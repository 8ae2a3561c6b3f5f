package cli

import (
	"bytes"
	"io/fs"
	"regexp"
	"strings"

	"github.com/ndnemu/ndnemu/examples"
)

const scenarioSuffix = ".yaml"

type exampleFile struct {
	name string
	text []byte
}

// example is a built-in scenario with the files that it names.
type example struct {
	scenario exampleFile
	inputs   []exampleFile
}

func loadExamples() ([]example, error) {
	entries, err := fs.ReadDir(examples.Files(), ".")
	if err != nil {
		return nil, err
	}
	var all []example
	var inputs []exampleFile
	for _, entry := range entries {
		file := exampleFile{name: entry.Name()}
		if file.text, err = fs.ReadFile(examples.Files(), file.name); err != nil {
			return nil, err
		}
		if strings.HasSuffix(file.name, scenarioSuffix) {
			all = append(all, example{scenario: file})
		} else {
			inputs = append(inputs, file)
		}
	}
	for i := range all {
		for _, input := range inputs {
			if bytes.Contains(all[i].scenario.text, []byte(input.name)) {
				all[i].inputs = append(all[i].inputs, input)
			}
		}
	}
	return all, nil
}

func (e example) name() string { return strings.TrimSuffix(e.scenario.name, scenarioSuffix) }

// summary is the first sentence of the opening comment, up to the title of any paper that it cites.
func (e example) summary() string {
	var words []string
	for line := range strings.Lines(string(e.scenario.text)) {
		comment, isComment := strings.CutPrefix(line, "#")
		if !isComment {
			break
		}
		words = append(words, strings.Fields(comment)...)
	}
	return regexp.MustCompile(`(\. |\.$|: |, "| of ").*`).ReplaceAllString(strings.Join(words, " "), "")
}
