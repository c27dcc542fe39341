// Package reference holds what the reference codecs share: rules, errors,
// limits, and the [Format] interface through which the rest of assay uses them.
//
// The codecs themselves are the packages below this one, and package registry
// finds them by name.
package reference

// A Format is a file format, or a dialect of one, as the harness sees it.
// Its methods are safe for concurrent use.
type Format interface {
	// Name is the name in the adapter protocol, such as "nbt@bedrock".
	Name() string
	// Rules lists the rules. Valid rules go from general to particular.
	Rules() []*Rule
	// Decode reads a whole input. The value may share memory with data, which
	// must not change while the value is in use. The error is an [*Error]
	// or a [*LimitError].
	Decode(data []byte, opts *Options) (Value, error)
	// Encode writes a value that this format, or one that shares its
	// values, returned.
	Encode(v Value, opts *Options) ([]byte, error)
	// ParseValue reads the protocol's JSON form of a value. A well-formed
	// value that the format cannot hold may give an [*Error].
	ParseValue(json []byte, opts *Options) (Value, error)
	// Diff compares two of this format's values by meaning. It returns the
	// first difference, or nil.
	Diff(want, got Value) *Difference
}

// A Value is the decoded content of one input.
type Value interface {
	// AppendJSON appends the protocol's JSON form, on one line.
	AppendJSON(dst []byte) []byte
}

// A Difference is the first place at which two values differ.
type Difference struct {
	Path      string // such as "$.items[2].data"
	Want, Got string // short descriptions
}

func (d *Difference) String() string {
	return "at " + d.Path + ": want " + d.Want + ", got " + d.Got
}

// A Wrapper is a Format whose files may come in an envelope, such as gzip,
// that the adapter protocol does not carry.
type Wrapper interface {
	// Unwrap removes the envelope, if any, and names it.
	Unwrap(file []byte, opts *Options) (data []byte, envelope string, err error)
	// Wrap puts encoded data into the named envelope.
	Wrap(data []byte, envelope string) ([]byte, error)
}

// A Textual is a Format whose files are lines of text.
type Textual interface {
	// Text returns the UTF-8 text of a file. Offsets in the format's spans
	// and errors count in that text.
	Text(file []byte) []byte
}
