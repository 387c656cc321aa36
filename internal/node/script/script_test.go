package script

import (
	"bytes"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
)

func mustRun(t *testing.T, text string) *rig {
	t.Helper()
	r, err := newRig(text)
	if err != nil {
		t.Fatal(err)
	}
	r.request()
	if len(r.faults) > 0 {
		t.Fatal(r.faults[0])
	}
	return r
}

// The answers are Python's.
func TestOperatorsAndFunctions(t *testing.T) {
	for statements, want := range map[string]string{
		"a = [1] ; b = a ; a += (2, 3) ; print(b)":                           "[1, 2, 3]",
		"a = [1] ; b = a ; a = a + [2] ; print(a, b)":                        "[1, 2] [1]",
		"n = 3 ; n *= n ; n += n ; print(n * 2, 2 * n + n, n % n, n * 0.5)":  "36 54 0 9.0",
		"s = 'ab' ; s *= 2 ; s += s[:1] ; print(s, '%s-%d' % (s, 1), 2 * s)": "ababa ababa-1 ababaababa",
		"a, b, c, d, e, f = range(6) ; print({a: b} | {c: d}, [e, f][::-1])": "{0: 1, 2: 3} [5, 4]",
		"print('-'.join('a b'.split()), sorted([2, 1], reverse=True))":       "a-b [2, 1]",
		"print(sum([1, 2.5]), pow(2, 70), pow(4, 0.5))":                      "3.5 1180591620717411303424 2.0",
		"print(round(2.5), round(0.126, 2), math.log2(8))":                   "2 0.13 3.0",
		"n = 0 ; while n < 3: ;     n += 1 ; print(n)":                       "3",
	} {
		if got := mustRun(t, inOnData(statements)).printed; !slices.Equal(got, []string{want}) {
			t.Errorf("%s\nprints %q, want %q", statements, got, want)
		}
	}
}

// With a name for the 0, the call is made as it was written.
func TestGetWithZeroActsAsTheCallWould(t *testing.T) {
	for _, statements := range []string{
		`t = router.table("t") ; t[1], t[data.key] = 2.5, 1 ; ` +
			`print(t.get(1, ZERO), t.get(2, ZERO), t.get(t.get(data.key, ZERO), ZERO), len(t))`,
		`router.table("t")["ab"] = [7] ; router.table("t").get("abc"[:2], ZERO)[0] += 1 ; ` +
			`print(router.table("t").get("ab", ZERO))`,
		`d = {1: None} ; print(d.get(1, ZERO), d.get(2, ZERO), d.get(*[1]), 1 + d.get(3, ZERO) * 2)`,
		`router.table("t").get([], ZERO)`,
		`{}.get([], ZERO)`,
		`[].get(1, ZERO)`,
		`None.get(1, ZERO)`,
		`data.get(1, ZERO)`,
	} {
		outcome := func(zero string) []string {
			r, err := newRig("Z = 0\n" + inOnData(strings.ReplaceAll(statements, "ZERO", zero)))
			if err != nil {
				t.Fatal(err)
			}
			r.request()
			for _, fault := range r.faults {
				r.Print(fault.Error())
			}
			return r.printed
		}
		got, want := outcome("0"), outcome("Z")
		if len(want) == 0 || !slices.Equal(got, want) {
			t.Errorf("%s\ngives %q, want %q", statements, got, want)
		}
	}
}

func TestATableForgetsWhatWasWrittenLongestAgo(t *testing.T) {
	r := mustRun(t, inOnData(`t = router.table("t", limit=3) ; t[1], t[-1], t["a"] = 10, 20, 30 ; `+
		`t[1] += 1 ; t.get(-1) ; t[(1, 2)] = 40 ; `+
		`print(t.items(), len(t), -1 in t, t.oldest()) ; for key in t: ;     t.pop(key) ; `+
		`print(bool(t), t.pop(1)) ; t[data.name] = [1]`))
	if want := []string{`[("a", 30), (1, 11), ((1, 2), 40)] 3 False a`, "False None"}; !slices.Equal(r.printed, want) {
		t.Errorf("got %q, want %q", r.printed, want)
	}
	if rows := maps.Collect(r.tables[0].Rows()); r.tables[0].Limit() != 3 || rows[film.Key()] != "[1]" {
		t.Errorf("a lab would show %v", rows)
	}
}

func TestFieldsKeepTheirValues(t *testing.T) {
	r := mustRun(t, `fields = {"face": 0, "key": 0, "worth": 0.0, "seen": False}
def on_interest(router, interest):
    f = interest.fields
    f.face, f.key, f.worth, f.seen = interest.from_face, interest.key, 2, True
`+inOnData(`data.fields.worth /= 4 ; `+
		`print(data.fields.face, data.fields.key == data.key, data.fields.worth, `+
		`data.asked.worth, data.fields.seen) ; `+
		`router.push(0, data.key, {"key": 7})`))
	const want = "-2 True 0.5 2.0 True"
	if r.printed[0] != want || r.fields.Float(2) != 0.5 || r.pushed != (strategy.Fields{1: 7}) {
		t.Errorf("printed %q, want %q; fields %v, pushed %v", r.printed, want, r.fields, r.pushed)
	}
}

func TestMessagesArriveAsTheyWereSent(t *testing.T) {
	const value = `[None, True, -5, 18446744073709551615, 0.25, "", "/a b", b"x", (1, [2]), {"k": {3: 4}}]`
	const onMessage = "def on_message(router, face, message):\n    print(repr(message))\n"
	r := mustRun(t, inOnData("router.send(0, data.name) ; router.send(0, "+value+")")+onMessage)
	for _, message := range r.sent {
		r.scheme.OnMessage(0, message)
	}
	if want := []string{`"/cachenet/film"`, value}; !slices.Equal(r.printed, want) || !bytes.Equal(r.sent[0], film) {
		t.Errorf("got %q from %x", r.printed, r.sent)
	}
}

func FuzzMessage(f *testing.F) {
	f.Add([]byte{0, tagDict, 1, tagString, 1, 'k', tagList, 1, tagNegative, 4})
	f.Add([]byte(film))
	f.Fuzz(func(t *testing.T, message []byte) {
		value, ok := decodeMessage(message)
		if !ok {
			return
		}
		if again, err := encodeMessage(value); err == nil {
			if same, _ := decodeMessage(again); same == nil || same.String() != value.String() {
				t.Errorf("%v became %v", value, same)
			}
		}
	})
}

func TestDeclarations(t *testing.T) {
	s, err := LoadStrategy(Source{"mine.star", "\ufeff" + strings.ReplaceAll(`"""Keeps things.

More."""
params = {"after": param(3, min=1, help="requests"), "share": 0.5, "eager": False}
counters = ["rare"]
needs = ["tree"]
policy = "lfu"
print("loaded")
`+inOnData("print(router.params, router.plan.centrality, router.plan.cluster.up)"), "\n", "\r\n")}, nil)
	if err != nil {
		t.Fatal(err)
	}
	choice, err := s.With("share=1,eager=yes")
	described := s.Summary == "Keeps things." && s.Policy == "lfu" &&
		s.Needs == strategy.NeedsBetweenness|strategy.NeedsTree
	listed := slices.Equal(s.Counters, []string{"rare"}) && slices.Equal(s.Printed, []string{"loaded"})
	if err != nil || choice.String() != "mine.star:after=3,share=1,eager=true" || !described || !listed {
		t.Errorf("%v, %+v: %v", choice, s.Definition, err)
	}
	if _, err := s.With("share=x"); err == nil || !strings.HasSuffix(err.Error(), "share=x: give a number") {
		t.Error(err)
	}
	if _, err := s.With("after=0"); err == nil {
		t.Error("after=0 is below its least")
	}
}

func TestTimers(t *testing.T) {
	r := mustRun(t, "def on_start(router):\n    router.wake_at(router.now() + 0.1)\n"+
		"def on_timer(router):\n    router.wake_at(seconds=5)\n")
	first := r.wake
	r.scheme.OnTimer()
	if first != 2100*time.Millisecond || r.wake != 5*time.Second {
		t.Errorf("woken at %v and %v", first, r.wake)
	}
}

func TestAPolicyThatNamesNoSlotIsReportedAndTheStoreGoesOn(t *testing.T) {
	console := &rig{}
	p, err := LoadPolicy(Source{"mine.star", "def victim(store):\n    return store.capacity\n"}, console)
	if err != nil {
		t.Fatal(err)
	}
	policy := p.New(store.Setup{Capacity: 1})
	policy.Inserted(0, store.Item{})
	const want = "mine.star:1: victim returned the int 1"
	slot := policy.Victim()
	if slot != 0 || len(console.faults) != 1 || !strings.Contains(console.faults[0].Error(), want) {
		t.Errorf("slot %d, faults %v", slot, console.faults)
	}
}

func TestAPolicyMaySeeTheIncomingItem(t *testing.T) {
	const text = "def victim_for(store, item):\n    return (item.key + item.origin_hops) % store.capacity\n"
	p, err := LoadPolicy(Source{"mine.star", text}, &rig{})
	if err != nil {
		t.Fatal(err)
	}
	policy := p.New(store.Setup{Capacity: 4}).(store.Anticipator)
	for slot := range store.Slot(4) {
		policy.Inserted(slot, store.Item{})
	}
	if slot := policy.VictimFor(store.Item{Key: 9, OriginHops: 2}); slot != 3 {
		t.Errorf("it chose slot %d", slot)
	}
}

func TestSplit(t *testing.T) {
	for choice, want := range map[string][2]string{
		"Mine.star": {"Mine.star"}, `C:\a.star\b.STAR:k=1`: {`C:\a.star\b.STAR`, "k=1"}, "lcd": {}, "mine.stars": {},
	} {
		if file, args, ok := Split(choice); [2]string{file, args} != want || ok != (want[0] != "") {
			t.Errorf("%s: %q, %q, %v", choice, file, args, ok)
		}
	}
}

func TestATimerMayFireTenThousandTimesASecond(t *testing.T) {
	r := mustRun(t, "def on_timer(router):\n    router.wake_at(router.now() + 1e-9)\n")
	for range maxWakesPerSecond {
		r.scheme.OnTimer()
	}
	allowed := len(r.faults) == 0
	r.scheme.OnTimer()
	if !allowed || len(r.faults) != 1 || r.faults[0].Line != 2 {
		t.Errorf("the faults are %v", r.faults)
	}
}

func TestAnInterestMayBeSentAgainOftenButNotForEver(t *testing.T) {
	for nacksPerMiss, wantFault := range map[int]bool{100: false, 1000: true} {
		r := mustRun(t, "def on_nack(router, interest, face):\n    return detour(face)\n")
		in := &strategy.Interest{Name: film, Fields: &r.fields}
		for i := 0; i < 50_000 && len(r.faults) == 0; i++ {
			if i%nacksPerMiss == 0 {
				r.scheme.OnMiss(in)
			}
			r.scheme.OnNack(in, 0)
		}
		if (len(r.faults) > 0) != wantFault {
			t.Errorf("%d Nacks for each miss give the faults %v", nacksPerMiss, r.faults)
		}
	}
}
