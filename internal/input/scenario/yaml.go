package scenario

import (
	"errors"
	"fmt"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"
)

// reader turns one YAML text into nodes.
type reader struct {
	start   origin // line 1 of a file, or a flag
	anchors map[string]*node
	values  int
}

func (r *reader) at(t *token.Token) origin {
	if r.start.line == 0 || t == nil || t.Position == nil {
		return r.start
	}
	return origin{r.start.file, max(1, t.Position.Line)}
}

func readYAML(start origin, text string) (root *node, err error) {
	if err := checkSize(start, text); err != nil {
		return nil, err
	}
	// The library panics on some malformed texts.
	defer func() {
		if recover() != nil {
			root, err = nil, start.errorf("check its indentation, brackets and quotes", "this is not valid YAML")
		}
	}()
	r := reader{start: start, anchors: map[string]*node{}}
	tokens := lexer.Tokenize(text)
	if err := r.checkShape(tokens); err != nil {
		return nil, err
	}
	file, err := parser.Parse(tokens, 0, parser.AllowDuplicateMapKey())
	if err != nil {
		return nil, r.syntaxError(err, text)
	}
	root = &node{at: start}
	for _, document := range file.Docs {
		if document.Body == nil || document.Body.Type() == ast.DirectiveType {
			continue
		}
		if !root.is(null) {
			return nil, r.at(document.Start).errorf("keep one scenario in a file, and vary it with sweep", "a second YAML document starts here")
		}
		if root, err = r.convert(document.Body); err != nil {
			return nil, err
		}
	}
	return root, nil
}

func (r *reader) syntaxError(err error, text string) error {
	// Not err.Error(), which takes quadratic time to draw the source.
	at, message := r.start, "it cannot be parsed"
	if located, ok := errors.AsType[yaml.Error](err); ok {
		at, message = r.at(located.GetToken()), located.GetMessage()
	}
	return at.errorf(syntaxRemedy(text), "not valid YAML: %s", shorten(message, 200))
}

// syntaxRemedy looks for the marks of other languages, which the parser reports obscurely.
func syntaxRemedy(text string) string {
	for line := range strings.Lines(text) {
		switch line = strings.TrimSpace(line); {
		case strings.HasPrefix(line, "```"):
			return "remove the lines of Markdown that start with ```"
		case strings.HasPrefix(line, "//"), strings.HasPrefix(line, "/*"):
			return "start comments with #, not with " + line[:2]
		}
	}
	return "check the indentation and brackets here and just before, and put quotes round text with punctuation in it"
}

func (r *reader) convert(source ast.Node) (*node, error) {
	at := r.at(source.GetToken())
	switch source := source.(type) {
	case *ast.MappingNode:
		return r.convertMapping(source.Values, at)
	case *ast.MappingValueNode:
		return r.convertMapping([]*ast.MappingValueNode{source}, at)
	case *ast.MappingKeyNode:
		return r.convert(source.Value)
	case *ast.SequenceNode:
		return r.convertList(source.Values, at)
	case *ast.AnchorNode:
		value, err := r.convert(source.Value)
		r.anchors[source.Name.GetToken().Value] = value
		return value, err
	case *ast.AliasNode:
		return r.alias(source.Value.GetToken().Value, at)
	case *ast.NullNode:
		return &node{capitals: source.GetToken().Value == "NULL", at: at}, nil
	case *ast.LiteralNode:
		return &node{kind: scalar, text: strings.TrimSpace(source.Value.Value), quoted: true, at: at}, nil
	default:
		return convertScalar(source.GetToken(), at)
	}
}

// convertScalar keeps the text as typed, so that a router named 007 or 1.10 keeps its name.
func convertScalar(t *token.Token, at origin) (*node, error) {
	quoted := t.Type == token.SingleQuoteType || t.Type == token.DoubleQuoteType
	if !quoted && strings.IndexAny(t.Value, "“”„‘’") == 0 {
		return nil, at.errorf(`use straight quotes (")`, "%s starts with a curly quote", quote(t.Value))
	}
	return &node{kind: scalar, text: t.Value, quoted: quoted, at: at}, nil
}

func (r *reader) alias(name string, at origin) (*node, error) {
	value := r.anchors[name]
	if value == nil {
		return nil, at.errorf("define the anchor above its use, or put the value in quotes", "the alias %s has no anchor", quote("*"+name))
	}
	if r.values += value.weight(maxValues); r.values > maxValues {
		return nil, at.errorf("use fewer aliases within aliases", "aliases expand to more than the limit of %d values", maxValues)
	}
	return value, nil
}

func (r *reader) convertList(items []ast.Node, at origin) (*node, error) {
	result := &node{kind: list, at: at}
	for _, item := range items {
		value, err := r.convert(item)
		if err != nil {
			return nil, err
		}
		result.add("", value, r.at(item.GetToken()))
	}
	return result, nil
}

func (r *reader) convertMapping(pairs []*ast.MappingValueNode, at origin) (*node, error) {
	result := &node{kind: mapping, at: at}
	first := map[string]origin{}
	var merged []entry
	for _, pair := range pairs {
		key, err := r.convert(pair.Key)
		if err != nil {
			return nil, err
		}
		if !key.is(scalar) {
			return nil, key.at.errorf("write a name before the colon", "a key cannot be %s", key.describe())
		}
		value, err := r.convert(pair.Value)
		if err != nil {
			return nil, err
		}
		if pair.Key.IsMergeKey() {
			merged = append(merged, value.expand(list, "").entries...)
			continue
		}
		if earlier, repeated := first[key.text]; repeated {
			return nil, key.at.errorf("keep one of them", "the key %s is given twice%s", quote(key.text), firstOn(earlier))
		}
		first[key.text] = key.at
		result.add(key.text, value, key.at)
	}
	for _, source := range merged {
		if !source.value.is(mapping) {
			return nil, at.errorf("merge only mappings, as in <<: *defaults", "<< cannot merge %s", source.value.describe())
		}
		for _, e := range source.value.entries {
			if _, given := first[e.key]; !given {
				first[e.key] = e.at
				result.entries = append(result.entries, e)
			}
		}
	}
	return result, nil
}

func firstOn(at origin) string {
	if at.line == 0 {
		return ""
	}
	return fmt.Sprintf(", first on line %d", at.line)
}
