package n2

import (
	"reflect"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/mapping"
)

// An Option changes how [Marshal], [Unmarshal] or an [Encoder] works. A [Codec] is
// an Option that gives the dialect and the dictionary.
type Option interface{ apply(*settings) }

type settings struct {
	mapping.Settings
	codec Codec
}

func settingsOf(options []Option) settings { return mapping.Apply(options, Option.apply) }

func (c Codec) apply(s *settings) { s.codec = c }

type optionFunc func(*settings)

func (f optionFunc) apply(s *settings) { f(s) }

// Limits bounds memory and nesting, as for [Codec.Decode].
func Limits(limits *reference.Options) Option {
	return optionFunc(func(s *settings) { s.Limits = limits })
}

// DisallowUnknownFields makes it an error to read a key for which a struct has no field.
func DisallowUnknownFields() Option { return optionFunc(func(s *settings) { s.Strict = true }) }

// A Marshaler is a type that maps itself to a value.
type Marshaler interface {
	MarshalN2() (Value, error)
}

// An Unmarshaler is a type that sets itself from a value, which it may keep.
type Unmarshaler interface {
	UnmarshalN2(Value) error
}

var planner = mapping.Planner{
	TagKey: "n2", Tree: reflect.TypeFor[Value](),
	Marshaler: reflect.TypeFor[Marshaler](), Unmarshaler: reflect.TypeFor[Unmarshaler](),
}
