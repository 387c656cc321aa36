package script

import (
	"slices"

	"go.starlark.net/syntax"
)

// rewrite puts shortcuts in the place of calls, and gives each while loop its line.
func rewrite(file *syntax.File) {
	var nodes []syntax.Node
	syntax.Walk(file, func(n syntax.Node) bool {
		if n != nil {
			nodes = append(nodes, n)
		}
		return true
	})
	for _, n := range slices.Backward(nodes) { // inside out, since a shortcut takes over the parts of its call
		for _, operand := range operands(n) {
			if call, ok := (*operand).(*syntax.CallExpr); ok {
				*operand = shortcut(call)
			}
		}
		if loop, ok := n.(*syntax.WhileStmt); ok {
			// The jump back has no line of its own, so an error there would be reported at the last line that ran.
			zero := &syntax.Literal{Token: syntax.INT, TokenPos: loop.While, Value: int64(0)}
			mark := []syntax.Stmt{&syntax.ExprStmt{X: &syntax.UnaryExpr{OpPos: loop.While, Op: syntax.PLUS, X: zero}}}
			loop.Body = slices.Concat(mark, loop.Body, mark)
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
