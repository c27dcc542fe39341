package nbt

import (
	"slices"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/spec"
)

var book spec.Book

var (
	ruleRoot        = book.Valid("nbt.root", "Named tags", "A file is one compound tag, whose name may be empty.")
	ruleUnnamedRoot = book.Valid("nbt.unnamed-root", "Network dialect", "The root is a type byte and a payload, with no name between them.")
	ruleCompound    = book.Valid("nbt.compound", "TAG_Compound",
		"A compound is named tags up to an End byte, and names are compared exactly.")
	ruleInteger = book.Valid("nbt.integer", "TAG_Byte to TAG_Long",
		"Byte, Short, Int and Long are signed integers of 8, 16, 32 and 64 bits.")
	ruleFloat = book.Valid("nbt.float", "TAG_Float, TAG_Double",
		"Float and Double are IEEE 754 numbers, NaN, the infinities and -0 included.")
	ruleArray = book.Valid("nbt.array", "TAG_Byte_Array, TAG_Int_Array, TAG_Long_Array",
		"An array is a signed 32-bit count and that many elements.")
	ruleList       = book.Valid("nbt.list", "TAG_List", "A list is an element type, a signed 32-bit count and that many payloads.")
	ruleEmptyList  = book.Valid("nbt.empty-list", "TAG_List", "An empty list may be of any type, End included.")
	ruleString     = book.Valid("nbt.string", "TAG_String", "A string or a name is an unsigned 16-bit count of bytes and its text.")
	ruleLongString = book.Valid("nbt.long-string", "TAG_String", "A string or a name may take from 32,768 to 65,535 bytes. "+
		"Here assay follows the game, and not the 2010 text with its signed length.")
	ruleModified = book.Valid("nbt.modified-utf8", "TAG_String", "NUL is spelled c0 80, "+
		"and a character past U+FFFF as two three-byte surrogates. Here assay follows the game, "+
		"and not the 2010 text with its plain UTF-8.")
	rulePlainUTF8 = book.Valid("nbt.plain-utf8", "Bedrock dialect", "NUL is spelled 00, and a character past U+FFFF in four bytes.")
	ruleAnyRoot   = book.Valid("nbt.any-root", "Network dialect", "The root may be of any of the twelve types.")
	ruleVarint    = book.Valid("nbt.varint", "Varint dialect",
		"Int, Long and counts are zigzag varints, and a string's length is an unsigned varint.")
	ruleVarintArray = book.Valid("nbt.varint-array", "Varint dialect",
		"The elements of an Int_Array or a Long_Array are zigzag varints, as Bedrock's servers have them.")

	ruleComplete  = book.Invalid("nbt.complete", "Named tags", "A file must not be empty or end before its root does.")
	ruleKnownType = book.Invalid("nbt.known-type", "Named tags",
		"The type of a member, or of a list with elements, must be one of the twelve.")
	ruleArrayCount = book.Invalid("nbt.array-count", "TAG_Byte_Array, TAG_Int_Array, TAG_Long_Array",
		"An array's count must not be negative.")
	ruleListOfEnd   = book.Invalid("nbt.list-of-end", "TAG_List", "A list of End must not have a count above zero.")
	ruleWellFormed  = book.Invalid("nbt.string-well-formed", "TAG_String", "A string must not hold a cut or malformed sequence.")
	ruleNumberRange = book.Invalid("nbt.number-in-range", "TAG_Byte to TAG_Long",
		"An encoder must refuse a number that its type cannot hold.")
	ruleVarintSize   = book.Invalid("nbt.varint-size", "Varint dialect", "A varint must end within 10 bytes.")
	ruleStringLength = book.Invalid("nbt.string-length", "TAG_String",
		"An encoder must refuse a string or a name that takes more than 65,535 bytes.")

	ruleOtherRoot = book.Either(spec.W, "nbt.other-root", "Named tags",
		"A file that does not start with a compound, as a gzip or zlib file does not, may be read or refused.")
	ruleAfterRoot = book.Either(spec.V|spec.W|spec.R|spec.Drops, "nbt.bytes-after-root", "Named tags",
		"Bytes after the root may be ignored or refused.")
	ruleRepeatedName = book.Either(spec.W|spec.R|spec.Drops, "nbt.repeated-name", "TAG_Compound",
		"A compound that repeats a name may be read or refused.")
	ruleNegativeList = book.Either(spec.W, "nbt.negative-list-count", "TAG_List",
		"A list with a negative count may be read as empty or refused.")
	ruleUnknownEmpty = book.Either(spec.W, "nbt.empty-list-unknown-type", "TAG_List",
		"An empty list of an unknown type may be read or refused.")
	ruleLooseUTF8 = book.Either(spec.W, "nbt.loose-utf8", "TAG_String", "A raw NUL, a four-byte sequence or an overlong sequence in "+
		"a string may be read or refused, but not written. Here assay follows the game, and not the 2010 text with its plain UTF-8.")
	ruleLoneSurrogate = book.Either(spec.R, "nbt.lone-surrogate", "TAG_String",
		"A surrogate without its partner may be read or refused.")
	ruleNotUTF8 = book.Either(spec.R, "nbt.string-not-utf8", "Bedrock dialect",
		"A string that is not UTF-8 may be read or refused.")
	ruleLevelHeader = book.Either(spec.W, "nbt.level-header", "Bedrock dialect",
		"A file that starts with the version and length of a level.dat may be read with or without them, or refused.")
	ruleOneType = book.Either(spec.Unmarked, "nbt.list-one-type", "TAG_List",
		"A list of mixed types must be refused or boxed. An encoder boxes it as the game does, with each element in a compound.")
	ruleNoTag = book.Either(spec.Unmarked, "nbt.no-tag",
		"Network dialect", `A root of End, which means "no tag", may be read or refused.`)
	ruleRootName = book.Either(spec.Unmarked, "nbt.root-name-not-sent", "Network dialect",
		"An encoder may refuse a root that has a name, or leave the name out.")
	rulePaddedVarint = book.Either(spec.V, "nbt.padded-varint", "Varint dialect",
		"A varint that is padded with zeros may be read or refused.")
	ruleWideVarint = book.Either(spec.W, "nbt.varint-extra-bits", "Varint dialect",
		"A varint with bits past its 32 or 64 may be read or refused.")
	ruleLongVarint = book.Either(spec.W|spec.R, "nbt.long-varint", "Varint dialect",
		"A 32-bit varint of 6 to 10 bytes may be read or refused.")
	ruleVarintString = book.Either(spec.Unmarked, "nbt.varint-long-string", "Varint dialect",
		"A string or a name of more than 32,767 bytes may be read, written or refused.")
	ruleVarintRoot = book.Either(spec.R, "nbt.varint-other-root", "Varint dialect",
		"A root that is no compound, such as the list in a block palette, may be read or refused.")
	ruleDeep = book.Either(spec.V|spec.Stress, "nbt.deep-nesting", "TAG_Compound",
		"Nesting past 128 levels may be read or refused.")
)

// ruleAfterEnvelope is about files alone, so it has no vectors and is in no dialect's list.
var ruleAfterEnvelope = new(spec.Book).Either(spec.V|spec.W|spec.Drops, "nbt.bytes-after-envelope", "Files",
	"Bytes after the end of a gzip or zlib stream may be ignored or refused.")

func (dialect Dialect) rules() []*reference.Rule {
	javaText := []*reference.Rule{ruleModified, ruleWellFormed, ruleLooseUTF8, ruleLoneSurrogate}
	bedrockText := []*reference.Rule{rulePlainUTF8, ruleNotUTF8}
	network := []*reference.Rule{ruleUnnamedRoot, ruleAnyRoot, ruleNoTag, ruleRootName}
	varint := []*reference.Rule{
		ruleVarint, ruleVarintArray, ruleVarintSize, rulePaddedVarint, ruleWideVarint, ruleLongVarint, ruleVarintString, ruleVarintRoot,
	}
	var others []*reference.Rule
	switch dialect {
	case Bedrock:
		others = slices.Concat(javaText, network, varint)
	case Network:
		others = append(slices.Concat(bedrockText, varint), ruleLevelHeader, ruleRoot, ruleOtherRoot)
	case Varint:
		others = append(slices.Concat(javaText, network), ruleLevelHeader, ruleOtherRoot, ruleLongString, ruleStringLength)
	default:
		others = append(slices.Concat(bedrockText, network, varint), ruleLevelHeader)
	}
	return book.Except(others...)
}
