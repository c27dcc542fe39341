package mapping

import (
	"fmt"
	"reflect"
	"unsafe"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/watch"
)

// Errorf returns the error for a value that cannot be mapped. Its path grows as the caller unwinds.
func Errorf(format string, args ...any) error {
	return &reference.Error{Offset: -1, Detail: fmt.Sprintf(format, args...)}
}

// A methodError is an error of the user's own method, with the place where it arose.
type methodError struct {
	path string
	err  error
}

func (e *methodError) Error() string { return "at " + e.path + ": " + e.err.Error() }

func (e *methodError) Unwrap() error { return e.err }

// FromMethod keeps an error of the user's own method as it is, and lets it gain a path.
func FromMethod(err error) error {
	if err == nil {
		return nil
	}
	return &methodError{err: err}
}

// Under puts a step in front of an error's path.
func Under(step string, err error) error {
	if own, ok := err.(*methodError); ok {
		own.path = step + own.path
	}
	return watch.Under(step, err)
}

// Target returns what Unmarshal is to fill.
func Target(pointer any) (reflect.Value, error) {
	v := reflect.ValueOf(pointer)
	if v.Kind() != reflect.Pointer || v.IsNil() {
		return v, fmt.Errorf("the target must be a pointer that is not nil, and is %T", pointer)
	}
	return v.Elem(), nil
}

// A CycleGuard notices a value that contains itself.
type CycleGuard struct {
	depth int
	open  map[visit]bool
}

type visit struct {
	address unsafe.Pointer
	length  int
	of      reflect.Type
}

// unguarded is the depth up to which nothing is recorded. A cycle soon passes it.
const unguarded = 24

func visitOf(v reflect.Value) visit {
	if v.Kind() == reflect.Slice {
		return visit{v.UnsafePointer(), v.Len(), v.Type()}
	}
	return visit{v.UnsafePointer(), 0, v.Type()}
}

// Enter is called on the way into a pointer, a map or a slice. Unless it fails,
// Leave must be called on the way out.
func (g *CycleGuard) Enter(v reflect.Value) error {
	g.depth++
	if g.depth <= unguarded {
		return nil
	}
	if g.open[visitOf(v)] {
		return Errorf("the %v contains itself, in a cycle", v.Type())
	}
	if g.open == nil {
		g.open = map[visit]bool{}
	}
	g.open[visitOf(v)] = true
	return nil
}

// Leave undoes Enter.
func (g *CycleGuard) Leave(v reflect.Value) {
	if g.depth > unguarded {
		delete(g.open, visitOf(v))
	}
	g.depth--
}
