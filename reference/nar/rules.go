package nar

import "github.com/assay/assay/reference/internal/spec"

var book spec.Book

var (
	ruleItem = book.Valid("nar.item", "NAR Header",
		"A file is a run of items, each a header of four little-endian words and two pieces of data.")
	ruleEmptyFile = book.Valid("nar.empty-file", "Specifications", "A file of no bytes is an archive with no items.")
	_             = book.Valid("nar.path", "File", "A path is any bytes, and may be empty or repeated.")
	rulePadding   = book.Valid("nar.padding", "Data",
		"Each piece of data is padded to a multiple of 8 bytes, and the padding is no part of it.")
	ruleInitiate = book.Valid("nar.initiate", "Initiate",
		"An optional first item gives a version, which may be any number, in bits 46 to 63 of its flags.")
	ruleExecutable = book.Valid("nar.executable", "File", "Bit 63 of a File item's flags marks it executable.")
	ruleCompressed = book.Valid("nar.compressed", "Compression",
		"Bits 0 and 1 of a File item's flags mark its path and its data as compressed.")

	ruleCompleteHeader    = book.Invalid("nar.complete-header", "NAR Header", "A file must not end inside a header.")
	ruleLength            = book.Invalid("nar.length-in-range", "Data", "A length must not pass the end of the archive.")
	ruleCompletePadding   = book.Invalid("nar.complete-padding", "Data", "A file must not end inside padding that has data after it.")
	ruleCompressionHeader = book.Invalid("nar.compression-header", "Compression",
		"A compressed path or file must have at least the 8 bytes of its compression header.")
	ruleVersionRange = book.Invalid("nar.version-in-range", "Initiate",
		"An encoder must refuse a version that does not fit in 18 bits.")

	ruleUnknownMagic = book.Either(spec.V, "nar.unknown-magic", "Magic Signature",
		"An item with an unknown magic may be read as an other item or refused.")
	ruleDirtyPadding = book.Either(spec.V|spec.W, "nar.nonzero-padding", "Data", "Padding that is not zero may be ignored or refused.")
	ruleLastPadding  = book.Either(spec.V|spec.W, "nar.last-padding-missing", "Data",
		"A file that lacks some or all of its last padding may be read or refused.")
	ruleReservedFlags = book.Either(spec.W|spec.Drops, "nar.reserved-flags", "Flags",
		"Reserved flag bits that are set may be ignored or refused.")
	ruleInitiateLength = book.Either(spec.W|spec.Drops, "nar.initiate-length", "Initiate",
		"An Initiate item with a length that is not zero may be read or refused.")
	ruleLateInitiate = book.Either(spec.V, "nar.initiate-not-first", "Initiate",
		"An Initiate item that is not the first item may be read or refused.")
	ruleOtherCompressed = book.Either(spec.V|spec.W, "nar.other-compression-header", "Compression",
		"An unknown item with a compression bit on under 8 bytes may be read or refused.")
)
