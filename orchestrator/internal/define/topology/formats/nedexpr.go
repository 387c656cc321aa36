package formats

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"math"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

const maxExpression = 1024 // bytes, which also bounds the nesting

// variables are a NED file's whole-number parameters and loop counters.
type variables map[string]int

// evaluate computes whole-number arithmetic, which NED writes as Go does.
func (v variables) evaluate(text string) (int, error) {
	text = strings.TrimSpace(text)
	if len(text) <= maxExpression {
		if tree, err := parser.ParseExpr(text); err == nil {
			if value := v.value(tree); value == math.Trunc(value) && math.Abs(value) < 1<<30 {
				return int(value), nil
			}
		}
	}
	return 0, fmt.Errorf("cannot compute %s; use whole numbers, parameters set in this file, and + - * / %%",
		input.Quote(text))
}

// value is NaN for what cannot be computed.
func (v variables) value(tree ast.Expr) float64 {
	switch e := tree.(type) {
	case *ast.BasicLit:
		if value, err := strconv.Atoi(e.Value); err == nil {
			return float64(value)
		}
	case *ast.Ident:
		if value, ok := v[e.Name]; ok {
			return float64(value)
		}
	case *ast.ParenExpr:
		return v.value(e.X)
	case *ast.BinaryExpr:
		x, y := v.value(e.X), v.value(e.Y)
		switch e.Op {
		case token.ADD:
			return x + y
		case token.SUB:
			return x - y
		case token.MUL:
			return x * y
		case token.QUO:
			return math.Trunc(x / y)
		case token.REM:
			return math.Mod(x, y)
		}
	}
	return math.NaN()
}
