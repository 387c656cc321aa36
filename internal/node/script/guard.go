package script

import (
	"slices"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// The interpreter counts turns but not memory, and one operation may ask for gigabytes. So those
// that can make something large are rewritten to pass through a guard, which charges the budget.
// No script can spell the guards' names.
const (
	guardAllocated = "$made"    // f(x) charges for x
	guardOperand   = "$operand" // x + f(y) and x * f(y) charge before they work
	guardExtend    = "$extend"  // likewise x += f(y)
	guardFormat    = "$format"  // likewise f(x) % y
	guardMethod    = "$method"  // f(x.join) charges for its calls
)

// bulkMethods are those of strings, lists, dicts and sets that make or add more than one element.
const bulkMethods = " capitalize difference extend format intersection items join keys lower replace" +
	" rsplit split splitlines symmetric_difference title union update upper values "

func isBulk(method string) bool { return strings.Contains(bulkMethods, " "+method+" ") }

func addGuards(file *syntax.File) {
	var nodes []syntax.Node
	targets := map[syntax.Expr]bool{}
	syntax.Walk(file, func(n syntax.Node) bool {
		switch n := n.(type) {
		case nil:
			return true
		case *syntax.AssignStmt:
			markTargets(n.LHS, targets)
		case *syntax.ForStmt:
			markTargets(n.Vars, targets)
		case *syntax.ForClause:
			markTargets(n.Vars, targets)
		}
		nodes = append(nodes, n)
		return true
	})
	for _, n := range slices.Backward(nodes) { // inside out, since a shortcut takes over the parts of its call
		for _, operand := range operands(n) {
			if !targets[*operand] {
				*operand = guardResult(*operand)
			}
		}
		guardOperator(n)
		if loop, ok := n.(*syntax.WhileStmt); ok {
			// The jump back has no line of its own, so an error there would be reported at the last line that ran.
			zero := &syntax.Literal{Token: syntax.INT, TokenPos: loop.While, Value: int64(0)}
			mark := []syntax.Stmt{&syntax.ExprStmt{X: &syntax.UnaryExpr{OpPos: loop.While, Op: syntax.PLUS, X: zero}}}
			loop.Body = slices.Concat(mark, loop.Body, mark)
		}
	}
}

// markTargets notes what is assigned to, which must stay as it is.
func markTargets(e syntax.Expr, targets map[syntax.Expr]bool) {
	targets[e] = true
	switch e.(type) {
	case *syntax.ParenExpr, *syntax.TupleExpr, *syntax.ListExpr:
		for _, part := range operands(e) {
			markTargets(*part, targets)
		}
	}
}

func guard(name string, at syntax.Position, e syntax.Expr) syntax.Expr {
	return &syntax.CallExpr{Fn: &syntax.Ident{NamePos: at, Name: name}, Lparen: at, Args: []syntax.Expr{e}, Rparen: at}
}

func guardResult(e syntax.Expr) syntax.Expr {
	const longLiteral = 5
	switch e := e.(type) {
	case *syntax.DotExpr:
		if isBulk(e.Name.Name) {
			return guard(guardMethod, e.Dot, e)
		}
	case *syntax.CallExpr:
		return shortcut(e)
	case *syntax.SliceExpr:
		return guard(guardAllocated, e.Lbrack, e)
	case *syntax.Comprehension:
		return guard(guardAllocated, e.Lbrack, e)
	case *syntax.DictExpr:
		return guard(guardAllocated, e.Lbrace, e)
	case *syntax.ListExpr, *syntax.TupleExpr:
		if len(operands(e)) > longLiteral {
			return guard(guardAllocated, syntax.Start(e), e)
		}
	case *syntax.BinaryExpr:
		if e.Op == syntax.PIPE && !isLiteral(e.Y, syntax.INT) {
			return guard(guardAllocated, e.OpPos, e)
		}
	}
	return e
}

// guardOperator leaves plain arithmetic such as n + 1 as fast as it was.
func guardOperator(n syntax.Node) {
	switch n := n.(type) {
	case *syntax.BinaryExpr:
		switch {
		case isLiteral(n.X, syntax.FLOAT) || isLiteral(n.Y, syntax.FLOAT):
		case n.Op == syntax.STAR, n.Op == syntax.PLUS && !isLiteral(n.X, syntax.INT) && !isLiteral(n.Y, syntax.INT):
			n.Y = guard(guardOperand, n.OpPos, n.Y)
		case n.Op == syntax.PERCENT && !isLiteral(n.Y, syntax.INT):
			n.X = guard(guardFormat, n.OpPos, n.X)
		}
	case *syntax.AssignStmt:
		switch {
		case isLiteral(n.RHS, syntax.FLOAT):
		case n.Op == syntax.STAR_EQ:
			n.RHS = guard(guardOperand, n.OpPos, n.RHS)
		case isLiteral(n.RHS, syntax.INT):
		case n.Op == syntax.PLUS_EQ:
			n.RHS = guard(guardExtend, n.OpPos, n.RHS)
		case n.Op == syntax.PIPE_EQ:
			n.RHS = guard(guardAllocated, n.OpPos, n.RHS)
		}
	}
}

func isLiteral(e syntax.Expr, token syntax.Token) bool {
	literal, ok := e.(*syntax.Literal)
	return ok && literal.Token == token
}

// operands returns the places in n that hold an expression.
func operands(n syntax.Node) (places []*syntax.Expr) {
	var list []syntax.Expr
	add := func(more ...*syntax.Expr) { places = more }
	switch n := n.(type) {
	case *syntax.AssignStmt:
		add(&n.RHS)
	case *syntax.ExprStmt:
		add(&n.X)
	case *syntax.IfStmt:
		add(&n.Cond)
	case *syntax.WhileStmt:
		add(&n.Cond)
	case *syntax.ForStmt:
		add(&n.X)
	case *syntax.ReturnStmt:
		add(&n.Result)
	case *syntax.ForClause:
		add(&n.X)
	case *syntax.IfClause:
		add(&n.Cond)
	case *syntax.ParenExpr:
		add(&n.X)
	case *syntax.DotExpr:
		add(&n.X)
	case *syntax.UnaryExpr:
		add(&n.X)
	case *syntax.BinaryExpr:
		add(&n.X, &n.Y)
	case *syntax.IndexExpr:
		add(&n.X, &n.Y)
	case *syntax.SliceExpr:
		add(&n.X, &n.Lo, &n.Hi, &n.Step)
	case *syntax.CondExpr:
		add(&n.Cond, &n.True, &n.False)
	case *syntax.DictEntry:
		add(&n.Key, &n.Value)
	case *syntax.Comprehension:
		add(&n.Body)
	case *syntax.LambdaExpr:
		add(&n.Body)
	case *syntax.CallExpr:
		add(&n.Fn)
		list = n.Args
	case *syntax.ListExpr:
		list = n.List
	case *syntax.TupleExpr:
		list = n.List
	}
	for i := range list {
		places = append(places, &list[i])
	}
	return slices.DeleteFunc(places, func(place *syntax.Expr) bool { return *place == nil })
}

func (m *machine) addGuardsTo(predeclared starlark.StringDict) {
	b := &m.budget
	for name, apply := range map[string]func(starlark.Value) (starlark.Value, error){
		guardAllocated: func(v starlark.Value) (starlark.Value, error) { return v, b.spend(size(v)) },
		guardOperand:   func(v starlark.Value) (starlark.Value, error) { return m.operand(v, false), nil },
		guardExtend:    func(v starlark.Value) (starlark.Value, error) { return m.operand(v, true), nil },
		guardFormat: func(v starlark.Value) (starlark.Value, error) {
			if _, isText := v.(starlark.String); isText {
				return m.operand(v, false), nil
			}
			return v, nil
		},
		guardMethod: func(v starlark.Value) (starlark.Value, error) { return m.metered(v), nil },
	} {
		predeclared[name] = starlark.NewBuiltin(name, func(
			_ *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, _ []starlark.Tuple,
		) (starlark.Value, error) {
			return apply(args[0])
		})
	}
}
