// Package badinput is the error for mistakes that the user can mend. Commands exit 2 on it.
package badinput

import (
	"errors"
	"fmt"
	"strconv"
)

// Error says where the input is wrong, what is wrong, and what to do about it.
type Error struct {
	File    string // a path, or the flag that carried the value
	Line    int    // from 1; 0 where the input has no lines
	Problem string
	Remedy  string
}

// At builds an Error whose problem is formatted as by fmt.Sprintf.
func At(file string, line int, remedy, format string, args ...any) *Error {
	return &Error{File: file, Line: line, Problem: fmt.Sprintf(format, args...), Remedy: remedy}
}

func (e *Error) Error() string {
	text := e.Problem
	if e.Remedy != "" {
		text += "; " + e.Remedy
	}
	switch {
	case e.File == "":
		return text
	case e.Line == 0:
		return e.File + ": " + text
	default:
		return e.File + ":" + strconv.Itoa(e.Line) + ": " + text
	}
}

// Is reports whether err is, or wraps, an Error.
func Is(err error) bool {
	var bad *Error
	return errors.As(err, &bad)
}
