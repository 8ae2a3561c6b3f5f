package scenario

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/unicode/norm"
)

// MaxReply bounds a line that a stepped run is sent.
const MaxReply = maxFileSize

const replyRemedy = `send one line of JSON, such as {"events": []}`

// readReply reads a line of JSON. The YAML reader could, but would take longer than most steps.
func readReply(line []byte) (*node, error) {
	if len(line) > MaxReply {
		return nil, origin{}.errorf("send fewer events at a time", "the line passes the limit of 1 MiB")
	}
	decoder := json.NewDecoder(bytes.NewReader(line))
	decoder.UseNumber()
	reply, err := readJSON(decoder, 0)
	if errors.Is(err, io.EOF) {
		err = errors.New("it ends too soon")
	} else if err == nil && len(bytes.TrimSpace(line[decoder.InputOffset():])) > 0 {
		err = errors.New("more follows its end")
	}
	switch {
	case err != nil:
		return nil, origin{}.errorf(replyRemedy, "the line cannot be read: %v", err)
	case !reply.is(mapping):
		return nil, origin{}.errorf(replyRemedy, "a reply cannot be %s", reply.describe())
	}
	for _, e := range reply.entries {
		if e.key != eventsKey {
			return nil, origin{}.errorf(replyRemedy, "unknown key %s", quote(e.key))
		}
	}
	return reply, nil
}

func readJSON(decoder *json.Decoder, depth int) (*node, error) {
	token, err := decoder.Token()
	switch token := token.(type) {
	case nil:
		return &node{}, err
	case string:
		// The saved scenario will be read like any file, which composes accents.
		return textNode(norm.NFC.String(token)), nil
	case json.Delim:
		if token == '{' {
			return readMembers(decoder, &node{kind: mapping}, depth+1)
		}
		return readMembers(decoder, &node{kind: list}, depth+1)
	default:
		return &node{kind: scalar, text: fmt.Sprint(token)}, nil
	}
}

func readMembers(decoder *json.Decoder, whole *node, depth int) (_ *node, err error) {
	if depth > maxNesting {
		return nil, fmt.Errorf("values are nested past the limit of %d levels", maxNesting)
	}
	for decoder.More() {
		key := &node{}
		if whole.kind == mapping {
			switch key, err = readJSON(decoder, depth); {
			case err != nil:
				return nil, err
			case whole.index(key.text) >= 0:
				return nil, fmt.Errorf("the key %s is given twice", quote(key.text))
			case len(whole.entries) >= maxKeys:
				return nil, fmt.Errorf("an object passes the limit of %d keys", maxKeys)
			}
		}
		value, err := readJSON(decoder, depth)
		if err != nil {
			return nil, err
		}
		whole.add(key.text, value, origin{})
	}
	_, err = decoder.Token()
	return whole, err
}
