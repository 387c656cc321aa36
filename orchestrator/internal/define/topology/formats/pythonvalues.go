package formats

import (
	"cmp"
	"fmt"
	"maps"
	"strings"

	"go.starlark.net/syntax"
)

// maxArguments bounds what ** can repeat.
const maxArguments = 255

// constant is a value that a Python program spells out. The zero value is one that it computes.
type constant struct {
	text    string     // a string, a number, or the name of a node
	items   []constant // of a list or tuple
	entries []entry    // of a dictionary; not nil for an empty one
}

type entry struct {
	key string
	constant
}

// arguments are those of a call.
type arguments struct {
	positional []constant
	keywords   []entry
	incomplete bool // * or ** adds some that are computed
}

// text returns an argument that is given at this position or by this keyword, or "".
func (a arguments) text(position int, keyword string) string {
	if position < len(a.positional) {
		return a.positional[position].text
	}
	for _, e := range a.keywords {
		if e.key == keyword {
			return e.text
		}
	}
	return ""
}

// evaluateAll adds the nodes and links of a line's statements, and returns the constants that they assign.
func (r *mininetReader) evaluateAll(statements []syntax.Stmt) (assigned map[string]constant, err error) {
	assigned = map[string]constant{}
	for _, statement := range statements {
		var value constant
		switch statement := statement.(type) {
		case *syntax.ExprStmt:
			_, err = r.evaluate(statement.X)
		case *syntax.AssignStmt:
			value, err = r.evaluate(statement.RHS)
			if statement.Op != syntax.EQ {
				value = constant{}
			}
			bind(assigned, statement.LHS, value)
			maps.Copy(r.constants, assigned)
		}
		if err != nil {
			return nil, err
		}
	}
	return assigned, nil
}

func bind(constants map[string]constant, target syntax.Expr, value constant) {
	targets := elements(target)
	if name := dottedName(target); name != "" {
		constants[name] = value
	} else if len(targets) == len(value.items) {
		for i, item := range value.items {
			bind(constants, targets[i], item)
		}
	}
}

// elements returns those of a list or tuple.
func elements(e syntax.Expr) []syntax.Expr {
	switch e := e.(type) {
	case *syntax.ParenExpr:
		return elements(e.X)
	case *syntax.ListExpr:
		return e.List
	case *syntax.TupleExpr:
		return e.List
	}
	return nil
}

// dottedName returns the text of a name such as h1 or self.h1, and "" for any other expression.
func dottedName(e syntax.Expr) string {
	switch e := e.(type) {
	case *syntax.Ident:
		return e.Name
	case *syntax.DotExpr:
		if object := dottedName(e.X); object != "" {
			return object + "." + e.Name.Name
		}
	}
	return ""
}

func (r *mininetReader) evaluate(e syntax.Expr) (value constant, err error) {
	switch e := e.(type) {
	case *syntax.Literal:
		return constant{text: fmt.Sprint(e.Value)}, nil
	case *syntax.ParenExpr:
		return r.evaluate(e.X)
	case *syntax.CallExpr:
		return r.call(e)
	case *syntax.DictExpr:
		return r.dictionaryOf(e)
	case *syntax.IndexExpr:
		return r.index(e)
	}
	if name := dottedName(e); name == "None" {
		return constant{text: name}, nil
	} else if name != "" {
		return r.constants[name], nil
	}
	for _, element := range elements(e) {
		item, err := r.evaluate(element)
		if err != nil {
			return constant{}, err
		}
		value.items = append(value.items, item)
	}
	return value, nil
}

func (r *mininetReader) dictionaryOf(e *syntax.DictExpr) (constant, error) {
	entries := []entry{}
	for _, item := range e.List {
		pair := item.(*syntax.DictEntry)
		key, keyErr := r.evaluate(pair.Key)
		value, err := r.evaluate(pair.Value)
		if keyErr != nil || err != nil || key.text == "" {
			return constant{}, cmp.Or(keyErr, err)
		}
		entries = append(entries, entry{key.text, value})
	}
	return constant{entries: entries}, nil
}

func (r *mininetReader) index(e *syntax.IndexExpr) (constant, error) {
	list, listErr := r.evaluate(e.X)
	index, err := r.evaluate(e.Y)
	if at, ok := wholeNumber(index.text); ok && at < len(list.items) {
		return list.items[at], cmp.Or(listErr, err)
	}
	return constant{}, cmp.Or(listErr, err)
}

func (r *mininetReader) call(e *syntax.CallExpr) (constant, error) {
	args, err := r.arguments(e.Args)
	if err != nil {
		return constant{}, err
	}
	function := dottedName(e.Fn)
	method := function[strings.LastIndexByte(function, '.')+1:]
	switch {
	case nodeMethod.MatchString(method):
		r.calls++
		return r.addNodeCall(args)
	case linkFunction.MatchString(method):
		r.calls++
		return constant{}, r.addLinkCall(args)
	case function == "dict" && len(args.positional) == 0 && !args.incomplete:
		return constant{entries: append([]entry{}, args.keywords...)}, nil
	case (method == "get" || method == "getNodeByName") && len(args.positional) == 1:
		if _, isNode := r.Index(args.positional[0].text); isNode {
			return args.positional[0], nil
		}
	}
	return constant{}, nil
}

func (r *mininetReader) arguments(list []syntax.Expr) (args arguments, err error) {
	for _, e := range list {
		var value constant
		keyword, isBinary := e.(*syntax.BinaryExpr)
		spread, isUnary := e.(*syntax.UnaryExpr)
		switch {
		case isBinary && keyword.Op == syntax.EQ:
			value, err = r.evaluate(keyword.Y)
			args.keywords = append(args.keywords, entry{dottedName(keyword.X), value})
		case isUnary && (spread.Op == syntax.STAR || spread.Op == syntax.STARSTAR):
			value, err = r.evaluate(spread.X)
			args.positional = append(args.positional, value.items...)
			args.keywords = append(args.keywords, value.entries...)
			args.incomplete = args.incomplete || value.items == nil && value.entries == nil
		default:
			value, err = r.evaluate(e)
			args.positional = append(args.positional, value)
		}
		if err == nil && len(args.positional)+len(args.keywords) > maxArguments {
			err = fmt.Errorf("a call has more than the limit of %d arguments; %s", maxArguments, listTheLinks)
		}
		if err != nil {
			return args, err
		}
	}
	return args, nil
}
