package script

import "strings"

var runAdvice = []advice{
	{"not in table", "", "use table.get(key, default), or test with in; a table also forgets"},
	{"not in dict", "", "use .get(key, default), or test with in"},
	{"division by zero", "", "test the divisor first; hops, capacity and room() may all be 0"},
	{"modulo by zero", "", "test the divisor first"},
	{"referenced before assignment", "",
		"give it a value first; a local lasts for one call, and what must last goes in router.state"},
	{"unknown conversion", "", "% takes only %s, %d, %f and the like, with no width; use round(x, 2)"},
	{"format spec", "", "write {} alone, and use round(x, 2)"},
	{"list has no .sort ", "", "write xs = sorted(xs)"},
	{"has no .copy ", "", "write list(xs) or dict(d)"},
	{"dict has no .", "", `a dict such as router.state is read as d["name"], or d.get("name", 0)`},
	{"field of dict", "", `a dict such as router.state is set as d["name"] = value`},
	{"operation fields[", "", "write .fields.NAME"},
	{"fields value does not support", "", "write .fields.NAME = value"},
	{"operation params[", "", "write router.params.NAME"},
	{"operation builtin_function_or_method[", "",
		`it is a function, so call it with ( ), as in router.table("counts")[key]`},
	{"builtin_function_or_method", "", "one of these is a function, so call it with ( )"},
	{"call of non-function", "", "it is a value, so remove the ( )"},
	{"string value is not iterable", "", "write text.elems(), or name.split(\"/\")"},
	{"NoneType", "", "a value is None: perhaps .get(key) needs a default, or a function lacks its return"},
	{"op: string + ", "", "turn the other into text with str(x)"},
	{"bool", "", "True and False are no numbers here, so write int(x)"},
	{"float, want int", "", "/ always gives a float, so divide with //, or use int(x)"},
	{"during iteration", "", "loop over a copy, such as list(xs)"},
	{"unhashable", "", "use a tuple as the key"},
	{"empty", "", "test that there is something in it first"},
	{"out of range", "", "check its length first; CONSUMER, ORIGIN and NO_FACE are negative faces, and no neighbours"},
}

// adviseOnRun is for the interpreter's messages.
func (m *machine) adviseOnRun(message string) *Error {
	const maxLength = 300
	if runes := []rune(message); len(runes) > maxLength {
		message = string(runes[:maxLength]) + "…"
	}
	if strings.HasPrefix(message, "fail: ") {
		return &Error{Cause: message}
	}
	if strings.Contains(message, " frozen ") {
		return mistake(m.keepInState("name"),
			"a hook cannot change a global or a default argument, since routers share nothing")
	}
	cause, guess, guessed := strings.Cut(message, " (did you mean ")
	if guessed && !strings.HasPrefix(message, "list has no .sort") {
		return &Error{Cause: cause, Cure: "did you mean " + strings.TrimSuffix(guess, ")")}
	}
	for _, a := range runAdvice {
		if strings.Contains(message, a.pattern) {
			return &Error{Cause: message, Cure: a.cure}
		}
	}
	return &Error{Cause: message}
}
