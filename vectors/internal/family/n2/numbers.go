package n2

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

// n2NumberRule returns rule if a double holds the number, and otherwise the one
// rule that users of doubles waive.
func n2NumberRule(rule string, base, power int64) string {
	const beyond = "n2.number-beyond-double"
	if base > 1<<53 || base < -1<<53 || power > 400 || power < -400 {
		return beyond
	}
	double, err := strconv.ParseFloat(fmt.Sprintf("%de%d", base, power), 64)
	shortest, _, _ := strings.Cut(strconv.FormatFloat(double, 'e', -1, 64), "e")
	digits := func(text string) string { return strings.Trim(strings.Replace(text, ".", "", 1), "-0") }
	if err != nil || digits(shortest) != digits(strconv.FormatInt(base, 10)) {
		return beyond
	}
	return rule
}

// n2Spell writes a number as a part of a name.
func n2Spell(n int64) string { return strings.Replace(strconv.FormatInt(n, 10), "-", "minus-", 1) }

// n2SignedEdges returns both sides of each change of a signed header's width.
func n2SignedEdges() []int64 {
	return []int64{
		13, 14, -14, -15, 127, 128, -128, -129, 32767, 32768, -32768, -32769,
		math.MaxInt32, math.MaxInt32 + 1, math.MinInt32, math.MinInt32 - 1, math.MaxInt64, math.MinInt64,
	}
}

func (f *n2Family) integers() {
	add := func(about string, numbers ...int64) {
		for _, n := range numbers {
			f.carries("integer-"+n2Spell(n), n2NumberRule("n2.integer", n, 0), fmt.Sprintf(about, n), f.integer(n))
		}
	}
	add("The integer %d is at the edge of a header width.", n2SignedEdges()...)
	add("The integer %d is at the edge of an unsigned width, which a NUM does not use.",
		27, 28, 255, 256, 65535, 65536, math.MaxUint32, math.MaxUint32+1, -math.MaxUint32, -math.MaxUint32-1)
	add("The integer %d has bytes that all differ, so their order shows.", 0x01020304, -0x01020304, 0x01020384858687, -0x01020384858687,
		0x0102030405060708)
	add("The integer %d is near the end of a double's exact range.", 1<<53-1, 1-1<<53, 1<<53+1, -1<<53-1)
	add("The integer %d rounds to a limit of 64 bits as a double.", math.MaxInt64-1, math.MinInt64+1)

	var small []n2Value
	for n := int64(-14); n <= 13; n++ {
		small = append(small, f.integer(n))
	}
	f.carries("every-zigzag-integer", "n2.integer", "A list holds the 28 integers that fit in five bits.", n2List(small...))
	var around []n2Value
	for n := int64(-130); n <= 130; n++ {
		around = append(around, f.integer(n))
	}
	f.carries("every-one-byte-integer", "n2.integer", "A list holds the integers from -130 to 130.", n2List(around...))

	for _, width := range n2Widths[1:] {
		for _, n := range []int64{0, 1, -1, -14} {
			f.reads(fmt.Sprintf("integer-%s-in-%d-bits", n2Spell(n), 8*width), "n2.wide-header",
				fmt.Sprintf("The integer %d in %d bits is two's complement, not zigzag.", n, 8*width),
				n2Value{n2Wide(f.numType, uint64(n), width), f.integer(n).json})
		}
	}
}

// longDoubles has doubles whose shortest spelling takes 16 or 17 digits, at every power of ten.
func (f *n2Family) longDoubles() {
	number := func(base, power int64) n2Value {
		return n2Value{slices.Concat(n2Signed(f.numType, base), n2Signed(f.extType, power)), n2Num(fmt.Sprintf("%de%d", base, power))}
	}
	f.carries("double-946811136291372300000", n2NumberRule("n2.decimal", 9468111362913723, 5),
		"The double 946811136291372300000 has 16 digits, and is printed without an exponent.", number(9468111362913723, 5))
	source := rand.NewPCG(1, 2)
	bands := []int{-307, -200, -100, -22, -7, 0, 15, 19, 22, 100, 200, 308}
	for _, digits := range []int{16, 17} {
		for band, from := range bands[:len(bands)-1] {
			var numbers []n2Value
			for exponent := from; exponent < bands[band+1]; exponent++ {
				for range max(1, 40/(bands[band+1]-from)) {
					numbers = append(numbers, number(n2LongDouble(source, digits, exponent)))
				}
			}
			f.carries(fmt.Sprintf("doubles-of-%d-digits-from-power-%s", digits, n2Spell(int64(from))), "n2.number-beyond-double",
				fmt.Sprintf("Doubles from 1e%d to 1e%d have %d digits.", from, bands[band+1], digits), n2List(numbers...))
		}
	}
}

// n2LongDouble draws a double of that magnitude whose shortest spelling has so many digits.
func n2LongDouble(source rand.Source, digits, exponent int) (base, power int64) {
	for {
		// it is in range
		double, _ := strconv.ParseFloat(fmt.Sprintf("%d.%018de%d", 1+source.Uint64()%9, source.Uint64()%1e18, exponent), 64)
		mantissa, _, _ := strings.Cut(strconv.FormatFloat(double, 'e', -1, 64), "e")
		mantissa = strings.Replace(mantissa, ".", "", 1)
		if len(mantissa) == digits {
			base, _ = strconv.ParseInt(mantissa, 10, 64) // 17 digits fit
			return base, int64(exponent - digits + 1)
		}
	}
}

func (f *n2Family) decimals() {
	add := func(about string, base, power int64) {
		text := fmt.Sprintf("%de%d", base, power)
		f.carries("decimal-"+n2Spell(base)+"-power-"+n2Spell(power), n2NumberRule("n2.decimal", base, power), fmt.Sprintf(about, text),
			n2Value{slices.Concat(n2Signed(f.numType, base), n2Signed(f.extType, power)), n2Num(text)})
	}
	for _, n := range n2SignedEdges() {
		add("The power of %s is at the edge of a header width.", 7, n)
		add("The base of %s is at the edge of a header width.", n, -3)
	}
	for _, n := range [][2]int64{
		{123456789012345, -15}, {-999999999999999, -5}, {3141592653589793, -15}, {1000000000000001, -15},
		{3333333333333333, -16}, {123456789012345, 20}, {123456789012345, -40},
	} {
		add("The number %s fits in a double and has more than 14 digits.", n[0], n[1])
	}
	for _, n := range [][2]int64{{3, -1}, {11, -1}, {435, -2}, {1005, -3}, {1, 23}, {123, -25}, {89255, -22}} {
		add("Scaling the base of %s in floating point can miss the nearest double.", n[0], n[1])
	}
	for _, n := range [][2]int64{{1, 308}, {1, 309}, {-1, 309}, {1, -307}, {5, -324}, {4, -324}, {1, -400}, {17976931348623157, 292}} {
		add("The number %s is near an end of a double's range.", n[0], n[1])
	}
	for _, n := range [][2]int64{
		{30000000000000004, -17}, {1000000000000000001, -18}, {9007199254740993, -1}, {8000000000000001, -15}, {8999999999999999, -15},
	} {
		add("The number %s has as many digits as a double tells apart, or more.", n[0], n[1])
	}
	for _, n := range [][2]int64{
		{math.MaxInt64, math.MaxInt64}, {math.MinInt64, math.MinInt64}, {10, math.MaxInt64}, {10, math.MinInt64},
		{1e18, math.MaxInt64}, {1, 1<<53 + 1}, {1, 1<<32 + 2}, {0, math.MaxInt64},
	} {
		add("The power of %s must be neither expanded, rounded nor wrapped.", n[0], n[1])
	}
	for _, width := range n2Widths[1:] {
		for _, power := range []int64{2, -2} {
			f.reads(fmt.Sprintf("power-%s-in-%d-bits", n2Spell(power), 8*width), "n2.wide-header",
				fmt.Sprintf("The base -25 and the power %d each take %d bits.", power, 8*width),
				n2Value{
					slices.Concat(n2Wide(f.numType, math.MaxUint64-24, width), n2Wide(f.extType, uint64(power), width)),
					n2Num(fmt.Sprintf("-25e%d", power)),
				})
		}
	}
}
