package scenario

import (
	"fmt"
	"strconv"
)

// cursor is a place in the tree that is being decoded.
type cursor struct {
	*decoding
	key   string // dotted, from the root
	value *node
	at    origin // of the nearest key that is present
}

// decoding is what one pass over a tree finds besides values.
type decoding struct {
	namesFiles bool
	served     bool
	notes      []string
}

func (c cursor) child(key string) cursor {
	child := cursor{decoding: c.decoding, key: joinKey(c.key, key), at: c.at}
	if i := c.value.index(key); i >= 0 {
		child.value, child.at = c.value.entries[i].value, c.value.entries[i].at
	}
	return child
}

// item is a place in a list, where a bare value counts as a list of one.
func (c cursor) item(index int) cursor {
	c.value = c.value.expand(list, "")
	return c.child(strconv.Itoa(index))
}

func (c cursor) given(key string) bool { return !c.value.get(key).is(null) }

func (c cursor) errorf(remedy, format string, args ...any) error {
	if c.key == "" {
		return c.at.errorf(remedy, format, args...)
	}
	return &KeyError{Key: c.key, cause: c.at.errorf(remedy, "%s: %s", c.key, fmt.Sprintf(format, args...))}
}

// missing is the error for a key that the section at the cursor needs and lacks. Why may be empty.
func (c cursor) missing(key, example, why string) error {
	cause := c.errorf(fmt.Sprintf("add for example `%s: %s`", key, example), "the key %s is missing%s", key, why)
	return &KeyError{Key: c.child(key).key, Missing: true, cause: cause}
}

// refuse is the error for a value that the key does not take.
func (c cursor) refuse(remedy string) error {
	return &KeyError{Key: c.key, cause: c.at.errorf(remedy, "%s cannot be %s", c.key, c.value.describe())}
}

func (c cursor) notef(format string, args ...any) {
	c.notes = append(c.notes, c.key+": "+fmt.Sprintf(format, args...))
}
