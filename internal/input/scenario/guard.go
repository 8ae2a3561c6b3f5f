package scenario

import (
	"strings"

	"github.com/goccy/go-yaml/token"
)

const sizeRemedy = "move a large graph to a topology file, and pick routers with selectors instead of lists"

const conflictMark = "<<<<<<<"

// checkSize bounds what the lexer will allocate.
func checkSize(start origin, text string) error {
	if len(text) > maxFileSize {
		return start.errorf(sizeRemedy, "the scenario passes the limit of 1 MiB")
	}
	if offset := strings.Index(text, conflictMark); offset >= 0 {
		// The lexer also takes quadratic time over a run of these.
		start.line += min(start.line, 1) * strings.Count(text[:offset], "\n")
		return start.errorf("resolve the conflict and remove its marks", "<<<<<<< marks a merge conflict")
	}
	if countMarks(text) > maxMarks {
		return start.errorf(sizeRemedy, "the scenario passes the limit of %d line ends, brackets, commas and other YAML marks", maxMarks)
	}
	return nil
}

func countMarks(text string) (marks int) {
	for i := range len(text) {
		if strings.IndexByte("[]{},:-?&*!#|>'\"%@`\n", text[i]) >= 0 {
			marks++
		}
	}
	return marks
}

// level is a list or mapping that is open at some token.
type level struct {
	column    int // of its keys or dashes; 0 for one in brackets
	isList    bool
	keys      int
	keyLength int // of the key whose value is being read
	hasValue  bool
	colons    int // in the current item between brackets, where each opens a mapping
}

// shape follows the nesting of a text from its tokens.
type shape struct {
	open    []level
	empty   int
	anchors int // tokens of anchors and aliases in a row, two for each
}

// checkShape refuses what the parser would take quadratic time or memory over: it recurses for each
// level and each key, copies the path of keys for each value, and shifts all tokens for each empty one.
func (r *reader) checkShape(tokens token.Tokens) error {
	var s shape
	previous := &token.Token{Position: &token.Position{}}
	for _, t := range tokens {
		if t.Type == token.CommentType {
			continue
		}
		s.step(t, previous)
		previous = t
		pathLength, depth := 0, s.anchors/2
		for _, open := range s.open {
			pathLength += open.keyLength
			depth += max(1, open.colons)
		}
		switch {
		case t.Type == token.InvalidType:
			return nil // for the parser to report, which it does before all else
		case t.Type == token.TagType:
			return r.at(t).errorf("remove it, or put the value in quotes", "the YAML tag %s means nothing in a scenario", quote(t.Value))
		case depth > maxNesting:
			return r.at(t).errorf("check the brackets and the indentation", "values are nested past the limit of %d levels", maxNesting)
		case len(s.open) > 0 && s.top().keys > maxKeys:
			return r.at(t).errorf("check that this is a scenario file", "a mapping passes the limit of %d keys", maxKeys)
		case pathLength > maxPathLength:
			return r.at(t).errorf("shorten the keys", "the keys that lead here pass the limit of %d bytes", maxPathLength)
		case s.empty > maxEmpty:
			return r.at(t).errorf("remove them", "keys and items without a value pass the limit of %d", maxEmpty)
		}
	}
	return nil
}

func (s *shape) top() *level { return &s.open[len(s.open)-1] }

func (s *shape) inBrackets() bool { return len(s.open) > 0 && s.top().column == 0 }

func isAnchorMark(t *token.Token) bool {
	return t.Type == token.AnchorType || t.Type == token.AliasType
}

func (s *shape) step(t, previous *token.Token) {
	if s.anchors++; !isAnchorMark(t) && !isAnchorMark(previous) {
		s.anchors = 0
	}
	switch t.Type {
	case token.SequenceStartType, token.MappingStartType:
		s.markValue()
		s.open = append(s.open, level{isList: t.Type == token.SequenceStartType})
	case token.CollectEntryType:
		s.endBracketedItem(previous)
	case token.SequenceEndType, token.MappingEndType:
		if s.endBracketedItem(previous); s.inBrackets() {
			s.open = s.open[:len(s.open)-1]
		}
	case token.SequenceEntryType:
		s.enter(t.Position.Column, true)
	case token.MappingKeyType:
		s.empty++ // an explicit key may stand without a value, and no scenario needs many
		s.enter(t.Position.Column, false)
	case token.MappingValueType:
		if s.inBrackets() {
			s.top().colons++
		} else {
			s.enter(previous.Position.Column, false)
		}
		top := s.top()
		top.keyLength, top.hasValue = len(previous.Value), false
		if !top.isList {
			top.keys++
		}
	default:
		isKey := t.NextType() == token.MappingValueType
		if !isKey && t.Type != token.AnchorType && previous.Type != token.AnchorType {
			s.markValue()
		}
	}
}

func (s *shape) markValue() {
	if len(s.open) > 0 && (s.top().isList || s.top().keyLength > 0) {
		s.top().hasValue = true
	}
}

func (s *shape) endBracketedItem(previous *token.Token) {
	for len(s.open) > 0 && !s.inBrackets() {
		s.open = s.open[:len(s.open)-1]
	}
	if len(s.open) == 0 {
		return
	}
	top := s.top()
	if !top.hasValue && previous.Indicator != token.FlowCollectionIndicator {
		s.empty++
	}
	top.keyLength, top.hasValue, top.colons = 0, false, 0
}

// enter moves to the indented list or mapping that has a dash or a key at this column.
func (s *shape) enter(column int, isList bool) {
	column = max(1, column)
	for len(s.open) > 0 {
		top := s.top()
		if top.column < column || top.column == column && isList && !top.isList {
			top.hasValue = true
			break
		}
		if !top.hasValue {
			s.empty++
		}
		if top.column == column && top.isList == isList {
			top.hasValue = false
			return
		}
		s.open = s.open[:len(s.open)-1]
	}
	s.open = append(s.open, level{column: column, isList: isList})
}
