// Package plain copies values between two processes of the same program, exactly.
//
// JSON and gob cannot: both skip unexported fields, gob turns a pointer to 0 into nil, and JSON mends strings.
// Pointers to one value still are so in the copy. Caches are left out: a sync.Map, or a struct with a sync.Once.
// So is a field with the tag `plain:"-"`. Nothing else is dropped in silence.
package plain

import (
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"reflect"
	"sync"
	"unsafe"
)

// ErrNotPlain is the error for a value that holds a file, a lock, a channel, a function or an interface.
var ErrNotPlain = errors.New("it is not plain data")

// Encode returns the bytes of a value.
func Encode[T any](value *T) ([]byte, error) {
	e := encoder{numbers: map[pointer]int{}}
	e.value(reflect.ValueOf(value).Elem())
	return e.bytes, e.err
}

type encoder struct {
	bytes   []byte
	numbers map[pointer]int // from 1, in the order in which they were met
	err     error
}

type pointer struct {
	address unsafe.Pointer
	to      reflect.Type
}

func (e *encoder) number(n int) { e.bytes = binary.AppendUvarint(e.bytes, uint64(n)) }

// value takes an addressable value. A length is written as one more than it is, since 0 stands for nil.
func (e *encoder) value(v reflect.Value) {
	switch kind, layout := v.Kind(), layoutOf(v.Type()); {
	case layout == flat:
		e.bytes = append(e.bytes, memory(v.Addr().UnsafePointer(), v.Type(), 1)...)
	case layout == omitted:
	case layout == refused || (kind == reflect.Interface || kind == reflect.Func) && !v.IsNil():
		e.err = fmt.Errorf("copying a %s: %w", v.Type(), ErrNotPlain)
	case kind == reflect.String:
		e.number(v.Len())
		e.bytes = append(e.bytes, v.String()...)
	case kind == reflect.Struct:
		for i := range v.NumField() {
			if isCopied(v, i) {
				e.value(field(v, i))
			}
		}
	case kind == reflect.Array:
		e.elements(v)
	case v.IsNil():
		e.number(0)
	case kind == reflect.Slice:
		e.number(1 + v.Len())
		e.elements(v)
	case kind == reflect.Map:
		e.number(1 + v.Len())
		key, element := reflect.New(v.Type().Key()).Elem(), reflect.New(v.Type().Elem()).Elem()
		for entry := v.MapRange(); entry.Next(); {
			key.SetIterKey(entry)
			element.SetIterValue(entry)
			e.value(key)
			e.value(element)
		}
	default:
		e.pointer(v)
	}
}

func (e *encoder) elements(list reflect.Value) {
	if element := list.Type().Elem(); layoutOf(element) == flat && list.Kind() == reflect.Slice {
		e.bytes = append(e.bytes, memory(list.UnsafePointer(), element, list.Len())...)
		return
	}
	for i := range list.Len() {
		e.value(list.Index(i))
	}
}

func (e *encoder) pointer(v reflect.Value) {
	p := pointer{v.UnsafePointer(), v.Type()}
	if number, met := e.numbers[p]; met {
		e.number(number)
		return
	}
	e.numbers[p] = len(e.numbers) + 1
	e.number(e.numbers[p])
	e.value(v.Elem())
}

func isCopied(v reflect.Value, field int) bool { return v.Type().Field(field).Tag.Get("plain") != "-" }

// field returns a field that can be read and set, exported or not.
func field(v reflect.Value, i int) reflect.Value {
	f := v.Field(i)
	if f.CanSet() {
		return f
	}
	return reflect.NewAt(f.Type(), unsafe.Pointer(f.UnsafeAddr())).Elem()
}

func memory(start unsafe.Pointer, element reflect.Type, count int) []byte {
	return unsafe.Slice((*byte)(start), int(element.Size())*count)
}

// layout says how the values of a type are copied.
type layout int

const (
	inParts layout = iota
	flat           // it holds no pointer, so its bytes are copied as they are
	omitted
	refused
)

var layouts sync.Map // by reflect.Type

func layoutOf(t reflect.Type) layout {
	known, ok := layouts.Load(t)
	if !ok {
		known = findLayout(t)
		layouts.Store(t, known)
	}
	return known.(layout)
}

func findLayout(t reflect.Type) layout {
	switch kind := t.Kind(); {
	case t == reflect.TypeFor[sync.Map]():
		return omitted
	case kind == reflect.Chan, kind == reflect.UnsafePointer, t.PkgPath() == "sync", t == reflect.TypeFor[os.File]():
		return refused
	case kind <= reflect.Complex128, kind == reflect.Array && layoutOf(t.Elem()) == flat:
		return flat
	case kind != reflect.Struct:
		return inParts
	}
	whole := flat
	for f := range t.Fields() {
		if f.Type == reflect.TypeFor[sync.Once]() {
			return omitted
		}
		if layoutOf(f.Type) != flat {
			whole = inParts
		}
	}
	return whole
}
