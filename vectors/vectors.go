// Package vectors holds the built-in test vectors, and reads, selects and
// writes vector files.
package vectors

import (
	"cmp"
	"embed"
	"fmt"
	"strings"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors/internal/family"
	"github.com/assay/assay/vectors/internal/notation"
	"github.com/assay/assay/vectors/internal/source"
)

//go:embed */*.txtar
var sources embed.FS

// An Op is what a vector asks of an implementation.
type Op string

// The operations. The built-in vectors have the first two. Cases for Rewrite, Check and
// conversions are made from decode vectors, by [Vector.As]. [ForArchivers] has those for the last two.
const (
	Decode  Op = "decode"  // bytes in, a value out
	Encode  Op = "encode"  // a value in, bytes out
	Rewrite Op = "rewrite" // bytes in, bytes out
	Check   Op = "check"   // bytes in, and only acceptance out
	Extract Op = "extract" // an archive in, files out
	Create  Op = "create"  // files in, an archive out
)

// To returns the operation that converts to a format.
func To(format string) Op { return Op("to-" + format) }

// Target returns the format that the operation converts to, or "".
func (op Op) Target() string {
	if target, converts := strings.CutPrefix(string(op), "to-"); converts {
		return target
	}
	return ""
}

// Reads reports whether the operation's input is bytes, and not a value.
func (op Op) Reads() bool { return op != Encode && op != Create }

// Writes reports whether the operation's answer is bytes.
func (op Op) Writes() bool { return op == Encode || op == Create || op.Rewrites() }

// Rewrites reports whether the operation reads bytes and writes them again, perhaps in another format.
func (op Op) Rewrites() bool { return op == Rewrite || op.Target() != "" }

// IsArchivers reports whether the operation is Extract or Create.
func (op Op) IsArchivers() bool { return op == Extract || op == Create }

// A Vector is one test case.
type Vector struct {
	ID          string // <format>/<op>/<expect>/<name>
	Format      string
	Op          Op
	Expect      reference.Verdict
	Rule        string
	Description string
	// Bytes is a decoder's input.
	Bytes []byte
	// Value is JSON on one line: an encoder's input, or what a decoder must
	// give. It is nil where no value is checked.
	Value []byte
	// ReadSize, unless it is 0, is the most that one read of Bytes may return. Only adapters that stream heed it.
	ReadSize int
	// Origin is set when the vector is loaded.
	Origin Origin
	// Reference is set in built-in vectors alone, and is not stored in files.
	Reference *ReferenceNotes

	source *inputSource // set while the vector is not loaded
}

// An Origin says where a vector came from.
type Origin int

// The origins. A vector that a program made has none of them.
const (
	FromBuiltin Origin = iota + 1
	FromFile           // a vector file
	FromInputs         // one of the user's own files
	// FromSequence is a vector file whose vectors must go to one process, in order.
	FromSequence
)

// Input returns what an implementation is given: the bytes, or an encoder's value.
func (v *Vector) Input() []byte {
	if v.Op.Reads() {
		return v.Bytes
	}
	return v.Value
}

// OutputFormat returns the format of what an implementation writes for the case.
func (v *Vector) OutputFormat() string { return cmp.Or(v.Op.Target(), v.Format) }

// As returns the same case for another of the operations that read bytes. So
// F/decode/E/N as Rewrite is F/rewrite/E/N. As Extract, it has a verdict of its own.
func (v *Vector) As(op Op) Vector {
	derived := *v
	derived.Op = op
	if op == Extract && v.Op != Extract {
		return v.asExtract()
	}
	if rest, usual := strings.CutPrefix(v.ID, v.Format+"/"+string(v.Op)+"/"); usual {
		derived.ID = v.Format + "/" + string(op) + "/" + rest
	} else if op != v.Op && v.ID != "" {
		derived.ID = v.ID + "/" + string(op)
	}
	return derived
}

// InReadsOf returns a valid case for a reader that gets at most size bytes a call. Its rule is F.short-reads.
func (v *Vector) InReadsOf(size int) Vector {
	derived := *v
	derived.ReadSize, derived.Rule = size, registry.Family(v.Format)+".short-reads"
	if v.ID != "" {
		derived.ID = fmt.Sprintf("%s-in-reads-of-%d", v.ID, size)
		derived.Description = fmt.Sprintf("%s It comes in reads of size %d.", v.Description, size)
	}
	return derived
}

// ReferenceNotes holds the reference codec, and no other, to more than a verdict.
type ReferenceNotes struct {
	Offset *int     // where it places the fault
	Reads  string   // the JSON value that it gives for open input
	Says   []string // what its errors, rules and spans or output include, or after "!" do not
}

// Builtin returns the built-in vectors of a format or dialect in a fixed
// order, and with stress also the very deep and very large ones. It builds
// them anew on each call.
func Builtin(format string, stress bool) ([]Vector, error) {
	return builtin(format, family.Dialect(format), stress)
}

func builtin(format string, dialect source.Dialect, stress bool) ([]Vector, error) {
	cases, err := source.Load(sources, format, dialect)
	if err != nil {
		return nil, err
	}
	if stress && dialect.Stress != nil {
		cases = append(cases, dialect.Stress()...)
	}
	if len(cases) == 0 {
		return nil, fmt.Errorf("there are no built-in vectors for %q", format)
	}
	all := make([]Vector, len(cases))
	for i, c := range cases {
		op, rest, _ := strings.Cut(c.Name, "/")
		expect, _, _ := strings.Cut(rest, "/")
		all[i] = Vector{
			ID: format + "/" + c.Name, Format: format, Op: Op(op), Expect: reference.Verdict(expect),
			Rule: c.Rule, Description: c.About, Bytes: c.Bytes,
			Origin: FromBuiltin, Reference: &ReferenceNotes{c.Offset, c.Reads, c.Says},
		}
		if c.Value != "" {
			all[i].Value = []byte(c.Value)
		}
	}
	return all, nil
}

// ParseHex reads commented hex: pairs of digits, Go strings, repeats such as
// 00*40 or ( 01 "a" )*3, and comments from # to the end of the line.
func ParseHex(text string) ([]byte, error) {
	data, _, err := notation.Parse(text, nil)
	return data, err
}
