package script

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/cachenet/cachenet/internal/spec"
)

func (k *kind) hookNames() (names []string) {
	for _, h := range k.hooks {
		names = append(names, h.name)
	}
	return names
}

// IsPolicy reports whether a script looks like a replacement policy, rather than a strategy.
func IsPolicy(source Source) bool {
	return policyKind.fits(source) && !strategyKind.fits(source)
}

// fits reports whether a script defines a hook that only this kind has. It need not parse.
func (k *kind) fits(source Source) bool {
	return slices.ContainsFunc(k.hooks, func(h hook) bool {
		return h.name != "on_start" && strings.Contains("\n"+source.Text, "\ndef "+h.name+"(")
	})
}

// lint finds what is good Starlark but cannot be what its writer meant, and would fail late or never.
func (p *program) lint() *Error {
	uses := map[*resolve.Binding]int{}
	if fault := p.find(p.tree, func(n syntax.Node) *Error {
		if id, ok := n.(*syntax.Ident); ok && id.Binding != nil {
			uses[id.Binding.(*resolve.Binding)]++
		}
		return p.lintNode(n)
	}); fault != nil {
		return fault
	}
	for _, other := range []*kind{&strategyKind, &policyKind} {
		if other.fits(p.source) && !p.kind.fits(p.source) {
			return p.at(syntax.Position{}, mistake("give the script to --"+other.name,
				"these are the hooks of a %s, not of a %s", other.name, p.kind.name))
		}
	}
	var hooks []string
	for _, global := range p.tree.Module.(*resolve.Module).Globals {
		name := global.First.Name
		if slices.Contains(p.kind.hookNames(), name) {
			hooks = append(hooks, name)
		} else if uses[global] == 1 && !slices.Contains(p.kind.declarations, name) {
			if fault := p.lintUnused(name); fault != nil {
				return p.at(global.First.NamePos, fault)
			}
		}
	}
	if len(hooks) == 0 {
		cure := "define one or more of " + strings.Join(p.kind.hookNames(), ", ") + ", or start from `cachenet new`"
		return p.at(syntax.Position{}, mistake(cure, "the script has no hook"))
	}
	return p.lintDefinitions(uses)
}

// find returns the first error that check gives for a node. One without a position gets that node's.
func (p *program) find(root syntax.Node, check func(syntax.Node) *Error) (first *Error) {
	syntax.Walk(root, func(n syntax.Node) bool {
		if n != nil && first == nil {
			first = check(n)
			if first != nil && first.Line == 0 {
				first = p.at(syntax.Start(n), first)
			}
		}
		return first == nil
	})
	return first
}

func (p *program) definition(name string) *syntax.DefStmt {
	for _, statement := range p.tree.Stmts {
		if def, ok := statement.(*syntax.DefStmt); ok && def.Name.Name == name {
			return def
		}
	}
	return nil
}

// lintUnused is for a global that nothing reads. It may be meant for cachenet, but misspelt.
func (p *program) lintUnused(name string) *Error {
	def, hooks := p.definition(name), p.kind.hookNames()
	if def == nil {
		best, ok := spec.Closest(strings.Replace(name, "parameter", "param", 1), p.kind.declarations)
		if ok && !strings.HasPrefix(name, best+"_") {
			return mistake("did you mean "+best+"?", "nothing reads %s", name)
		}
		if name == "params" {
			return mistake("write a constant, such as SHARE = 0.5", "a policy takes no parameters")
		}
		return nil
	}
	if p.kind == &policyKind && slices.Contains(strategyKind.hookNames(), name) {
		return mistake("move it to a script of its own, for --strategy",
			"%s is a hook of a strategy, not of a policy", name)
	}
	for _, spelling := range []string{name, "on_" + name, strings.TrimPrefix(name, "on_")} {
		best, ok := spec.Closest(spelling, hooks)
		if ok && (spelling == name || best == spelling) && !strings.HasPrefix(name, best+"_") {
			return mistake("did you mean "+best+"?", "%s is no hook, and nothing calls it", name)
		}
	}
	if strings.HasPrefix(strings.ToLower(name), "on_") {
		return mistake("the hooks are "+strings.Join(hooks, ", "), "%s is no hook, and nothing calls it", name)
	}
	return nil
}

func (p *program) lintDefinitions(uses map[*resolve.Binding]int) *Error {
	return p.find(p.tree, func(n syntax.Node) *Error {
		def, ok := n.(*syntax.DefStmt)
		if !ok {
			return nil
		}
		name, binding := def.Name.Name, def.Name.Binding.(*resolve.Binding)
		if fault := cmp.Or(p.lintGlobalWrites(def), p.lintDefaults(def)); fault != nil {
			return fault
		}
		switch first := p.definition(name); {
		case !slices.Contains(p.kind.hookNames(), name):
		case binding.Scope != resolve.Global && uses[binding] == 1:
			return mistake("move it to the left margin", "%s is inside another function, so it never runs", name)
		case binding.Scope == resolve.Global && first != nil && first != def:
			return mistake("put the two together", "%s is already defined on line %d", name, first.Def.Line)
		case name == strategyKind.hooks[onData].name && !strings.Contains(p.source.Text, ".cache"):
			return p.find(def, func(n syntax.Node) *Error {
				if returned, ok := n.(*syntax.ReturnStmt); ok && returned.Result != nil {
					return mistake("to cache, call router.cache(data)", "what on_data returns means nothing")
				}
				return nil
			})
		}
		return nil
	})
}

// lintGlobalWrites finds "count += 1" where count is a global, and so no more than an unset local.
func (p *program) lintGlobalWrites(def *syntax.DefStmt) *Error {
	globals := p.tree.Module.(*resolve.Module).Globals
	return p.find(def, func(n syntax.Node) *Error {
		if assign, ok := n.(*syntax.AssignStmt); ok && assign.Op != syntax.EQ {
			id, ok := assign.LHS.(*syntax.Ident)
			sameName := func(g *resolve.Binding) bool { return g.First.Name == id.Name }
			if ok && id.Binding.(*resolve.Binding).First == id && slices.ContainsFunc(globals, sameName) {
				return mistake(p.keepInState(id.Name),
					"a hook cannot change the global %s, since routers share nothing", id.Name)
			}
		}
		return nil
	})
}

// lintDefaults finds a function that reads the global params, and so would ignore what the user sets.
func (p *program) lintDefaults(def *syntax.DefStmt) *Error {
	return p.find(def, func(n syntax.Node) *Error {
		if id, ok := n.(*syntax.Ident); ok && id.Name == "params" && p.kind == &strategyKind {
			if binding, ok := id.Binding.(*resolve.Binding); ok && binding.Scope == resolve.Global {
				return mistake("write router.params.NAME",
					"params holds only the defaults, and not what --strategy gives")
			}
		}
		return nil
	})
}

func (m *machine) keepInState(name string) string {
	owner, _, _ := strings.Cut(m.kind.hooks[0].params, ",")
	return fmt.Sprintf(`keep it in %s.state[%q], or by item in %[1]s.table(%[2]q)`, owner, name)
}

func (p *program) lintNode(n syntax.Node) *Error {
	switch n := n.(type) {
	case *syntax.LoadStmt:
		return mistake("math is there already, and the rest must be in this file", "a script cannot load another")
	case *syntax.ExprStmt:
		if call, ok := n.X.(*syntax.CallExpr); ok && p.kind == &strategyKind {
			if name := calledName(call); slices.Contains([]string{"detour", "refuse", "forward", "to_origin"}, name) {
				return mistake("write return before it", "%s(…) does nothing unless it is returned", name)
			}
		}
		if compared, ok := n.X.(*syntax.BinaryExpr); ok && compared.Op == syntax.EQL {
			return mistake("to assign, write one =", "this comparison does nothing")
		}
	case *syntax.IfStmt, *syntax.WhileStmt, *syntax.UnaryExpr, *syntax.BinaryExpr, *syntax.CondExpr:
	default:
		return nil
	}
	if named, ok := n.(*syntax.BinaryExpr); ok && named.Op == syntax.EQ {
		return nil // key=router.has
	}
	for _, operand := range operands(n) {
		dot, ok := (*operand).(*syntax.DotExpr)
		if !ok || !slices.Contains([]string{"cache", "has", "room", "now", "random"}, dot.Name.Name) {
			continue
		}
		if owner, ok := dot.X.(*syntax.Ident); ok && (owner.Name == "router" || owner.Name == "store") {
			return p.at(dot.Dot, mistake("call it, with brackets", "%s.%s is a function", owner.Name, dot.Name.Name))
		}
	}
	return nil
}

// calledName is the name of the method or built-in function that is called.
func calledName(call *syntax.CallExpr) string {
	switch f := call.Fn.(type) {
	case *syntax.DotExpr:
		return f.Name.Name
	case *syntax.Ident:
		if binding, ok := f.Binding.(*resolve.Binding); ok && binding.Scope == resolve.Predeclared {
			return f.Name
		}
	}
	return ""
}

// lintFields finds comparisons that Python makes true and Starlark never does, since 1 is not True here.
func (s *Strategy) lintFields() *Error {
	return s.find(s.tree, func(n syntax.Node) *Error {
		compared, ok := n.(*syntax.BinaryExpr)
		if !ok || compared.Op != syntax.EQL && compared.Op != syntax.NEQ {
			return nil
		}
		dot, ok := compared.X.(*syntax.DotExpr)
		if !ok {
			return nil
		}
		i, err := s.findField(dot.Name.Name)
		owner, ok := dot.X.(*syntax.DotExpr)
		if !ok || err != nil || owner.Name.Name != "fields" && owner.Name.Name != "asked" {
			return nil
		}
		id, _ := compared.Y.(*syntax.Ident)
		comparedWithBool := id != nil && (id.Name == "True" || id.Name == "False")
		holdsBool := s.fields[i].zero == starlark.False
		if holdsBool && isLiteral(compared.Y, syntax.INT) || !holdsBool && comparedWithBool {
			return mistake("test the field by itself, or with not",
				"a number never equals True or False, so this comparison is always the same")
		}
		return nil
	})
}
