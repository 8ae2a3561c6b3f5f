package graphfile

import (
	"math"
	"strconv"

	"github.com/ndnemu/ndnemu/internal/base/portable"
)

// maxNEDNumber keeps every product within 64 bits.
const maxNEDNumber = 1 << 30

// nedOperators are in groups, from the one that binds least.
var nedOperators = [...][]string{{"||"}, {"&&"}, {"==", "!="}, {"<=", ">=", "<", ">"}, {"+", "-"}, {"*", "/", "%"}, {"^"}}

// expression works out whole-number arithmetic, in which true is 1. Unless active, it only passes over it.
func (r *nedReader) expression(active bool) int { return r.operation(0, active) }

func (r *nedReader) operation(level int, active bool) int {
	if level == len(nedOperators) {
		return r.operand(active)
	}
	result := r.operation(level+1, active)
	for again := true; again; {
		again = false
		for _, operator := range nedOperators[level] {
			if !r.accept(operator) {
				continue
			}
			again = true
			if right := r.operation(level+1, active); active {
				result = r.apply(operator, result, right)
			}
		}
	}
	return result
}

func (r *nedReader) apply(operator string, a, b int) (result int) {
	switch operator {
	case "+":
		result = a + b
	case "-":
		result = a - b
	case "*":
		result = a * b
	case "^":
		result = int(min(math.Abs(portable.Pow(float64(a), float64(b))), 2*maxNEDNumber))
		if a < 0 && b%2 != 0 {
			result = -result
		}
	case "/", "%":
		if b == 0 {
			r.fail("check the parameters", "this divides by zero")
		} else if result = a / b; operator == "%" {
			result = a % b
		}
	default:
		if holds(operator, a, b) {
			result = 1
		}
	}
	if max(result, -result) > maxNEDNumber {
		r.fail("check the parameters", "the arithmetic passes the limit of %d", maxNEDNumber)
		return 0
	}
	return result
}

func holds(operator string, a, b int) bool {
	switch operator {
	case "||":
		return a != 0 || b != 0
	case "&&":
		return a != 0 && b != 0
	case "!=":
		return a != b
	case "<", ">":
		return a != b && a < b == (operator == "<")
	case "<=", ">=":
		return a == b || a < b == (operator == "<=")
	}
	return a == b
}

func (r *nedReader) operand(active bool) int {
	defer r.nest()()
	switch {
	case r.accept("-"):
		return -r.operand(active)
	case r.accept("!"):
		return r.apply("==", r.operand(active), 0)
	case r.accept("("), (r.keyword("int") || r.keyword("floor")) && r.accept("("):
		defer r.expect(")")
		return r.expression(active)
	}
	word := r.word("")
	number, err := strconv.Atoi(word)
	switch {
	case word == "":
		r.unexpected("a number")
	case r.peek() == '(':
		r.fail("write the connections out", "the function %.60q is not worked out", word)
	case err == nil && number <= maxNEDNumber:
		return number
	case word == "true":
		return 1
	case word != "false" && active:
		return r.variable(word)
	}
	return 0
}

// variable works out a parameter or a loop's counter, and keeps the result.
func (r *nedReader) variable(name string) int {
	text, given := r.parameters[name]
	if !given {
		r.fail("give it one under parameters, since .ini files are not read", "%.60q has no value that is a whole number up to %d", name, maxNEDNumber)
		return 0
	}
	rest, line := r.rest, r.line
	r.rest = text
	result := r.expression(true)
	if r.line = line; r.peek() != 0 {
		r.fail("write a whole number", "the parameter %.60q is %.60q", name, text)
	}
	r.rest, r.parameters[name] = rest, strconv.Itoa(result)
	return result
}
