package scenario

import "reflect"

// clone shares nothing that can change with the original.
func (s *Scenario) clone() *Scenario {
	own := *s
	unshare(reflect.ValueOf(&own).Elem())
	return &own
}

// unshare replaces every pointer, slice and map within an exported field by a copy.
func unshare(value reflect.Value) {
	if !value.CanSet() || value.IsZero() {
		return
	}
	switch value.Kind() {
	case reflect.Struct:
		for i := range value.NumField() {
			unshare(value.Field(i))
		}
	case reflect.Pointer:
		own := reflect.New(value.Type().Elem())
		own.Elem().Set(value.Elem())
		unshare(own.Elem())
		value.Set(own)
	case reflect.Slice:
		value.Set(reflect.AppendSlice(reflect.MakeSlice(value.Type(), 0, value.Len()), value))
		for i := range value.Len() {
			unshare(value.Index(i))
		}
	case reflect.Map:
		own := reflect.MakeMap(value.Type())
		for key, item := range value.Seq2() {
			own.SetMapIndex(key, item)
		}
		value.Set(own)
	}
}
