package oar

import "github.com/assay/assay/reference/internal/spec"

var book spec.Book

var (
	_ = book.Valid("oar.member", "Members",
		"A member is NUL-ended key=value lines in any order, a blank line, and as many bytes of data as its size says.")
	ruleEmptyFile = book.Valid("oar.empty-file", "Basic Format", "A file of no bytes is an archive with no members.")
	_             = book.Valid("oar.data", "Members", "Data is raw bytes, even where it looks like a header.")
	_             = book.Valid("oar.keys", "Extensibility", "No key is required, keys are compared exactly, and unknown ones are kept.")
	ruleValues    = book.Valid("oar.values",
		"Members", `A value is all that follows the first "=": any UTF-8 text of any length, perhaps empty.`)
	_         = book.Valid("oar.size", "Members", "A size is decimal, leading zeros included, and a missing size means no data.")
	ruleMagic = book.Valid("oar.magic", "Magic Number",
		"The line x-OR=magic may be a whole file, or a line of any header, as it is in joined archives.")

	ruleSeparator      = book.Invalid("oar.line-has-separator", "Members", "A header line must have a separator.")
	ruleUniqueKeys     = book.Invalid("oar.unique-keys", "Members", "A header must not repeat a key.")
	ruleUTF8           = book.Invalid("oar.header-utf8", "Members", "A header must be UTF-8.")
	ruleCompleteHeader = book.Invalid("oar.complete-header", "Members", "A file must not end inside a header.")
	ruleCompleteData   = book.Invalid("oar.complete-data", "Members", "A size must not pass the end of the archive.")
	ruleSizeDecimal    = book.Invalid("oar.size-decimal", "Members", "A size must be a base-10 integer.")
	ruleWritable       = book.Invalid("oar.writable-line", "Members", `An encoder must refuse "=" or NUL in a key, and NUL in a value.`)

	ruleColon = book.Either(spec.W, "oar.colon-separator",
		"Sample Omni Archive File", `A line with ":" and no "=" may be split at the colon or refused.`)
	ruleEmptyHeader = book.Either(spec.W, "oar.empty-header", "Members",
		"A header with no lines may be skipped, read as a member or refused.")
	ruleEmptyKey  = book.Either(spec.W, "oar.empty-key", "Members", "A line with an empty key may be read or refused.")
	ruleLooseSize = book.Either(spec.W, "oar.loose-size", "Members",
		"A size that is empty, signed or padded with white space may be read or refused.")
	ruleCustomMagic = book.Either(spec.Drops, "oar.custom-magic-alone", "Magic Numbers",
		"A custom magic line with no header around it may be ignored or refused.")
	ruleRepeatedMagic = book.Either(spec.W, "oar.repeated-magic", "Standard Tools",
		"x-OR=magic beside another x-OR line, or after the last member, as joining an empty archive gives, may be ignored or refused.")
	ruleMagicHeader = book.Either(spec.Unmarked, "oar.magic-only-header", "Magic Number",
		"A header whose only line is x-OR=magic may be read as a member, skipped or refused.")
	ruleHash = book.Either(spec.V, "oar.data-hash", "Checksums",
		"A member whose hash keys are not SHA-256 and its matching lower-case digest may be read or refused.")
)
