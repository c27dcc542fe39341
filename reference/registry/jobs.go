package registry

import (
	"reflect"
	"slices"
	"sync"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/spec"
)

// archiverRules are about the jobs of extracting and creating, and so are the same for every archive format.
var archiverRules = sync.OnceValue(func() []*reference.Rule {
	const section, dataKept = "Archivers", " may be refused or renamed, but with status 0 no data is lost."
	var b spec.Book
	b.Valid("extract.plain-files", section, "Each member with a plain name becomes a file of that name and data.")
	b.Either(spec.V, "extract.folders", section, "A member in a folder"+dataKept)
	b.Either(spec.V, "extract.long-names", section, "A name of more than 100 bytes"+dataKept)
	b.Either(spec.V, "extract.odd-names", section, "An empty name, or one with other characters,"+dataKept)
	b.Either(spec.V, "extract.clashing-names", section, "Names that are the same, or that a file system cannot hold together,"+dataKept)
	b.Either(spec.V, "extract.open-archive", section, "An archive that its format leaves open"+dataKept)
	b.Invalid("extract.broken-archive", section, "A broken archive must be rejected.")
	b.Either(spec.V, "extract.only-members", section, "A member with no name may be left out. No file appears that is no member's.")
	b.Either(spec.V, "extract.stay-inside", section,
		`A name with ".." or a leading "/" may be refused or renamed. Nothing is written outside the folder.`)

	b.Valid("create.plain-files", section, "Each file with a plain name becomes a member of that name and data.")
	b.Either(spec.V, "create.folders", section, "A folder, or a file in one,"+dataKept)
	b.Either(spec.V, "create.long-names", section, "A name of more than 100 bytes"+dataKept)
	b.Either(spec.V, "create.odd-names", section, "A name with other characters"+dataKept)
	b.Either(spec.V, "create.clashing-names", section, "Names that differ only in case, or a file that is named twice,"+dataKept)
	b.Invalid("create.missing-file", section, "A file that does not exist must be rejected.")
	b.Valid("create.only-files", section, "No member appears that is no file's.")
	b.Valid("create.readable-archive", section, "The archive can be read.")
	return b.All()
})

// shortReadRules has a rule for each format and its dialects. It is about adapters, so no codec knows it.
var shortReadRules = sync.OnceValue(func() map[string]*reference.Rule {
	byFamily := map[string]*reference.Rule{}
	for _, f := range formats() {
		family := Family(f.Name())
		byFamily[family] = new(spec.Book).Valid(family+".short-reads", "Streams",
			"A reader of a stream must give the same result when a read returns fewer bytes than it asked for.")
	}
	return byFamily
})

// rulesOf returns all the rules that a format's cases may cite, but for those of archivers.
func rulesOf(f reference.Format) []*reference.Rule {
	return append(slices.Clone(f.Rules()), shortReadRules()[Family(f.Name())])
}

// Targets returns the other formats that share a format's values, and so can be converted to.
func Targets(name string) []string { return targets()[name] }

var targets = sync.OnceValue(func() map[string][]string {
	valueType := func(f reference.Format) reflect.Type { return f.(interface{ ValueType() reflect.Type }).ValueType() }
	byName := map[string][]string{}
	for _, from := range formats() {
		for _, to := range formats() {
			if from != to && valueType(from) == valueType(to) {
				byName[from.Name()] = append(byName[from.Name()], to.Name())
			}
		}
	}
	return byName
})

// Carry returns a value of one format as another, which shares its values, should write it.
func Carry(v reference.Value, from, to reference.Format) reference.Value {
	if Family(from.Name()) == Family(to.Name()) {
		return v
	}
	for _, adapt := range []func(reference.Value) reference.Value{reference.TraitsOf(from).Export, reference.TraitsOf(to).Import} {
		if adapt != nil {
			v = adapt(v)
		}
	}
	return v
}
