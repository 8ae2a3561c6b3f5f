package ndnemu

import (
	"errors"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
)

// InputError is a mistake that the user can mend: in a scenario, in a file that it names, or in the [Options].
// Find it with [errors.As].
type InputError struct {
	File    string // a path, or the flag or option that carried the value; empty if there is none
	Line    int    // from 1; 0 where the input has no lines
	Key     string // of the scenario, such as clients.0.rate; empty if the mistake is not in one key
	Problem string
	Remedy  string // empty where the problem says it all
}

func (e *InputError) Error() string {
	return (&badinput.Error{File: e.File, Line: e.Line, Problem: e.Problem, Remedy: e.Remedy}).Error()
}

// withInput keeps the whole message of an error that wraps bad input.
type withInput struct {
	error
	input *InputError
}

func (e withInput) Unwrap() []error { return []error{e.input, e.error} }

// exported lets callers find bad input by a type that they can name.
func exported(err error) error {
	bad, is := errors.AsType[*badinput.Error](err)
	if !is {
		return err
	}
	input := &InputError{File: bad.File, Line: bad.Line, Problem: bad.Problem, Remedy: bad.Remedy}
	if located, is := errors.AsType[*scenario.KeyError](err); is {
		input.Key = located.Key
	}
	return withInput{err, input}
}
