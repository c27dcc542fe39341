package nbt

import (
	"reflect"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/mapping"
)

// An Option changes how [Marshal], [Unmarshal], an [Encoder] or a [Decoder] works.
// A [Dialect] is an Option, and the default is [Java].
type Option interface{ apply(*settings) }

type settings struct {
	mapping.Settings
	dialect       Dialect
	rootName      *string
	storeRootName *string
	asLists       bool
}

func settingsOf(options []Option) settings { return mapping.Apply(options, Option.apply) }

func (dialect Dialect) apply(s *settings) { s.dialect = dialect }

type optionFunc func(*settings)

func (f optionFunc) apply(s *settings) { f(s) }

// Limits bounds memory and nesting, as for [Dialect.Decode].
func Limits(limits *reference.Options) Option {
	return optionFunc(func(s *settings) { s.Limits = limits })
}

// RootName gives the root a name when it is written. The default is "".
func RootName(name string) Option { return optionFunc(func(s *settings) { s.rootName = &name }) }

// StoreRootName stores the root's name when it is read.
func StoreRootName(name *string) Option {
	return optionFunc(func(s *settings) { s.storeRootName = name })
}

// AsLists writes slices of integers as lists and not as arrays, unless a field's tag says "array".
func AsLists() Option { return optionFunc(func(s *settings) { s.asLists = true }) }

// DisallowUnknownFields makes it an error to read a member for which a struct has no field.
func DisallowUnknownFields() Option { return optionFunc(func(s *settings) { s.Strict = true }) }

// A Marshaler is a type that maps itself to a tag. The tag's name is not used.
type Marshaler interface {
	MarshalNBT() (Tag, error)
}

// An Unmarshaler is a type that sets itself from a tag, which it may keep.
type Unmarshaler interface {
	UnmarshalNBT(Tag) error
}

var planner = mapping.Planner{
	TagKey: "nbt", Tree: reflect.TypeFor[Tag](),
	Marshaler: reflect.TypeFor[Marshaler](), Unmarshaler: reflect.TypeFor[Unmarshaler](),
}
