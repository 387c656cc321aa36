package table_test

import (
	"fmt"
	"reflect"
	"slices"
	"testing"

	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/node/table"
)

type router struct {
	strategy.Router
	shown strategy.Table
}

func (r *router) Show(_ string, t strategy.Table) { r.shown = t }

func (r *router) rows() (rows []string) {
	for key, text := range r.shown.Rows() {
		rows = append(rows, fmt.Sprint(key, " ", text))
	}
	return rows
}

func TestAFullTableForgetsWhatWasUsedLongestAgo(t *testing.T) {
	type visit struct{ hops int }
	r := &router{}
	visits := table.New[visit](r, "visits", 3, nil)
	for _, key := range []strategy.Key{1, 2, 3, 1} {
		visits.Use(key).hops += 10
	}
	if visits.Get(2).hops != 10 || visits.Find(2) == nil || visits.Get(9).hops != 0 || visits.Find(9) != nil {
		t.Errorf("it reads wrongly from %q", r.rows())
	}
	visits.Use(4) // reading 2 was no use of it
	if want := []string{"4 {hops:0}", "1 {hops:20}", "3 {hops:10}"}; !slices.Equal(r.rows(), want) {
		t.Errorf("got %q, want %q", r.rows(), want)
	}
	for key, value := range visits.All() {
		if value.hops < 20 {
			visits.Delete(key)
		}
	}
	if r.shown.Len() != 1 || r.shown.Limit() != 3 {
		t.Errorf("%d of %d are left: %q", r.shown.Len(), r.shown.Limit(), r.rows())
	}
}

func TestCountsAreBoundedAsThoseOfTheBuiltInSchemes(t *testing.T) {
	builtIn, err := strategy.Parse("mpc:table=7")
	if err != nil {
		t.Fatal(err)
	}
	same := func(p strategy.Param) bool { return reflect.DeepEqual(p, table.Param()) }
	if !slices.ContainsFunc(builtIn.Params, same) {
		t.Errorf("%v is not among %v", table.Param(), builtIn.Params)
	}
	r := &router{}
	*table.NewCounts(r, builtIn.Values).Use(5) += 2
	if r.shown.Limit() != 7 || !slices.Equal(r.rows(), []string{"5 count 2"}) {
		t.Errorf("at most %d: %q", r.shown.Limit(), r.rows())
	}
}
