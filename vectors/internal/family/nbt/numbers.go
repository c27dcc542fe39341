package nbt

import (
	"fmt"
	"math"
	"strings"

	"github.com/assay/assay/vectors/internal/family/build"
)

// nbtLimits returns the least and the greatest number of a type.
func nbtLimits(kind nbtType) (low, high int64) {
	high = math.MaxInt64 >> (64 - 8*kind.size())
	return -high - 1, high
}

func nbtNumberSlug(text string) string { return strings.Replace(text, "-", "minus-", 1) }

func (d nbtDialect) integers(l *build.List) {
	for _, row := range []struct {
		kind, array nbtType // array is End where there is none
		inner       []int64
	}{
		{nbtByte, nbtByteArray, []int64{1, 10}},
		{nbtShort, nbtEnd, []int64{1, 128, 255, 256, -129, -256}},
		{nbtInt, nbtIntArray, []int64{1, 128, 32768, 65535, 65536, -32769, 1<<24 + 1, 0x01020304, 0x00808080}},
		{nbtLong, nbtLongArray, []int64{
			1, 1<<31 - 1, 1 << 31, 1<<32 - 1, 1 << 32, -1 << 31, -1<<31 - 1, -1 << 32, -1<<32 - 1,
			1<<53 - 1, 1 << 53, 1<<53 + 1, -1<<53 - 1, 0x0102030405060708, 0x0080808080808080,
			math.MaxInt64 - 1, math.MinInt64 + 1,
		}},
	} {
		kind := row.kind
		low, high := nbtLimits(kind)
		all := append([]int64{low, high, 0, -1}, row.inner...)
		var tags []nbtTag
		for _, n := range all {
			tag := d.integer(kind, n)
			tags = append(tags, tag)
			slug := nbtNumberSlug(fmt.Sprint(n))
			switch n {
			case low:
				slug = "min"
			case high:
				slug = "max"
			}
			d.valid(l, kind.slug()+"-"+slug, "nbt.integer", fmt.Sprintf("One %s holds %d.", kind, n), tag.named("v"))
		}
		d.valid(l, kind.slug()+"-limits-in-list", "nbt.integer",
			fmt.Sprintf("A list holds the least and the greatest %s, 0 and -1.", kind), d.list(kind, tags[:4]...).named("v"))
		d.valid(l, kind.slug()+"-boundaries-in-list", "nbt.integer",
			fmt.Sprintf("A list of %s holds numbers that narrower or unsigned arithmetic gets wrong.", kind),
			d.list(kind, tags[2:]...).named("v"))
		if row.array == nbtEnd {
			continue
		}
		for _, a := range []struct {
			name, what string
			numbers    []int64
		}{
			{"min", "only its least number", all[:1]},
			{"max", "only its greatest number", all[1:2]},
			{"limits", "its least and greatest numbers, 0 and -1", all[:4]},
			{"boundaries", "numbers that narrower or unsigned arithmetic gets wrong", all[2:]},
			{"zeros", "zeros, which do not end it", []int64{0, 0, 0}},
			{"unsorted", "repeated numbers in no order", []int64{10, 9, 10, 2, 100, 2}},
			{"empty", "no elements", nil},
		} {
			d.valid(l, row.array.slug()+"-"+a.name, "nbt.array", fmt.Sprintf("One %s holds %s.", row.array, a.what),
				d.array(row.array, a.numbers...).named("v"), d.after())
		}
		d.valid(l, row.array.slug()+"-in-list", "nbt.array", fmt.Sprintf("Each %s in a list has a count of its own.", row.array),
			d.list(row.array, d.array(row.array, 1, -2, 3), d.array(row.array), d.array(row.array, 4)).named("v"))
	}
}

func (d nbtDialect) integersOutOfRange(l *build.List) {
	const rule = "nbt.number-in-range"
	for _, row := range []struct {
		kind, array nbtType // array is End where a value cannot spell the fault
		over, under string
		wrapping    []string
	}{
		{nbtByte, nbtEnd, "128", "-129", []string{"255", "256", "4294967297"}},
		{nbtShort, nbtEnd, "32768", "-32769", []string{"65535", "65536", "4294967297"}},
		{nbtInt, nbtIntArray, "2147483648", "-2147483649", []string{"4294967295", "4294967296", "18446744073709551617"}},
		{nbtLong, nbtLongArray, "9223372036854775808", "-9223372036854775809", []string{
			"18446744073709551615", "18446744073709551616", "-18446744073709551617", "1000000000000000000000000000000",
		}},
	} {
		kind := row.kind
		for _, text := range append([]string{row.over, row.under}, row.wrapping...) {
			d.unwritable(l, kind.slug()+"-"+nbtNumberSlug(text), rule, fmt.Sprintf("No %s holds %s.", kind, text),
				d.scalar(kind, 0, text).named("v"))
		}
		for i, place := range nbtPlaces {
			texts := []string{"1", "2", "3"}
			texts[i] = []string{row.over, row.under, row.over}[i]
			var tags []nbtTag
			var values []string
			for _, text := range texts {
				tags = append(tags, d.scalar(kind, 0, text))
				values = append(values, build.JSONString(text))
			}
			d.unwritable(l, fmt.Sprintf("%s-out-of-range-%s-in-list", kind.slug(), place), rule,
				fmt.Sprintf("The %s element of a list of %s is %s.", place, kind, texts[i]), d.list(kind, tags...).named("v"))
			if row.array != nbtEnd {
				d.unwritable(l, fmt.Sprintf("%s-out-of-range-%s-in-array", kind.slug(), place), rule,
					fmt.Sprintf("The %s element of one %s is %s.", place, row.array, texts[i]),
					nbtTag{kind: row.array, name: "v", value: build.JSONArray(values...)})
			}
		}
	}
}

var nbtPlaces = [...]string{"first", "middle", "last"}

// Each float's text gives the same bits whether it is rounded straight to 32
// bits or through a double.
var nbtFloats = [...]struct {
	name, what string
	floatBits  uint32
	floatText  string
	doubleBits uint64
	doubleText string
}{
	{"zero", "zero", 0, "0", 0, "0"},
	{"minus-zero", "zero with the sign bit set", 0x80000000, "-0", 0x8000000000000000, "-0"},
	{"one", "a whole number", 0x3f800000, "1", 0x3ff0000000000000, "1"},
	{"negative", "a negative fraction", 0xc0200000, "-2.5", 0xc004000000000000, "-2.5"},
	{"tenth", "the number nearest a tenth", 0x3dcccccd, "0.1", 0x3fb999999999999a, "0.1"},
	{"pi", "the number nearest pi", 0x40490fdb, "3.1415927", 0x400921fb54442d18, "3.141592653589793"},
	{"above-one", "the next number above 1", 0x3f800001, "1.0000001", 0x3ff0000000000001, "1.0000000000000002"},
	{"below-one", "the next number below 1", 0x3f7fffff, "0.99999994", 0x3fefffffffffffff, "0.9999999999999999"},
	{"every-digit", "a number that needs all 9 or 17 digits", 0x447a0001, "1000.00006", 0x3fd3333333333334, "0.30000000000000004"},
	{"last-odd-integer", "its greatest odd number", 0x4b7fffff, "16777215", 0x433fffffffffffff, "9007199254740991"},
	{"2-to-the-53", "2^53", 0x5a000000, "9007199254740992", 0x4340000000000000, "9007199254740992"},
	{"2-to-the-64", "a whole number too large for a long", 0x5f800000, "18446744073709551616", 0x43f0000000000000, "18446744073709551616"},
	{"large-exponent", "a number printed with an exponent", 0x7149f2ca, "1e30", 0x44b52d02c7e14af6, "1e23"},
	{"small-exponent", "a number that six decimal places show as zero", 0x33d6bf95, "1e-7", 0x3e7ad7f29abcaf48, "1e-7"},
	{"max", "its greatest finite number", 0x7f7fffff, "3.4028234663852885e38", 0x7fefffffffffffff, "1.7976931348623157e308"},
	{"min", "its least finite number", 0xff7fffff, "-3.4028234663852885e38", 0xffefffffffffffff, "-1.7976931348623157e308"},
	{"least-normal", "its least positive normal number", 0x00800000, "1.1754943508222875e-38", 0x0010000000000000,
		"2.2250738585072014e-308"},
	{"greatest-subnormal", "its greatest subnormal number", 0x007fffff, "1.1754942106924411e-38", 0x000fffffffffffff,
		"2.225073858507201e-308"},
	{"least-subnormal", "its least positive number", 1, "1.4012984643248171e-45", 1, "4.9406564584124655e-324"},
	{"negative-subnormal", "a negative subnormal number", 0x80000003, "-4.203895392974451e-45", 0x8000000000000003, "-1.5e-323"},
	{"infinity", "infinity", 0x7f800000, "Infinity", 0x7ff0000000000000, "Infinity"},
	{"minus-infinity", "negative infinity", 0xff800000, "-Infinity", 0xfff0000000000000, "-Infinity"},
	{"nan", "the usual quiet NaN", 0x7fc00000, "NaN", 0x7ff8000000000000, "NaN"},
	{"nan-negative", "a NaN with the sign bit set", 0xffc00000, "NaN", 0xfff8000000000000, "NaN"},
	{"nan-payload", "a quiet NaN with a payload", 0x7fc12345, "NaN", 0x7ff8000012345678, "NaN"},
	{"nan-signalling", "a signalling NaN one bit away from infinity", 0x7f800001, "NaN", 0x7ff0000000000001, "NaN"},
	{"nan-signalling-high", "a signalling NaN with only a high payload bit", 0x7fa00000, "NaN", 0x7ff4000000000000, "NaN"},
	{"nan-all-ones", "the NaN with every bit set", 0xffffffff, "NaN", 0xffffffffffffffff, "NaN"},
}

func (d nbtDialect) floats(l *build.List) {
	for _, kind := range []nbtType{nbtFloat, nbtDouble} {
		var finite, others []nbtTag
		for _, f := range nbtFloats {
			tag := d.scalar(kind, f.doubleBits, f.doubleText)
			if kind == nbtFloat {
				tag = d.scalar(kind, uint64(f.floatBits), f.floatText)
			}
			add := d.valid
			if strings.HasPrefix(f.name, "nan-") {
				add = d.readable // a value has only one NaN
			}
			add(l, kind.slug()+"-"+f.name, "nbt.float", fmt.Sprintf("A %s holds %s.", kind, f.what), tag.named("v"))
			if strings.ContainsAny(f.floatText, "NI") {
				others = append(others, tag)
			} else {
				finite = append(finite, tag)
			}
		}
		d.valid(l, kind.slug()+"-finite-in-list", "nbt.float",
			fmt.Sprintf("A list of %s holds both zeros, subnormals and the limits.", kind), d.list(kind, finite...).named("v"))
		d.valid(l, kind.slug()+"-not-finite-in-list", "nbt.float",
			fmt.Sprintf("A list of %s holds infinities and NaNs.", kind), d.list(kind, others...).named("v"))
	}
}
