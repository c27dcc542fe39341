package snbt

import (
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/spec"
)

var book spec.Book

// There is no specification, so the sections are those of docs/formats/snbt.md.
const both, differ, modern = "In both grammars", "Where they differ", "The new grammar"

var (
	_ = book.Valid("snbt.compound", both,
		`A document is "{", members between commas, and "}". A member is a key, ":" and a value.`)
	ruleInteger  = book.Valid("snbt.integer", both, "An integer is decimal, anywhere in its type's range, and ends in b, s, l or nothing.")
	ruleDecimal  = book.Valid("snbt.decimal", both, "A decimal has a point, and ends in f for a Float or d for a Double.")
	ruleString   = book.Valid("snbt.string", both, "A string stands in double quotes, and is text whatever it looks like.")
	ruleList     = book.Valid("snbt.list", both, `A list is "[", values of one type between commas, and "]".`)
	ruleArray    = book.Valid("snbt.array", both, `An array starts with "[B;", "[I;" or "[L;", and holds integers of that type.`)
	ruleSpace    = book.Valid("snbt.white-space", both, "Space, tab, CR and LF may stand around any key, value or punctuation.")
	ruleWord     = book.Valid("snbt.word", both, `A word that starts with a letter or "_" is a String, unless it is true or false.`)
	ruleBoolean  = book.Valid("snbt.boolean", both, "true and false are the Bytes 1 and 0.")
	ruleKey      = book.Valid("snbt.key", both, "A key is any word or a quoted string, and is never typed.")
	ruleQuoting  = book.Valid("snbt.backslash", both, "In a string or a key, a backslash stands before a backslash or the opening quote.")
	ruleSingle   = book.Valid("snbt.single-quotes", both, "A string or a key may stand in single quotes.")
	ruleControl  = book.Valid("snbt.raw-control", both, "A line end, NUL or another control character in a string stands for itself.")
	ruleNoSuffix = book.Valid("snbt.no-suffix", both, "A decimal with no suffix is a Double.")
	ruleExponent = book.Valid("snbt.exponent", both, "A decimal may have an exponent, after E or e.")
	rulePlus     = book.Valid("snbt.plus-sign", both, `A number may start with "+".`)
	rulePoint    = book.Valid("snbt.bare-point", both, "A decimal may have digits on one side of its point only, or leading zeros.")
	ruleNoPoint  = book.Valid("snbt.no-point", both, "With f or d, a decimal's point may be left out.")
	ruleOnce     = book.Valid("snbt.rounded-once", both, "A Float is rounded once, from the text, and not by way of a Double.")
)

// differences holds the rules for the text on which the two grammars differ.
type differences struct {
	escape, mixedList, plainElement, boolCall, uuidCall, lastComma *reference.Rule
	newNumber, oldWord, outOfRange, overflow, booleanElement       *reference.Rule
}

var modernRules = differences{
	newNumber: book.Valid("snbt.number-forms", modern,
		`A number may have "_", 0x or 0b, a suffix with i, s or u, or an exponent and no point.`),
	escape:       book.Valid("snbt.escapes", modern, `Either quotes take \b, \t, \n, \f, \r, \s, \', \", \xHH, \uHHHH and \UHHHHHHHH.`),
	mixedList:    book.Valid("snbt.list-of-any-types", modern, "A list may mix types. It may come back boxed."),
	plainElement: book.Valid("snbt.widened-element", modern, "An array's element may have no suffix, or a narrower one."),
	boolCall:     book.Valid("snbt.bool", modern, "bool of 0, 1, true or false is a Byte."),
	uuidCall:     book.Valid("snbt.uuid", modern, "uuid of a whole UUID in quotes is an Int_Array of four."),
	lastComma:    book.Valid("snbt.last-comma", modern, "One comma may follow the last member or element."),
}

var (
	ruleNoText  = book.Invalid("snbt.not-empty", both, "A document must have a value.")
	ruleClosed  = book.Invalid("snbt.closed", both, "The text must not end inside a string, a list or a compound.")
	ruleBracket = book.Invalid("snbt.matching-bracket", both, "A closing bracket must match the one that opened.")
	ruleMember  = book.Invalid("snbt.whole-member", both, "A member must have a colon and a value.")
	ruleCommas  = book.Invalid("snbt.one-comma", both, "Two commas must not stand together.")
	ruleElement = book.Invalid("snbt.array-element", both,
		"An array's element must be an integer that the array's type can hold, signed or unsigned.")
	ruleRange = book.Invalid("snbt.number-in-range", both,
		"A writer must refuse a number that is out of its type's range. In snbt@2025 a reader must too.")
	ruleUTF8 = book.Invalid("snbt.utf8", both, "The text must be UTF-8.")
)

var commonRules = differences{
	escape: book.Either(spec.V|spec.R, "snbt.new-escape", differ, "An escape that only the new grammar has may be read or refused."),
	mixedList: book.Either(spec.V|spec.R, "snbt.mixed-list", differ,
		"A list of mixed types may be read, perhaps boxed, or refused. A writer may refuse it too."),
	plainElement: book.Either(spec.V, "snbt.plain-element", differ,
		"An array's element with no suffix, or a narrower one, may be read or refused."),
	booleanElement: book.Either(spec.V, "snbt.boolean-element", differ, "true or false in a Byte_Array may be read or refused."),
	boolCall: book.Either(spec.Divisive, "snbt.bool-call", differ,
		"bool of 0, 1, true or false may be read as a Byte, or by a lenient reader as a String, or refused."),
	lastComma: book.Either(spec.V, "snbt.trailing-comma", differ, "A comma after the last member or element may be read or refused."),
	newNumber: book.Either(spec.Divisive, "snbt.new-number", differ,
		"A number that only the new grammar has, such as 1e3 or 0x10, may be read as a number or a String, or refused."),
	overflow: book.Either(spec.Divisive, "snbt.float-overflow", differ, "A decimal that is too large may be read as infinity or refused."),
}

var (
	ruleNumberLike = book.Either(spec.Divisive, "snbt.number-like-word", differ,
		"A word that only starts as a number does, such as 128b, may be read as a String or refused.")
	ruleOldOnly = book.Either(spec.W, "snbt.old-only", differ,
		"Text that only the old grammar reads, such as 01, 1a or [B;true], may be read or refused.")

	ruleCase      = book.Either(spec.V, "snbt.boolean-case", both, "true or false with capitals may be read as a Byte or refused.")
	ruleOtherRoot = book.Either(spec.V, "snbt.other-root", both, "A root that is not a compound may be read or refused.")
	ruleLongText  = book.Either(spec.V, "snbt.text-too-long-for-nbt", both,
		"A string or a key that takes more than 65,535 bytes in NBT may be read or refused.")
	ruleDeep = book.Either(spec.V|spec.Stress, "snbt.deep-nesting", both, "Nesting past 128 levels may be read or refused.")

	ruleNonFinite = book.Either(spec.Divisive|spec.R, "snbt.non-finite", differ,
		"NaNf, Infinityd and their kin may be read as numbers or Strings, or refused.")
	ruleEmptyKey  = book.Either(spec.R, "snbt.empty-key", both, "An empty key may be read or refused.")
	ruleNamed     = book.Either(spec.Unmarked, "snbt.named-escape", modern, `\N and a Unicode name may be read or refused.`)
	ruleSurrogate = book.Either(spec.Unmarked, "snbt.lone-surrogate", modern,
		"An escaped surrogate with no partner may be read or refused.")
	ruleOtherCall = book.Either(spec.Unmarked, "snbt.other-call", modern, "Any other call may be read or refused.")
	ruleOddSpace  = book.Either(spec.Unmarked, "snbt.odd-space", both,
		`White space of another sort, inside a number, or inside "[B;" may be skipped or refused.`)
	ruleUnsigned = book.Either(spec.Unmarked, "snbt.unsigned-element", differ,
		"An array's element that fits only as unsigned, or is unsigned and must be widened, may be read or refused.")

	ruleAfterRoot = book.Either(spec.W, "snbt.text-after-root", both, "Text after the root may be ignored or refused.")
	ruleRepeated  = book.Either(spec.W|spec.Drops, "snbt.repeated-key", both, "A repeated key may be read or refused.")
	ruleSavedForm = book.Either(spec.W, "snbt.saved-form", both, "A byte-order mark or UTF-16 may be read or refused.")
	ruleBadEscape = book.Either(spec.W, "snbt.unknown-escape", both, "An escape that neither grammar has may be read or refused.")
	ruleNoComma   = book.Either(spec.W, "snbt.missing-comma", both,
		"Members or elements with no comma between them may be read or refused.")
	ruleComment   = book.Either(spec.W, "snbt.comment", both, "A comment may be skipped or refused.")
	ruleOtherText = book.Either(spec.W, "snbt.other-characters", both,
		"A word with other characters, such as minecraft:stone, or stray punctuation may be read or refused.")
	ruleLetter = book.Either(spec.W, "snbt.array-letter", both, "Another array letter, or one in lower case, may be read or refused.")
	ruleWider  = book.Either(spec.W, "snbt.wider-element", both, "An array's element with a wider suffix may be read or refused.")
)

// These are filled in here so that the book keeps the order in which rules are declared.
func init() {
	modernRules.oldWord, modernRules.booleanElement = ruleOldOnly, ruleOldOnly
	modernRules.outOfRange, modernRules.overflow = ruleRange, ruleRange
	commonRules.oldWord, commonRules.outOfRange = ruleNumberLike, ruleNumberLike
	commonRules.uuidCall = ruleOtherCall
}

func (dialect Dialect) differences() *differences {
	if dialect == Modern {
		return &modernRules
	}
	return &commonRules
}

func (dialect Dialect) rules() []*reference.Rule {
	if dialect == Modern {
		c := &commonRules
		return book.Except(c.escape, c.mixedList, c.plainElement, c.booleanElement, c.boolCall, c.lastComma, c.newNumber, c.overflow,
			c.oldWord)
	}
	m := &modernRules
	return book.Except(m.newNumber, m.escape, m.mixedList, m.plainElement, m.boolCall, m.uuidCall, m.lastComma, m.oldWord)
}
