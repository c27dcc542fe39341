package snbt

import (
	"fmt"
	"math/big"
	"strings"
)

var integerTypes = []struct {
	kind, suffix string
	bits         uint
}{{"byte", "b", 8}, {"short", "s", 16}, {"int", "", 32}, {"long", "L", 64}}

// power returns 2 to a power, plus an offset, in decimal.
func power(exponent uint, offset int64) string {
	n := new(big.Int).Lsh(big.NewInt(1), exponent)
	return n.Add(n, big.NewInt(offset)).String()
}

func (l *list) integers() {
	for _, t := range integerTypes {
		spelled := func(name, digits string) sample {
			return sample{t.kind + "-" + name, digits + t.suffix, number(t.kind, digits)}
		}
		l.both(valid("integer"), "An integer is in its type's range.", spelled("zero", "0"), spelled("one", "1"), spelled("nine", "19"),
			spelled("minus-one", "-1"), spelled("max", power(t.bits-1, -1)), spelled("min", "-"+power(t.bits-1, 0)))
		l.read(valid("integer"), "A zero has a minus.", sample{t.kind + "-minus-zero", "-0" + t.suffix, number(t.kind, 0)})
		l.read(valid("plus-sign"), "An integer has a plus.", sample{t.kind + "-plus", "+5" + t.suffix, number(t.kind, 5)})
	}
	l.read(valid("integer"), "A suffix takes either case.", sample{"byte-capital", "0B", number("byte", 0)},
		sample{"short-capital", "-7S", number("short", -7)}, sample{"long-small", "7l", number("long", 7)})
	l.both(valid("integer"), "A Long is past what a double holds exactly.",
		sample{"long-past-double", "9007199254740993L", number("long", "9007199254740993")})
}

func (l *list) decimals() {
	for _, d := range [][3]string{
		{"half", "1.5", "1.5"}, {"negative", "-2.25", "-2.25"}, {"zero", "0.0", "0"}, {"minus-zero", "-0.0", "-0"}, {"whole", "3.0", "3"},
		{"tenth", "0.1", "0.1"}, {"thousandth", "0.001", "0.001"}, {"small", "1.0E-5", "1e-5"},
		{"below-ten-million", "9999999.0", "9999999"},
		{"ten-million", "1.0E7", "1e7"}, {"large", "1.5E10", "1.5e10"}, {"past-21-digits", "1.0E22", "1e22"},
		{"tiny", "-2.5E-20", "-2.5e-20"},
	} {
		withSuffix, without := valid("decimal"), valid("no-suffix")
		if strings.Contains(d[1], "E") {
			withSuffix, without = valid("exponent"), valid("exponent")
		}
		for _, kind := range []string{"float", "double"} {
			l.both(withSuffix, "A decimal is spelled as the game prints it.",
				sample{kind + "-" + d[0], d[1] + kind[:1], number(kind, d[2])})
			l.says("{v:" + d[1] + kind[:1] + "}")
		}
		l.read(without, "A decimal with no suffix is a Double.", sample{"no-suffix-" + d[0], d[1], number("double", d[2])})
		l.says("snbt.no-suffix at 3.")
	}
	l.both(valid("exponent"), "A decimal is at the edge of its type's range.",
		sample{"float-max", "3.4028235E38f", number("float", "3.4028234663852886e38")},
		sample{"float-least", "1.4E-45f", number("float", "1e-45")},
		sample{"double-1e300", "1.0E300d", number("double", "1e300")}, sample{"double-least", "4.9E-324d", number("double", "5e-324")},
		sample{"double-max", "1.7976931348623157E308d", number("double", "1.7976931348623157e308")})
	l.both(valid("decimal"), "A decimal is at the edge of its type's precision.",
		sample{"double-17-digits", "0.30000000000000004d", number("double", "0.30000000000000004")},
		sample{"float-8-digits", "0.49823147f", number("float", "0.49823147")})
	l.read(valid("decimal"), "A suffix takes either case.",
		sample{"float-capital", "1.5F", number("float", 1.5)}, sample{"double-capital", "1.5D", number("double", 1.5)})
	l.read(valid("exponent"), "An exponent takes either case, and a sign.",
		sample{"exponent-small", "1.5e3", number("double", 1500)}, sample{"exponent-plus", "1.5e+3f", number("float", 1500)},
		sample{"exponent-zeros", "1.5e-03d", number("double", 0.0015)})
	l.read(valid("exponent"), "A decimal is too small for its type.", sample{"float-underflow", "1.0e-60f", number("float", 0)})
	l.says("snbt.exponent at 3.", "!snbt.no-suffix")
	l.read(valid("decimal"), "A decimal has more digits than its type holds.",
		sample{"float-widened", "0.4982314705848694f", number("float", "0.49823147")},
		sample{"double-400-digits", "0." + strings.Repeat("3", 400), number("double", "0.3333333333333333")})
	l.says("snbt.decimal at 3.", "!snbt.exponent", "!snbt.bare-point", "!snbt.no-point", "!snbt.rounded-once")
	l.read(valid("no-point"), "A decimal with a suffix has digits that no integer could.",
		sample{"no-point-leading-zero", "01f", number("float", 1)},
		sample{"no-point-minus-zero", "-0f", number("float", "-0")}, sample{"no-point-past-int", "2147483648d",
			number("double", "2147483648")},
		sample{"no-point-past-long", "10000000000000000000d", number("double", 1e19)})
	l.read(valid("plus-sign"), "A decimal has a plus.", sample{"double-plus", "+1.5", number("double", 1.5)})
	for _, s := range []sample{
		{"point-first", ".5", number("double", 0.5)}, {"point-last", "1.", number("double", 1)},
		{"point-last-suffix", "1.f", number("float", 1)},
		{"point-after-sign", "-.5f", number("float", -0.5)}, {"point-before-exponent", "1.e2", number("double", 100)},
		{"decimal-leading-zero", "01.5", number("double", 1.5)},
	} {
		l.read(valid("bare-point"), "A decimal has digits on one side of its point, or a leading zero.", s)
		l.says("snbt.bare-point at 3.")
	}
	l.read(valid("no-point"), "A decimal has a suffix and no point.", sample{"float-no-point", "1f", number("float", 1)},
		sample{"double-no-point", "-20d", number("double", -20)}, sample{"no-point-exponent", "1e3f", number("float", 1000)})
	l.says("snbt.no-point at 3.")
	l.read(valid("rounded-once"), "By way of a Double, this Float would round the other way.",
		sample{"float-just-past-half", "1.00000005960464477539062501f", number("float", "1.0000001192092896")},
		sample{"float-just-below-overflow", "3.40282356779733661637539395458142568447e38f", number("float", "3.4028234663852886e38")})
	l.says("snbt.rounded-once at 3.")
	l.caseSays("float-just-past-half", "snbt.rounded-once at 3.")
	l.caseSays("float-half", "!snbt.rounded-once")
}

func (l *list) newNumbers() {
	l.read(l.pick(open("new-number"), valid("number-forms")), "Only the new grammar reads this as a number.",
		sample{"exponent-no-point", "1e3", number("double", 1000)}, sample{"exponent-no-point-negative", "-5E-1", number("double", -0.5)},
		sample{"hex", "0x10", number("int", 16)}, sample{"hex-letters", "0XaF", number("int", 175)},
		sample{"hex-greedy", "0x1b", number("int", 27)},
		sample{"hex-one-digit", "0xA", number("int", 10)}, sample{"hex-unsigned-byte", "0xFFub", number("byte", -1)},
		sample{"hex-all-bits", "0xFFFFFFFF", number("int", -1)}, sample{"hex-short", "0xffffs", number("short", -1)},
		sample{"hex-long", "0xFFFFFFFFFFFFFFFFL", number("long", -1)}, sample{"hex-signed", "-0x10sb", number("byte", -16)},
		sample{"binary", "0b101", number("int", 5)}, sample{"binary-zero", "0b0", number("int", 0)},
		sample{"binary-byte", "0b11111111b", number("byte", -1)}, sample{"underscore", "1_000", number("int", 1000)},
		sample{"underscore-decimal", "1_0.2_5e0_1f", number("float", 102.5)}, sample{"underscore-hex", "0xF_F", number("int", 255)},
		sample{"suffix-i", "1i", number("int", 1)}, sample{"unsigned-byte", "255ub", number("byte", -1)},
		sample{"unsigned-capitals", "65535US", number("short", -1)}, sample{"signed-byte", "-1sb", number("byte", -1)},
		sample{"signed-short", "1ss", number("short", 1)}, sample{"unsigned-long", "18446744073709551615ul", number("long", -1)})
}

func (l *list) oldWords() {
	const words = "01 -01b 1.2.3 1a - + . 1e 1e+ .e1 1_ 1__0 0_1 0x 0xg 0x_1 0b2 -0x1 -1ub 1u 1bb 1sbb 1.5b 1.5ff 1-1 -a"
	for i, word := range strings.Fields(words) {
		l.read(l.pick(open("number-like-word"), open("old-only")), "A word starts as a number does, and is none.",
			sample{fmt.Sprint("number-like-", i+1), word, text(word)})
	}
	var beyond []string
	for _, t := range integerTypes {
		beyond = append(beyond, t.kind+"-above-max "+power(t.bits-1, 0)+t.suffix, t.kind+"-below-min -"+power(t.bits-1, 1)+t.suffix,
			t.kind+"-wraps-to-one "+power(t.bits, 1)+t.suffix)
	}
	beyond = append(beyond, "unsigned-above-max 256ub", "hex-above-max 0x100000000", "hex-past-64-bits 0x10000000000000001L",
		"integer-of-400-digits 1"+strings.Repeat("0", 400))
	const about = "A number is out of its type's range."
	for _, named := range beyond {
		name, word, _ := strings.Cut(named, " ")
		if l.isModern {
			l.refused(invalid("number-in-range"), about, name+" {v:^"+word+"}")
		} else {
			l.read(open("number-like-word"), about, sample{name, word, text(word)})
		}
	}
	if l.isModern {
		l.refused(invalid("number-in-range"), about, "float-overflow {v:^1e39f}", "double-overflow {v:^-1.0e309}", "root-overflow ^128b")
		l.refused(open("odd-space"), "A suffix that stands apart would bring a number in range.", "suffix-apart-in-range {v:2147483648^ L}")
		return
	}
	l.read(open("float-overflow"), about, sample{"float-overflow", "1e39f", number("float", "Infinity")},
		sample{"double-overflow", "-1.0e309", number("double", "-Infinity")})
}

// refusals holds the values that a writer must refuse.
func (l *list) refusals() {
	refuse := func(name string, value tag) {
		l.Encode("invalid", name, "snbt.number-in-range", "A number is out of its type's range.", value.alone().named(""))
	}
	for _, t := range integerTypes {
		refuse(t.kind+"-above-max", number(t.kind, power(t.bits-1, 0)))
		refuse(t.kind+"-below-min", number(t.kind, "-"+power(t.bits-1, 1)))
	}
	refuse("int-array-above-max", array("int", 1<<31))
}
