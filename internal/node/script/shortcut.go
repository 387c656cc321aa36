package script

import (
	"fmt"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// A call allocates, and costs as much as ten operators. So the two that most hooks make are rewritten.
const (
	tableShortcut = "table named " // router.table("counts") becomes an attribute that begins so
	orZero        = "$orZero"      // x.get(key, 0) becomes (orZero + x)[key]
)

// shortcut returns what call is rewritten to, which may be itself.
func shortcut(call *syntax.CallExpr) syntax.Expr {
	dot, isMethod := call.Fn.(*syntax.DotExpr)
	switch args := call.Args; {
	case !isMethod:
	case dot.Name.Name == "table" && len(args) == 1 && isLiteral(args[0], syntax.STRING):
		dot.Name.Name = tableShortcut + args[0].(*syntax.Literal).Value.(string)
		return dot
	case dot.Name.Name == "get" && len(args) == 2 && isZero(args[1]):
		// A plain argument cannot follow one with a name or a star, so the key has neither.
		viewer := &syntax.Ident{NamePos: dot.Dot, Name: orZero}
		view := &syntax.BinaryExpr{X: viewer, OpPos: dot.Dot, Op: syntax.PLUS, Y: dot.X}
		return &syntax.IndexExpr{X: view, Lbrack: call.Lparen, Y: args[0], Rbrack: call.Rparen}
	}
	return call
}

func isZero(e syntax.Expr) bool {
	return isLiteral(e, syntax.INT) && e.(*syntax.Literal).Value == int64(0)
}

// hidden supplies the rest of a value that no script ever holds.
type hidden struct{ opaque }

func (hidden) Type() string   { return "shortcut" }
func (hidden) String() string { return "<shortcut>" }

// zeroViewer is the value of orZero.
type zeroViewer struct {
	hidden
	thread *starlark.Thread
}

func (z *zeroViewer) Binary(_ syntax.Token, x starlark.Value, _ starlark.Side) (starlark.Value, error) {
	if t, isTable := x.(*table); isTable {
		return tableOrZero{table: t}, nil
	}
	return newGetter(z.thread, x)
}

type tableOrZero struct {
	hidden
	table *table
}

func (v tableOrZero) Get(key starlark.Value) (starlark.Value, bool, error) {
	value, found, err := v.table.Get(key)
	if err != nil {
		method, _ := newGetter(&v.table.m.thread, v.table) // its error shows how to call it
		return method.Get(key)
	}
	if !found {
		value = starlark.MakeInt(0)
	}
	return value, true, nil
}

// getter falls back to calling x.get(key, 0), for an x that is not a table.
type getter struct {
	hidden
	thread *starlark.Thread
	get    starlark.Value
}

func newGetter(thread *starlark.Thread, of starlark.Value) (g *getter, err error) {
	g = &getter{thread: thread}
	if withMethods, ok := of.(starlark.HasAttrs); ok {
		g.get, err = withMethods.Attr("get")
	}
	if g.get == nil && err == nil {
		err = fmt.Errorf("%s has no .get field or method", of.Type())
	}
	return g, err
}

func (g *getter) Get(key starlark.Value) (starlark.Value, bool, error) {
	value, err := starlark.Call(g.thread, g.get, starlark.Tuple{key, starlark.MakeInt(0)}, nil)
	return value, true, err
}
