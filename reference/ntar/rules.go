package ntar

import "github.com/assay/assay/reference/internal/spec"

var book spec.Book

var (
	ruleEntry = book.Valid("ntar.entry", "Structure",
		"A file is a run of entries, each a key and a zlib stream behind big-endian 32-bit lengths.")
	ruleEmptyFile = book.Valid("ntar.empty-file", "Structure", "A file of no bytes is an archive with no entries.")
	ruleStream    = book.Valid("ntar.zlib-stream", "Structure",
		"A value may be any RFC 1950 stream, whatever its blocks, level and window.")
	_ = book.Valid("ntar.key", "Repeated keys",
		"A key is any run of bytes from 0x00 to 0x7F, perhaps empty, and is compared exactly.")
	ruleLastWins = book.Valid("ntar.last-key-wins", "Repeated keys", "A key may be repeated, and its last entry gives its value.")

	ruleCompleteEntry = book.Invalid("ntar.complete-entry", "Structure", "A file must not end inside an entry.")
	ruleKeyASCII      = book.Invalid("ntar.key-ascii", "Structure", "A key must not hold anything above 0x7F.")
	ruleZlibHeader    = book.Invalid("ntar.zlib-header", "Structure",
		"A value must open with a zlib header: method 8, a window of at most 32 KiB and a correct check.")
	ruleNoDictionary = book.Invalid("ntar.zlib-no-dictionary", "Structure",
		"A stream must not ask for a preset dictionary, since the format has none.")
	ruleDeflateData    = book.Invalid("ntar.deflate-data", "Structure", "The blocks of a stream must follow RFC 1951.")
	ruleCompleteStream = book.Invalid("ntar.zlib-complete", "Structure",
		"A whole stream, Adler-32 included, must fit in the N bytes of its entry.")
	ruleChecksum = book.Invalid("ntar.zlib-checksum", "Structure", "A stream's Adler-32 must match its inflated content.")

	ruleAfterStream = book.Either(spec.V|spec.W|spec.Drops, "ntar.bytes-after-stream", "Structure",
		"Bytes after the Adler-32 but inside N may be ignored or refused.")
	ruleReplacedBroken = book.Either(spec.V|spec.W|spec.Drops, "ntar.replaced-broken-stream", "Repeated keys",
		"A broken stream in an entry that a later one replaces may be ignored or refused.")
	ruleSmallWindow = book.Either(spec.V, "ntar.output-past-window", "Structure",
		"Content longer than a declared window of under 32 KiB may be read or refused.")
	ruleLarge = book.Either(spec.V|spec.Stress, "ntar.large-expansion", "Structure",
		"An archive that inflates past 16 MiB may be read or refused.")
)
