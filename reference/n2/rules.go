package n2

import "github.com/assay/assay/reference/internal/spec"

var book spec.Book

var (
	ruleValue = book.Valid("n2.value", "The Serialization Format",
		"A value is read from its last byte, which holds a type in its top three bits and a number or a width in the rest.")
	ruleBuiltin = book.Valid("n2.builtin", "Types Explained: REF", "REF 0, 1 and 2 are nil, true and false.")
	ruleInteger = book.Valid("n2.integer", "Types Explained: NUM",
		"A signed number is zigzag in five bits, and little-endian two's complement when wider.")
	ruleList = book.Valid("n2.list", "Types Explained: LST",
		"A LST gives the byte length of its items, which are stored last to first.")
	ruleMap = book.Valid("n2.map", "Types Explained: MAP",
		"A MAP gives the byte length of its pairs, whose keys may be of any type.")
	ruleString     = book.Valid("n2.string", "Types Explained: STR", "A STR gives the byte length of any UTF-8 text.")
	ruleBinary     = book.Valid("n2.binary", "Types Explained: BIN", "A BIN gives the length of any bytes.")
	ruleDecimal    = book.Valid("n2.decimal", "Types Explained: NUM + EXT", "EXT on a NUM multiplies it by a signed power of ten.")
	ruleWideHeader = book.Valid("n2.wide-header", "The Serialization Format", "A header may be wider than its number needs.")
	ruleBeforeRoot = book.Valid("n2.bytes-before-root", "Core Goals of the Design",
		"The root is the value that ends at the last byte, whatever comes before it.")
	rulePointer = book.Valid("n2.pointer", "Types Explained: PTR",
		"A PTR stands, in any position, for the value that ends its number of bytes before the pointer's first byte.")
	ruleSchema = book.Valid("n2.schema", "Types Explained: MAP + EXT",
		"EXT on a MAP points, as a PTR does, to a list of keys, and the map then holds only values.")
	ruleInnerSchema = book.Valid("n2.inner-schema", "2026 dialect",
		"A schema may be a direct child of its map, and is then no value of it.")
	ruleChain = book.Valid("n2.string-chain", "2026 dialect",
		"The body of a STR with EXT 0 is string values, joined in reading order.")
	ruleBigNumber = book.Valid("n2.number-beyond-double", "Types Explained: NUM + EXT",
		"Every 64-bit base and power is exact, also where a double cannot hold the number.")

	ruleNotEmpty    = book.Invalid("n2.not-empty", "The Serialization Format", "A document must hold a value.")
	ruleWithinInput = book.Invalid("n2.within-input", "The Serialization Format",
		"A header, length or offset must not pass the start of the input.")
	ruleWithinParent = book.Invalid("n2.within-parent", "Types Explained: LST", "A child must not pass the start of its parent.")
	ruleKeyHasValue  = book.Invalid("n2.key-has-value", "Types Explained: MAP", "Every key of a map must have a value.")
	ruleUTF8         = book.Invalid("n2.string-utf8", "Types Explained: STR", "A STR must be UTF-8.")
	ruleSchemaIsList = book.Invalid("n2.schema-is-list", "Types Explained: MAP + EXT", "A schema must be a list.")
	ruleSchemaCount  = book.Invalid("n2.schema-count", "Types Explained: MAP + EXT", "A schema must have a key for each value of its map.")
	ruleNumberRange  = book.Invalid("n2.number-in-range", "Types Explained: NUM + EXT",
		"An encoder must refuse a number that no 64-bit base and power give exactly.")

	ruleDictionary = book.Either(spec.V, "n2.dictionary-ref", "Types Explained: REF",
		"A REF into the external dictionary may be read as its index or refused.")
	ruleEqualKeys = book.Either(spec.W|spec.Drops, "n2.equal-keys", "Types Explained: MAP",
		"A map with two keys that are equal by meaning may be read or refused.")
	ruleReservedExt = book.Either(spec.W, "n2.reserved-extension", "Types Explained: MAP + EXT",
		"EXT on anything but a NUM or a MAP, another EXT included, may be read or refused.")
	ruleSchemaInMap = book.Either(spec.W, "n2.schema-inside-map", "Types Explained: MAP + EXT",
		"A schema that is a direct child of its own map may be read or refused.")
	ruleExtraKeys = book.Either(spec.W, "n2.schema-extra-keys", "Types Explained: MAP + EXT",
		"A schema with more keys than its map has values may be read or refused.")
	ruleDelete = book.Either(spec.Unmarked, "n2.delete-ref", "2026 dialect",
		"REF 3, which deletes a key in an update, may be read or refused.")
	ruleOtherExt = book.Either(spec.Unmarked, "n2.other-extension", "2026 dialect",
		"A MAP whose EXT points at a MAP, and every EXT that is no decimal, schema or chain, may be read or refused.")
	ruleChainPart = book.Either(spec.W, "n2.chain-part", "2026 dialect",
		"A chain with a part that is not a string of whole characters may be read or refused.")
	ruleInnerIndirect = book.Either(spec.Divisive, "n2.inner-schema-pointer", "2026 dialect",
		"A schema reached through a pointer, where the pointer or the list is a direct child of the map, may be read or refused.")
	ruleLongChain = book.Either(spec.V|spec.Stress, "n2.long-pointer-chain", "Types Explained: PTR",
		"More than 128 pointers in a row may be followed or refused.")
	ruleDeep = book.Either(spec.V|spec.Stress, "n2.deep-nesting", "Types Explained: LST",
		"Nesting past 128 levels may be read or refused.")
	ruleLarge = book.Either(spec.V|spec.Stress, "n2.large-expansion", "Types Explained: PTR",
		"A document that expands past 16 MiB may be read or refused.")
)

var (
	baseRules = book.Except(ruleInnerSchema, ruleChain, ruleDelete, ruleOtherExt, ruleChainPart, ruleInnerIndirect)
	rules2026 = book.Except(ruleReservedExt, ruleSchemaInMap)
)
