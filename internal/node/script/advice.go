package script

import (
	"strings"
	"unicode"

	"go.starlark.net/syntax"
)

// Starlark's own messages are for those who know how it differs from Python. These say what to write.

// advice explains an error. It applies if the line or the error's message contains pattern.
type advice struct{ pattern, cause, cure string }

// syntaxAdvice is for Python that Starlark lacks, and is matched against the line. A space stands for a word boundary.
var syntaxAdvice = []advice{
	{" import math ", "a script has no import", "math is there already, so remove this line"},
	{" from math ", "a script has no import", "math is there already, so remove this line and write math.sqrt(x)"},
	{" import random ", "a script has no import",
		"use router.random() and router.random_below(n), which follow --seed"},
	{" import time ", "a script has no import", "use router.now(), which is the experiment's time"},
	{" import ", "a script has no import",
		"it has math, router.random(), router.now() and router.table(NAME), and the rest must be in this file"},
	{" class ", "a script has no classes",
		"write each hook as a plain function, such as def on_data(router, data):, and keep state in router.state"},
	{" global ", "a hook cannot change a global, since routers share nothing",
		`keep it in router.state["name"], or by item in router.table("name")`},
	{" nonlocal ", "a script has no nonlocal", "keep the value in a list or a dict"},
	{" try ", "a script has no exceptions", "test first, as with key in table, or use table.get(key, default)"},
	{" raise ", "a script has no exceptions", `stop with fail("why")`},
	{" assert ", "a script has no assert", `write if not …: fail("why")`},
	{" del ", "a script has no del", "write table.pop(key)"},
	{" with ", "a script has no with, and no files", "use print, or router.count"},
	{" yield ", "a script has no generators", "return a list"},
	{" is not ", "a script has no is", "write != None"},
	{" is ", "a script has no is", "write == None"},
	{". from ", "from is a keyword", "write .from_face"},
	{" else if ", "else if is one word", "write elif"},
	{" f \"", "a script has no f-strings", `write print("hops", n), "hops %d" % n or "hops {}".format(n)`},
	{" print \"", "print is a function", "write print(…)"},
	{"&&", "a script has no &&", "write and"},
	{"||", "a script has no ||", "write or"},
	{"++", "a script has no ++", "write += 1"},
	{"->", "a script has no type annotations", "remove them"},
	{":=", "a script has no :=", "assign on a line of its own, with ="},
	{"**", "a script has no **", "write pow(x, y)"},
	{"@", "a script has no decorators", "remove it; a hook is known by its name"},
}

// messageAdvice is matched against the parser's message.
var messageAdvice = []advice{
	{"does not associate", "comparisons cannot be chained", "write a < b and b < c"},
	{"unindent does not match", "this line is indented unlike any above it", "line it up, with spaces only"},
	{"got indent", "this line is indented, but no line that ends in : comes before it",
		"line it up with the one above"},
	{"want indent", "an indented block must come here", "indent it, or write pass"},
	{"got newline, want ':'", "a colon is missing", "end the line with :"},
	{"got '=', want ':'", "= assigns", "to compare, write =="},
	{"got for, want ','", "a script has no generator expressions", "put [ ] around it, as in sum([x for x in xs])"},
	{"got for, want ')'", "a script has no generator expressions", "put [ ] around it, as in sum([x for x in xs])"},
	{"got ',', want ':'", "a set has no { } of its own", "write set([1, 2])"},
	{"got '}', want ':'", "a set has no { } of its own", "write set([1, 2])"},
	{"got for, want ':'", "a set has no { } of its own", "write set([x for x in xs])"},
	{"character '!'", "a script has no !", "write not"},
	{"in string", "a string does not end", "add its closing quote"},
	{"unexpected input character", "",
		"if this was copied from a web page or a PDF, type it again with plain quotes and spaces"},
}

func (p *program) explainSyntax(fault syntax.Error) *Error {
	lines, position := strings.Split(p.source.Text, "\n"), fault.Pos
	// The parser has read past the end of a line by the time that it objects to it.
	if position.Line > 1 && (strings.HasPrefix(fault.Msg, "got newline") || int(position.Line) > len(lines)) {
		position.Line = min(position.Line-1, int32(len(lines)))
		position.Col = 0
	}
	line := spaceWords(lines[min(max(int(position.Line), 1), len(lines))-1])
	for _, a := range syntaxAdvice {
		if strings.Contains(line, a.pattern) && (a.pattern != "**" || !strings.HasPrefix(line, " def ")) {
			return p.at(position, &Error{Cause: a.cause, Cure: a.cure})
		}
	}
	opened := unclosed(lines[:min(int(position.Line), len(lines))])
	spansLines := opened < int(position.Line) || strings.HasPrefix(fault.Msg, "got end of file")
	if opened > 0 && spansLines && !strings.HasPrefix(fault.Msg, "got for") {
		position.Line = int32(opened)
		position.Col = 0
		return p.at(position, mistake("close it, or look for a missing comma inside it",
			"a bracket on this line is still open at line %d (%s)", fault.Pos.Line, fault.Msg))
	}
	mixesIndents := strings.Contains(p.source.Text, "\n\t") && strings.Contains(p.source.Text, "\n ")
	if mixesIndents && strings.Contains(fault.Msg, "indent") {
		return p.at(position, mistake("use spaces only", "some lines are indented with tabs, and others with spaces"))
	}
	for _, a := range messageAdvice {
		if strings.Contains(fault.Msg, a.pattern) {
			if a.cause == "" {
				a.cause = fault.Msg
			}
			return p.at(position, &Error{Cause: a.cause, Cure: a.cure})
		}
	}
	switch {
	case strings.HasPrefix(fault.Msg, "got ':'") && (strings.HasPrefix(line, " def ") || strings.Contains(line, "=")):
		return p.at(position, mistake("remove them", "a script has no type annotations"))
	case strings.HasPrefix(line, "//"):
		return p.at(position, mistake("begin it with #", "// is no comment"))
	case strings.HasPrefix(fault.Msg, "got identifier") && strings.Contains(line, "_"):
		for word := range strings.FieldsSeq(line) {
			if unicode.IsDigit(rune(word[0])) && strings.Contains(word, "_") {
				return p.at(position, mistake("write "+strings.ReplaceAll(word, "_", ""), "a number cannot hold _"))
			}
		}
	}
	return p.at(position, mistake("look for a missing bracket, comma or operator", "syntax error: %s", fault.Msg))
}

// spaceWords puts one space around each word, drops a comment, and leaves of each string only a ".
func spaceWords(line string) string {
	var spaced strings.Builder
	var quote, previous rune
	inWord := false
	for _, r := range line {
		isWord := quote == 0 && (unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_')
		if isWord != inWord {
			spaced.WriteByte(' ')
		}
		inWord = isWord
		switch {
		case quote != 0:
			if r == quote && previous != '\\' {
				quote = 0
			}
		case r == '"' || r == '\'':
			quote = r
			spaced.WriteByte('"')
		case r == '#':
			return strings.ReplaceAll(spaced.String(), "  ", " ")
		case !unicode.IsSpace(r):
			spaced.WriteRune(r)
		}
		previous = r
	}
	return strings.ReplaceAll(spaced.String()+" ", "  ", " ")
}

// unclosed returns the number of the line with the last bracket that is still open, or 0.
func unclosed(lines []string) int {
	open := []int{0}
	for i, line := range lines {
		for _, r := range spaceWords(line) {
			if strings.ContainsRune("([{", r) {
				open = append(open, i+1)
			} else if strings.ContainsRune(")]}", r) && len(open) > 1 {
				open = open[:len(open)-1]
			}
		}
	}
	return open[len(open)-1]
}

// adviseOnName is for the resolver's messages.
func adviseOnName(message string) *Error {
	name, undefined := strings.CutPrefix(message, "undefined: ")
	if !undefined {
		return &Error{Cause: message}
	}
	name, guess, _ := strings.Cut(name, " (")
	cure := strings.TrimSuffix(guess, ")")
	switch name {
	case "true", "false":
		cure = "write " + strings.ToUpper(name[:1]) + name[1:]
	case "null", "nil", "none":
		cure = "write None"
	case "random":
		cure = "use router.random() and router.random_below(n), which follow --seed"
	case "time":
		cure = "use router.now()"
	case "self":
		cure = "a router keeps its state in router.state and router.table(NAME)"
	case "router", "store", "data", "interest":
		cure = "only a function that has it as a parameter can use it"
	case "params", "fields":
		cure = "declare it at the top of the script; hooks read router.params.NAME and data.fields.NAME"
	case "isinstance":
		cure = `write type(x) == "int"`
	case "map", "filter":
		cure = "write a comprehension, such as [f(x) for x in xs if x]"
	case "defaultdict", "Counter", "OrderedDict", "deque":
		cure = "use router.table(NAME), with .get(key, 0) and .oldest()"
	case "open", "input", "exit":
		cure = "a script has no files or terminal; use print, fail and router.count"
	case "__name__":
		cure = "cachenet calls the hooks itself, so remove this"
	case "cache", "table", "has", "room", "evict", "send", "push", "fetch", "now", "plan":
		cure = "did you mean router." + name + "?"
	case "sqrt", "log", "exp", "floor", "ceil":
		cure = "did you mean math." + name + "?"
	}
	if cure == "" {
		cure = "check its spelling, or give it a value first"
	}
	return mistake(cure, "unknown name %s", name)
}
