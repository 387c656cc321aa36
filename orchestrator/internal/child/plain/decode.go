package plain

import (
	"encoding/binary"
	"fmt"
	"reflect"
)

// Decode reads what Encode made of a value of the same type, in the same program.
func Decode[T any](bytes []byte) (value T, err error) {
	defer func() {
		if cause := recover(); cause != nil { // the bytes have run out
			err = fmt.Errorf("reading a %T from another process: %v", value, cause)
		}
	}()
	d := decoder{bytes: bytes[:len(bytes):len(bytes)]}
	d.value(reflect.ValueOf(&value).Elem())
	return value, nil
}

type decoder struct {
	bytes    []byte
	pointers []reflect.Value
}

func (d *decoder) number() int {
	n, size := binary.Uvarint(d.bytes)
	if size <= 0 {
		panic("a number is cut short")
	}
	d.take(size)
	return int(n)
}

func (d *decoder) take(size int) (taken []byte) {
	taken, d.bytes = d.bytes[:size], d.bytes[size:]
	return taken
}

func (d *decoder) fill(memory []byte) { copy(memory, d.take(len(memory))) }

func (d *decoder) value(v reflect.Value) {
	switch kind, layout := v.Kind(), layoutOf(v.Type()); {
	case layout == flat:
		d.fill(memory(v.Addr().UnsafePointer(), v.Type(), 1))
	case layout == omitted:
	case kind == reflect.String:
		v.SetString(string(d.take(d.number())))
	case kind == reflect.Struct:
		for i := range v.NumField() {
			if isCopied(v, i) {
				d.value(field(v, i))
			}
		}
	case kind == reflect.Array:
		d.elements(v)
	default:
		if number := d.number(); number > 0 {
			d.reference(v, number-1)
		}
	}
}

// reference reads a slice or a map of length n, or the pointer of index n.
func (d *decoder) reference(v reflect.Value, n int) {
	switch t := v.Type(); {
	case t.Kind() == reflect.Slice:
		v.Set(reflect.MakeSlice(t, n, n))
		d.elements(v)
	case t.Kind() == reflect.Map:
		v.Set(reflect.MakeMapWithSize(t, n))
		for range n {
			key, element := reflect.New(t.Key()).Elem(), reflect.New(t.Elem()).Elem()
			d.value(key)
			d.value(element)
			v.SetMapIndex(key, element)
		}
	case n < len(d.pointers):
		v.Set(d.pointers[n])
	default:
		fresh := reflect.New(t.Elem())
		d.pointers = append(d.pointers, fresh)
		v.Set(fresh)
		d.value(fresh.Elem())
	}
}

func (d *decoder) elements(list reflect.Value) {
	if element := list.Type().Elem(); layoutOf(element) == flat && list.Kind() == reflect.Slice {
		d.fill(memory(list.UnsafePointer(), element, list.Len()))
		return
	}
	for i := range list.Len() {
		d.value(list.Index(i))
	}
}
