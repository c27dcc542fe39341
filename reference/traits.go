package reference

// Traits is what the harness needs to know about a format beyond [Format], so
// that no other code has to switch on a format's name. Any function may be nil.
type Traits struct {
	// Extensions lists the endings of the format's file names, the usual one first.
	Extensions []string
	// FileName, if set, is the name that a command's file must have, since the name has a meaning.
	FileName string
	// Recognise says how much a file looks like this format. It gets the
	// file without its envelope, and what [Examine] made of it.
	Recognise func(data []byte, r Reading, opts *Options) Likeness
	// SplitRoots cuts data that is several whole values end to end into those
	// values. It returns nil for any other data.
	SplitRoots func(data []byte, opts *Options) [][]byte

	// Open, for a [Wrapper], takes data out of the named envelope, which must be whole and have
	// nothing after it. held names the envelope in full, as "level:8" does "level".
	Open func(file []byte, envelope string, opts *Options) (data []byte, held string, err error)

	// Archiving is set for an archive format.
	Archiving *Archiving
	// Bare returns a value without what the format lacks, such as a root's name. A conversion is not held to that.
	Bare func(v Value) Value
	// Export and Import adapt a value on its way to, or from, a format of another family.
	Export, Import func(v Value) Value
	// Display prints a value for a terminal, where the encoder's text would be hard to read.
	Display func(v Value, opts *Options) ([]byte, error)

	// Walk visits every part of a value, parents before their children.
	Walk func(v Value, visit func(Part))

	// Variant returns the format with another idea of equality. With exact,
	// order counts, and the encoder keeps it. With doubles, numbers are rounded.
	Variant func(exact, doubles bool) Format
	// ExactNumbers reports that the format has numbers that doubles would round.
	ExactNumbers bool
	// Substitute returns what an encoder may write in place of a value that it
	// could also refuse, or nil if there is no such thing.
	Substitute func(v Value) Value
	// MightMean reports whether some reader might find want in an encoder's
	// output that meets an open rule, although the reference does not.
	MightMean func(output []byte, want Value, opts *Options) bool
	// ReadOutput is for a format with several grammars, which the reference reads all at once. It reads
	// an encoder's output by one of them, and if it can, by one that gives want.
	ReadOutput func(output []byte, want Value, opts *Options) (Value, error)
}

// TraitsOf returns a format's traits, which are all zero if it has none.
func TraitsOf(f Format) Traits {
	if described, ok := f.(interface{ Traits() Traits }); ok {
		return described.Traits()
	}
	return Traits{}
}

// A Likeness says how much a file looks like a format. More is better.
type Likeness int

// The degrees of likeness.
const (
	Unlike   Likeness = iota
	Possible          // it reads whole, but so does much that is not of this format
	Damaged           // it starts like the format, but cannot be read
	Doubtful          // it reads, with bytes left over or in an unusual way
	Whole             // it reads whole, as a usual file of this format does
)

// A Part is one node or field of a value, in terms that all formats share.
type Part struct {
	Depth int    // the root's is 1
	Step  string // tells it from its siblings: a name or an index
	What  string // a noun for people, such as "long" or "file path"
	// Variety, if set, is a finer kind, such as the type of a list's elements.
	Variety string
	// IsName marks the name or key of the part that comes next.
	IsName bool
	// Content is nil, a bool, an int64, a uint64, a float64, a json.Number, a
	// string or a []byte. For a container it is an int: its number of children.
	Content any
}
