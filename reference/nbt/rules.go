package nbt

import "github.com/assay/assay/reference/internal/spec"

var book spec.Book

var (
	_              = book.Valid("nbt.root", "Named tags", "A file is one compound tag, whose name may be empty.")
	ruleCompound   = book.Valid("nbt.compound", "TAG_Compound", "A compound is named tags up to an End byte, and names are compared exactly.")
	ruleInteger    = book.Valid("nbt.integer", "TAG_Byte to TAG_Long", "Byte, Short, Int and Long are signed integers of 8, 16, 32 and 64 bits.")
	ruleFloat      = book.Valid("nbt.float", "TAG_Float, TAG_Double", "Float and Double are IEEE 754 numbers, NaN, the infinities and -0 included.")
	ruleArray      = book.Valid("nbt.array", "TAG_Byte_Array, TAG_Int_Array, TAG_Long_Array", "An array is a signed 32-bit count and that many elements.")
	ruleList       = book.Valid("nbt.list", "TAG_List", "A list is an element type, a signed 32-bit count and that many payloads.")
	ruleEmptyList  = book.Valid("nbt.empty-list", "TAG_List", "An empty list may be of any type, End included.")
	ruleString     = book.Valid("nbt.string", "TAG_String", "A string or a name is an unsigned 16-bit count of bytes and its text.")
	ruleLongString = book.Valid("nbt.long-string", "TAG_String", "A string or a name may take from 32,768 to 65,535 bytes.")
	ruleModified   = book.Valid("nbt.modified-utf8", "TAG_String", "NUL is spelled c0 80, and a character past U+FFFF as two three-byte surrogates.")
	rulePlainUTF8  = book.Valid("nbt.plain-utf8", "Bedrock dialect", "NUL is spelled 00, and a character past U+FFFF in four bytes.")

	ruleComplete     = book.Invalid("nbt.complete", "Named tags", "A file must not be empty or end before its root does.")
	ruleKnownType    = book.Invalid("nbt.known-type", "Named tags", "The type of a member, or of a list with elements, must be one of the twelve.")
	ruleArrayCount   = book.Invalid("nbt.array-count", "TAG_Byte_Array, TAG_Int_Array, TAG_Long_Array", "An array's count must not be negative.")
	ruleListOfEnd    = book.Invalid("nbt.list-of-end", "TAG_List", "A list of End must not have a count above zero.")
	ruleWellFormed   = book.Invalid("nbt.string-well-formed", "TAG_String", "A string must not hold a cut or malformed sequence.")
	ruleNumberRange  = book.Invalid("nbt.number-in-range", "TAG_Byte to TAG_Long", "An encoder must refuse a number that its type cannot hold.")
	ruleOneType      = book.Invalid("nbt.list-one-type", "TAG_List", "An encoder must refuse a list with an element that is not of the list's type.")
	ruleStringLength = book.Invalid("nbt.string-length", "TAG_String", "An encoder must refuse a string or a name that takes more than 65,535 bytes.")

	ruleOtherRoot     = book.Either(spec.W, "nbt.other-root", "Named tags", "A file that does not start with a compound, as a gzip or zlib file does not, may be read or refused.")
	ruleAfterRoot     = book.Either(spec.V|spec.W, "nbt.bytes-after-root", "Named tags", "Bytes after the root may be ignored or refused.")
	ruleRepeatedName  = book.Either(spec.W, "nbt.repeated-name", "TAG_Compound", "A compound that repeats a name may be read or refused.")
	ruleNegativeList  = book.Either(spec.W, "nbt.negative-list-count", "TAG_List", "A list with a negative count may be read as empty or refused.")
	ruleUnknownEmpty  = book.Either(spec.W, "nbt.empty-list-unknown-type", "TAG_List", "An empty list of an unknown type may be read or refused.")
	ruleLooseUTF8     = book.Either(spec.W, "nbt.loose-utf8", "TAG_String", "A raw NUL, a four-byte sequence or an overlong sequence in a string may be read or refused.")
	ruleLoneSurrogate = book.Either(spec.Unmarked, "nbt.lone-surrogate", "TAG_String", "A surrogate without its partner may be read or refused.")
	ruleNotUTF8       = book.Either(spec.Unmarked, "nbt.string-not-utf8", "Bedrock dialect", "A string that is not UTF-8 may be read or refused.")
	ruleLevelHeader   = book.Either(spec.W, "nbt.level-header", "Bedrock dialect", "A file that starts with the version and length of a level.dat may be read with or without them, or refused.")
	ruleDeep          = book.Either(spec.V|spec.Stress, "nbt.deep-nesting", "TAG_Compound", "Nesting past 128 levels may be read or refused.")
)

var (
	javaRules    = book.Except(rulePlainUTF8, ruleNotUTF8, ruleLevelHeader)
	bedrockRules = book.Except(ruleModified, ruleWellFormed, ruleLooseUTF8, ruleLoneSurrogate)
)
