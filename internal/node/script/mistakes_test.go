package script

import (
	"errors"
	"regexp"
	"strings"
	"testing"
)

type mistaken struct {
	text string
	line int
	says string
}

func (m mistaken) check(t *testing.T, err error) {
	t.Helper()
	fault, ok := errors.AsType[*Error](err)
	if !ok || fault.File != "mine.star" || fault.Line != m.line || !strings.Contains(fault.Message(), m.says) {
		t.Errorf("%s\ngave: %v\nwant: line %d, and %q", m.text, err, m.line, m.says)
	}
	t.Log(err)
}

var aHook = inOnData("router.cache(data)")

var foundByLoading = []mistaken{
	{"", 0, "no hook"},
	{"import math\n" + aHook, 1, "math is there already"},
	{"from random import choice\n" + aHook, 1, "router.random()"},
	{"load('other.star', 'x')\n" + aHook, 1, "cannot load"},
	{"\nclass Mine:\n    pass\n", 2, "plain function"},
	{inOnData(`print(f"{data.hops}")`), 2, "no f-strings"},
	{inOnData(`print "hops"`), 2, "print(…)"},
	{inOnData("global n ; n = 1"), 2, "router.state"},
	{"n = 0\n" + inOnData("n += 1"), 3, `router.state["n"]`},
	{inOnData("if data.to is None: ;     pass"), 2, "== None"},
	{inOnData("x = data.from"), 2, ".from_face"},
	{inOnData("try: ;     pass"), 2, "no exceptions"},
	{inOnData("del t[1]"), 2, "pop"},
	{inOnData("assert data.hops"), 2, "fail("},
	{inOnData(`x = "x" * 10**9`), 2, "pow(x, y)"},
	{inOnData("x = 1_000"), 2, "write 1000"},
	{inOnData("x = 0 < data.hops < 3"), 2, "a < b and b < c"},
	{inOnData("x = sum(n for n in [1])"), 2, "[ ]"},
	{inOnData("x = {1, 2}"), 2, "set(["},
	{inOnData("x: int = 1"), 2, "annotations"},
	{"def on_data(router: Router, data):\n    pass\n", 1, "annotations"},
	{inOnData("if data.hops == 1 ;     pass"), 2, "colon"},
	{inOnData("if data.hops = 1: ;     pass"), 2, "=="},
	{inOnData("if data.hops: ; pass"), 3, "indent"},
	{inOnData("pass ;   pass"), 3, "indented"},
	{inOnData("router.cache(data ; x = 1"), 2, "still open"},
	{inOnData("router.cache(data"), 2, "still open"},
	{inOnData("print(“hops”)"), 2, "plain quotes"},
	{inOnData("x = true"), 2, "write True"},
	{inOnData("ruoter.cache(data)"), 2, "did you mean router?"},
	{inOnData("cache(data)"), 2, "router.cache"},
	{inOnData("x = random.random()"), 2, "router.random()"},
	{inOnData("if router.random < 0.5: ;     pass"), 2, "call it"},
	{inOnData("data.fields.x == 1"), 2, "one ="},
	{inOnData("return True"), 2, "router.cache(data)"},
	{"def on_miss(router, interest):\n    detour(0)\n", 2, "return"},
	{"def on_dat(router, data):\n    pass\n", 1, "did you mean on_data?"},
	{"def OnData(router, data):\n    pass\n", 1, "did you mean on_data?"},
	{aHook + "def on_request(router, interest):\n    pass\n", 3, "the hooks are"},
	{aHook + "def on_interst(router, interest):\n    pass\n", 3, "did you mean on_interest?"},
	{aHook + aHook, 3, "already defined on line 1"},
	{inOnData("def on_miss(router, interest): ;     pass"), 2, "left margin"},
	{"def on_data(data):\n    pass\n", 1, "def on_data(router, data):"},
	{"def on_data(self, router, data):\n    pass\n", 1, "called with 2 arguments, but takes 3"},
	{"def on_data(data, router):\n    pass\n", 1, "wrong order"},
	{"on_data = 3\n", 1, "not a function"},
	{"def victim(store):\n    return 0\n", 0, "--policy"},
	{"parameters = {'a': 1}\n" + aHook, 1, "did you mean params?"},
	{"params = {'a': 'x'}\n" + aHook, 1, "must be a number"},
	{"params = {'p': 1}\n" + inOnData("x = params['p']"), 3, "router.params.NAME"},
	{"def on_data(router, data):\n\tif data.hops:\n        pass\n", 3, "spaces only"},
	{"params = {'K': 1}\n" + aHook, 1, `call it "k"`},
	{"params = {'k': param(0, min=1)}\n" + aHook, 1, "out of its range"},
	{"fields = 'copied'\n" + aHook, 1, "not a list"},
	{"fields = {'a': 1}\n" + aHook, 1, "starts as zero"},
	{"fields = list('abcdefg'.elems())\n" + aHook, 1, "room for 6"},
	{"fields = ['a']\n" + inOnData("x = data.fields.a == True"), 3, "never equals"},
	{"policy = 'lfru'\n" + aHook, 1, "did you mean"},
	{"needs = ['betweeness']\n" + aHook, 1, `did you mean "betweenness"`},
	{aHook + "x = 1 // 0\n", 3, "division by zero"},
	{aHook + "while True:\n    pass\n", 3, "endless loop"},
}

func TestMistakesThatLoadingFinds(t *testing.T) {
	for _, m := range foundByLoading {
		_, err := newRig(m.text)
		m.check(t, err)
	}
}

var foundByRunning = []mistaken{
	{inOnData("x = data.hop"), 2, "did you mean .hops?"},
	{inOnData("router.cahce(data)"), 2, "did you mean .cache?"},
	{inOnData("x = router.capacity"), 2, "router.plan.capacity"},
	{inOnData("x = router.plan.neighbors"), 2, "did you mean .neighbours?"},
	{inOnData("x = data.hops()"), 2, "remove the ( )"},
	{inOnData("router.cache()"), 2, "call it as router.cache(data)"},
	{inOnData("router.cache(data.key)"), 2, "is not Data"},
	{inOnData("router.has(data)"), 2, ".key"},
	{inOnData("router.seen = 1"), 2, `router.state["seen"]`},
	{inOnData("router.state.seen = 1"), 2, `d["name"] = value`},
	{inOnData("data.copied = 1"), 2, `fields = ["copied"]`},
	{inOnData("data.fields.copied = 1"), 2, `fields = ["copied"]`},
	{inOnData("x = router.params.after"), 2, "params = {"},
	{inOnData("router.count('rare')"), 2, `counters = ["rare"]`},
	{"fields = ['a']\n" + inOnData("data.fields.a = 0.5"), 3, `{"a": 0.0}`},
	{"fields = ['a']\n" + inOnData("data.fields.a = router.plan.id"), 3, "router.plan.number"},
	{"seen = {}\n" + inOnData("seen[data.key] = 1"), 3, "router.table("},
	{"seen = []\n" + inOnData("seen += [1]"), 3, "router.state"},
	{inOnData("router.table('t')[data.key] += 1"), 2, "table.get(key, default)"},
	{inOnData("router.table('t')[data.key / 2] = 1"), 2, "//"},
	{inOnData("x = 0.5 in router.table('t')"), 2, "//"},
	{inOnData("router.table['t']"), 2, "call it with ( )"},
	{inOnData("x = router.table('t').get(1) + 1"), 2, "needs a default"},
	{inOnData("router.table('t')[data.key] = data"), 2, "cannot be kept"},
	{inOnData("router.state.setdefault('all', []).append(data) ; router.cache(router.state['all'][0])"),
		3, "cannot be kept"},
	{inOnData("x = router.state.setdefault('first', data).key"), 2, "cannot be kept"},
	{inOnData("for i in range(99): ;     router.table(str(i))"), 3, "one table"},
	{inOnData("router.send(router.plan.neighbours[0], 1)"), 2, ".face"},
	{inOnData("router.send(0, data)"), 2, "cannot be sent"},
	{inOnData("router.send(0, 'x' * 9000)"), 2, "longer than 8000"},
	{inOnData("router.wake_at(9)"), 2, "def on_timer"},
	{inOnData("router.wake_at(1)") + "def on_timer(router):\n    pass\n", 2, "router.now() + delay"},
	{inOnData("print('%.2f' % 0.5)"), 2, "round(x, 2)"},
	{inOnData("[2, 1].sort()"), 2, "sorted"},
	{inOnData("fail('no way')"), 2, "no way"},
	{"def half(n):\n    return 1 / n\n" + inOnData("half(0)"), 2, "division by zero"},
	{"def on_miss(router, interest):\n    return 0\n", 1, "return detour(face)"},
	{"def on_interest(router, interest):\n    return detour(0)\n", 1, "on_miss"},
	{inOnData("while True: ;     pass"), 2, "endless loop"},
	{"def f(n):\n    return f(n + 1)\n" + inOnData("f(0)"), 2, "endless recursion"},
	{"def on_miss(router, interest):\n    return detour(1)\n", 1, "no face 1"},
	{"def on_miss(router, interest):\n    return forward(99, 1)\n", 1, "no face 99"},
	{inOnData("router.send(1, 0)"), 2, "no face 1"},
	{inOnData("router.push(1, data.key)"), 2, "no face 1"},
	{inOnData("router.fetch(1, data.name)"), 2, "no face 1"},
	{inOnData("x = () ; for i in range(90): ;     x = (x, x) ; router.has(x)"), 5, "a tuple is not a key"},
}

// firstFault sends up to so many requests.
func firstFault(t *testing.T, text string, requests int) error {
	t.Helper()
	r, err := newRig(text)
	if err != nil {
		return err
	}
	for i := 0; i < requests && len(r.faults) == 0; i++ {
		r.request()
	}
	if len(r.faults) == 0 {
		return nil
	}
	if r.faults[0].Hook == "" {
		t.Errorf("%v names no hook", r.faults[0])
	}
	return r.faults[0]
}

func TestMistakesThatRunningFinds(t *testing.T) {
	for _, m := range foundByRunning {
		m.check(t, firstFault(t, m.text, 2))
	}
}

func TestMistakesInPolicies(t *testing.T) {
	const victim = "def victim(store):\n    return 0\n"
	for _, m := range []mistaken{
		{"def hit(store, slot):\n    pass\n", 0, "def victim(store):"},
		{victim + "def on_hit(store, slot):\n    pass\n", 3, "did you mean hit?"},
		{victim + "def insert(store, slot, item):\n    pass\n", 3, "did you mean inserted?"},
		{"params = {}\n" + victim, 1, "no parameters"},
		{aHook, 0, "--strategy"},
		{victim + aHook, 3, "--strategy"},
	} {
		_, err := LoadPolicy(Source{"mine.star", m.text}, nil)
		m.check(t, err)
	}
}

func FuzzLoad(f *testing.F) {
	for _, m := range append(foundByRunning, foundByLoading...) {
		f.Add(m.text)
	}
	mayRunAway := regexp.MustCompile(`\b(while|for|pow)\b|\d{5}|0[xX]|<<|\*.*\*`) // and no limit ends this process
	f.Fuzz(func(t *testing.T, text string) {
		if mayRunAway.MatchString(text) {
			return
		}
		r, err := newRig(text)
		if err == nil {
			r.request()
		} else {
			lines := 1 + strings.Count(text, "\n") + strings.Count(text, "\r")
			if fault, ok := errors.AsType[*Error](err); !ok || fault.Line > lines || fault.Cause == "" {
				t.Errorf("%#v", err)
			}
		}
		_, _ = LoadPolicy(Source{"mine.star", text}, nil)
	})
}
