package norbert

import "github.com/assay/assay/reference/internal/spec"

var book spec.Book

var (
	_ = book.Valid("norbert.line",
		"Description", `A line is a full name, "=", a type in parentheses and a value, and ends at LF, CRLF or the end of the file.`)
	_ = book.Valid("norbert.names", "Names",
		"A full name starts with the root's name, perhaps empty, and a name may hold spaces and parentheses.")
	_ = book.Valid("norbert.padding",
		"Description", `Spaces and tabs around the full name, the "=", the type and the value mean nothing.`)
	ruleInteger = book.Valid("norbert.integer", "Values", "An integer is signed decimal, anywhere in its type's range.")
	ruleFloat   = book.Valid("norbert.float", "Values",
		"A float is decimal, perhaps with an exponent, and is rounded to its type's width.")
	ruleString = book.Valid("norbert.string",
		"Values", `A string is unquoted UTF-8 text, perhaps empty, that may hold spaces and "#".`)
	ruleArray = book.Valid("norbert.array", "Values", "An array is signed integers between commas, perhaps none.")
	ruleList  = book.Valid("norbert.list",
		"Names", `"#" and an index from 0 name an element of a list, which may itself be a list or a compound.`)
	ruleEmpty = book.Valid("norbert.empty-container", "Values",
		"A TAG_List line is an empty list of the type it names, and a TAG_Compound line is an empty compound whatever follows.")
	ruleEscapes     = book.Valid("norbert.escapes", "Values", `A string takes the escapes \t, \n, \r, \\ and \uHHHH.`)
	ruleNameEscapes = book.Valid("norbert.name-escapes", "Escaped dialect",
		"A name takes the escapes of a string, read after the full name is split.")

	ruleLineShape = book.Invalid("norbert.line-shape", "Description", `A line must have "=" and then a type in parentheses.`)
	ruleKnownType = book.Invalid("norbert.known-type", "Types",
		"A type must be spelled exactly as listed, with no space inside its parentheses.")
	ruleDecimal     = book.Invalid("norbert.integer-decimal", "Values", "An integer must be written in decimal digits.")
	ruleNumberRange = book.Invalid("norbert.number-in-range", "Values", "An integer must be within its type's range.")
	ruleFloatText   = book.Invalid("norbert.float-text", "Values",
		"The value of a TAG_Float or a TAG_Double must be a floating-point number.")
	ruleOneRoot = book.Invalid("norbert.one-root", "Names", "Every line must start with the same root name.")
	ruleOneType = book.Invalid("norbert.list-one-type", "Values", "The elements of a list must have one type.")
	ruleOneKind = book.Invalid("norbert.one-kind", "Names", "A path must not be used as two of a compound, a list and a plain value.")
	ruleUTF8    = book.Invalid("norbert.utf8", "Values", "A file must be UTF-8.")

	ruleOrder = book.Either(spec.V, "norbert.line-order", "Names",
		"Lines out of depth-first order, as sort leaves them, may be read or refused.")
	ruleBlank      = book.Either(spec.V, "norbert.blank-line", "Description", "Blank lines may be skipped or refused.")
	ruleModernType = book.Either(spec.V, "norbert.unlisted-type", "Types",
		"TAG_Long_Array, and TAG_End as a list's type, may be read or refused.")
	ruleParenthesis = book.Either(spec.V, "norbert.list-type-in-parentheses", "Values",
		"An empty list's type in parentheses may be read or refused.")
	rulePunctuation = book.Either(spec.V, "norbert.punctuation-in-string", "Description", `"," or "=" in a string may be read or refused.`)
	ruleSpelling    = book.Either(spec.V, "norbert.number-spelling",
		"Values", `A plus sign, leading zeros, an integer -0, or a point with digits on one side only may be read or refused.`)
	ruleArraySpaces = book.Either(spec.V, "norbert.array-spaces", "Values",
		"Spaces or tabs beside an array's commas may be skipped or refused.")
	ruleNonFinite = book.Either(spec.V, "norbert.non-finite", "Values",
		"inf, infinity and nan, in any case and with any sign, may be read or refused.")
	ruleUnderflow = book.Either(spec.V, "norbert.float-underflow", "Values",
		"A float that is not zero but rounds to zero may be read or refused.")
	ruleEmptyName = book.Either(spec.V, "norbert.empty-name", "Names", "A member with an empty name may be read or refused.")
	ruleLongText  = book.Either(spec.V, "norbert.text-too-long-for-nbt", "Values",
		"A string or a name that takes more than 65,535 bytes in NBT may be read or refused.")
	ruleNoLines = book.Either(spec.Unmarked, "norbert.no-lines", "Description",
		"A file with no lines may be read as an empty root or refused.")
	ruleSavedForm = book.Either(spec.W, "norbert.saved-form", "Description",
		"A byte-order mark, UTF-16, or CR alone as a line end may be read or refused.")
	ruleOtherEscape = book.Either(spec.Divisive, "norbert.other-escape",
		"Values", `Any other use of a backslash where escapes are read, \u with a surrogate included, may be read or refused.`)
	ruleControl = book.Either(spec.Divisive, "norbert.control-character", "Description",
		"A raw control character, other than a tab used as padding, may be read or refused.")
	ruleEdgeSpace = book.Either(spec.Divisive, "norbert.edge-space", "Description", "A space at the edge of a name inside a full "+
		"name, or another Unicode space at the edge of any name or value, may be kept, trimmed or refused.")
	ruleNameSyntax = book.Either(spec.Unmarked, "norbert.punctuation-in-name",
		"Description", `"=" in a name, or "#" that no plain index follows, may be read or refused.`)
	ruleGap          = book.Either(spec.W, "norbert.index-gap", "Names", "A list that skips an index may be read or refused.")
	ruleRepeatedLeaf = book.Either(spec.W|spec.Drops, "norbert.repeated-leaf", "Description",
		"Two lines with one full name may be read or refused.")
	ruleUnderEmpty = book.Either(spec.W, "norbert.children-of-empty", "Values",
		"A list or a compound that has both its own line and children may be read or refused.")
	ruleOtherRoot = book.Either(spec.Unmarked, "norbert.other-root", "Names", "A root that is not a compound may be read or refused.")
	ruleOddFloat  = book.Either(spec.Divisive, "norbert.unusual-float", "Values", "A float that overflows, is spelled in hex, "+
		"is a signalling NaN or one with a payload, or comes out differently when rounded through a double may be read or refused.")
	ruleLastComma = book.Either(spec.Unmarked, "norbert.array-trailing-comma", "Values",
		"A comma after an array's last integer may be ignored or refused.")
	ruleDeep = book.Either(spec.V|spec.Stress, "norbert.deep-nesting", "Names", "Nesting past 128 levels may be read or refused.")
)

var (
	plainRules   = book.Except(ruleNameEscapes)
	escapedRules = book.All()
)
