package prefetch

import (
	"math"
	"reflect"
	"unsafe"
)

// Field is where a struct keeps a pointer: its offset in words, plus 1. The zero value is no field.
type Field uint8

const wordSize = unsafe.Sizeof(uintptr(0))

// FieldBehind finds the first *T in the struct that an interface points to, or in the structs within it.
func FieldBehind[T, I any](held I) Field {
	if t := reflect.TypeOf(held); t != nil && t.Kind() == reflect.Pointer {
		return findField(t.Elem(), reflect.TypeFor[*T](), 0)
	}
	return 0
}

func findField(t, wanted reflect.Type, offset uintptr) Field {
	if t == wanted && offset/wordSize < math.MaxUint8 {
		return Field(offset/wordSize + 1)
	}
	if t.Kind() == reflect.Struct {
		for i := range t.NumField() {
			field := t.Field(i)
			if found := findField(field.Type, wanted, offset+field.Offset); found != 0 {
				return found
			}
		}
	}
	return 0
}

// Target adds the first line of what a field points to. The field must come from FieldBehind(*held).
func Target[I any](l *List, held *I, f Field) {
	if f != 0 {
		if object := (*[2]unsafe.Pointer)(unsafe.Pointer(held))[1]; object != nil {
			l.add(*(*uintptr)(unsafe.Add(object, uintptr(f-1)*wordSize)))
		}
	}
}
