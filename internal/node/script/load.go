package script

import (
	"errors"
	"strings"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/cachenet/cachenet/internal/limit"
)

// hook is a function that a script may define.
type hook struct{ name, params string }

func (h hook) signature() string { return "def " + h.name + "(" + h.params + "):" }
func (h hook) arity() int        { return strings.Count(h.params, ",") + 1 }

// kind is what a script is for.
type kind struct {
	name         string
	hooks        []hook
	declarations []string
}

// program is a script that has been checked, and whose top level has run.
type program struct {
	*machine
	tree    *syntax.File // as it was written
	globals starlark.StringDict
	// Printed is what the top level printed.
	Printed []string
}

// dialect is all of Python that Starlark can be asked for.
var dialect = syntax.FileOptions{Set: true, While: true, TopLevelControl: true, GlobalReassign: true, Recursion: true}

func load(source Source, k *kind) (*program, *Error) {
	source.Text = strings.TrimPrefix(source.Text, "\ufeff")
	p := &program{machine: newMachine(source, k)}
	if len(source.Text) > MaxBytes {
		return nil, p.at(syntax.Position{}, mistake("is it the right file?", "it is longer than %d KiB", MaxBytes>>10))
	}
	defer limit.Leave(limit.Enter(&p.limited))
	predeclared := p.predeclared()
	var err error
	p.tree, err = dialect.Parse(source.File, source.Text, 0)
	if err == nil {
		err = resolve.File(p.tree, predeclared.Has, starlark.Universe.Has)
	}
	if err != nil {
		return nil, p.explainText(err)
	}
	if fault := p.lint(); fault != nil {
		return nil, fault
	}
	rewritten, _ := dialect.Parse(source.File, source.Text, 0) // it parsed a moment ago
	rewrite(rewritten)
	compiled, err := starlark.FileProgram(rewritten, predeclared.Has)
	if err != nil {
		return nil, p.explainText(err)
	}
	if fault := p.runTopLevel(compiled, predeclared); fault != nil {
		return nil, fault
	}
	return p, p.findHooks()
}

func (p *program) runTopLevel(compiled *starlark.Program, predeclared starlark.StringDict) *Error {
	const maxPrinted = 20
	p.print = func(line string) {
		if len(p.Printed) < maxPrinted {
			p.Printed = append(p.Printed, line)
		}
	}
	p.resetTurns()
	var err error
	p.globals, err = compiled.Init(&p.thread, predeclared)
	if err != nil {
		return p.explainRun(err)
	}
	p.globals.Freeze()
	return nil
}

func (p *program) findHooks() *Error {
	p.hooks = make([]*starlark.Function, len(p.kind.hooks))
	for i, h := range p.kind.hooks {
		value, defined := p.globals[h.name]
		if !defined {
			continue
		}
		function, ok := value.(*starlark.Function)
		if !ok {
			fault := mistake("write "+h.signature(), "%s is %s, not a function", h.name, describe(value))
			return p.declared(h.name, fault)
		}
		if fault := checkParams(function, h); fault != nil {
			return p.at(function.Position(), fault)
		}
		p.hooks[i] = function
	}
	return nil
}

func checkParams(function *starlark.Function, h hook) *Error {
	positional, required := function.NumParams()-function.NumKwonlyParams(), 0
	for _, starred := range []bool{function.HasVarargs(), function.HasKwargs()} {
		if starred {
			positional--
		}
	}
	wanted := strings.Split(h.params, ", ")
	for i := range positional {
		if function.ParamDefault(i) == nil {
			required++
		}
		name, _ := function.Param(i)
		for j, usual := range wanted {
			if name == usual && i != j && positional == len(wanted) {
				return mistake("write "+h.signature(), "the parameters of %s are in the wrong order", h.name)
			}
		}
	}
	if required > h.arity() || positional < h.arity() && !function.HasVarargs() {
		return mistake("write "+h.signature(),
			"%s is called with %s, but takes %d", h.name, counted(h.arity(), "argument"), positional)
	}
	return nil
}

// declared gives fault the position of a global's first assignment.
func (p *program) declared(name string, fault *Error) *Error {
	for _, global := range p.tree.Module.(*resolve.Module).Globals {
		if global.First.Name == name {
			return p.at(global.First.NamePos, fault)
		}
	}
	return p.at(syntax.Position{}, fault)
}

// summary is the first line of the script's docstring.
func (p *program) summary() string {
	if len(p.tree.Stmts) > 0 {
		if statement, ok := p.tree.Stmts[0].(*syntax.ExprStmt); ok {
			if literal, ok := statement.X.(*syntax.Literal); ok && literal.Token == syntax.STRING {
				line, _, _ := strings.Cut(strings.TrimSpace(literal.Value.(string)), "\n")
				return line
			}
		}
	}
	return ""
}

// explainText is for an error of the parser or the resolver.
func (p *program) explainText(err error) *Error {
	if list, ok := errors.AsType[resolve.ErrorList](err); ok {
		return p.at(list[0].Pos, adviseOnName(list[0].Msg))
	}
	fault, ok := errors.AsType[syntax.Error](err)
	if !ok {
		return p.at(syntax.Position{}, &Error{Cause: err.Error()})
	}
	return p.explainSyntax(fault)
}
