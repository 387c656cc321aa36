package plain

import (
	"errors"
	"os"
	"reflect"
	"sync"
	"testing"
	"time"

	"pgregory.net/rapid"
)

type sample struct {
	Text    string
	Raw     []byte
	Zero    *time.Duration
	Rows    [][]int32
	Pair    [2]string
	ByName  map[string][]float64
	Structs []struct {
		Small uint8
		Large int64
	}
}

type holder struct {
	hidden, same *sample
	next         *holder
}

func roundTrip[T any](value T) (T, error) {
	bytes, err := Encode(&value)
	if err != nil {
		return value, err
	}
	return Decode[T](bytes)
}

func TestACopyIsExact(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := rapid.Make[sample]().Draw(t, "sample")
		s.Text += "\xff"
		s.Zero = new(time.Duration)
		h := &holder{hidden: &s, same: &s}
		h.next = h
		got, err := roundTrip(h)
		if err != nil || !reflect.DeepEqual(*got.hidden, s) || got.hidden == &s {
			t.Fatalf("%+v became %+v: %v", s, got.hidden, err)
		}
		if got.same != got.hidden || got.next != got {
			t.Fatal("pointers to one value now point to two")
		}
		bytes, _ := Encode(&h)
		cut := rapid.IntRange(0, len(bytes)-1).Draw(t, "cut")
		if _, err := Decode[*holder](bytes[:cut]); err == nil {
			t.Fatal("a part was read as the whole")
		}
	})
}

func TestCachesAndMarkedFieldsAreLeftOut(t *testing.T) {
	type cached struct {
		memo struct {
			once  sync.Once
			value int
		}
		do   func() `plain:"-"`
		kept int
	}
	c := &cached{do: func() {}, kept: 7}
	c.memo.once.Do(func() { c.memo.value = 1 })
	got, err := roundTrip(c)
	got.memo.once.Do(func() { got.memo.value += 2 })
	if err != nil || got.kept != 7 || got.do != nil || got.memo.value != 2 {
		t.Errorf("%+v: %v", got, err)
	}
}

func TestWhatBelongsToOneProcessIsRefused(t *testing.T) {
	_, file := roundTrip(struct{ f *os.File }{os.Stdin})
	_, lock := roundTrip(&struct{ mu sync.Mutex }{})
	_, boxed := roundTrip([]error{os.ErrClosed})
	_, function := roundTrip(struct{ do func() }{func() {}})
	for _, err := range []error{file, lock, boxed, function} {
		if !errors.Is(err, ErrNotPlain) {
			t.Errorf("got %v", err)
		}
	}
}
