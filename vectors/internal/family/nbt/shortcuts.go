package nbt

import (
	"strings"

	"github.com/assay/assay/vectors/internal/family/build"
)

// shortcuts holds sizes that a shortcut in counting gets wrong.
func (d nbtDialect) shortcuts(l *build.List) {
	numbers := make([]int64, 1<<16)
	for i, b := range build.Pattern(len(numbers)) {
		numbers[i] = int64(b % 10)
	}
	d.valid(l, "int-array-of-65536", "nbt.array", "An int_array's count is 0 if cut to 16 bits.",
		d.array(nbtIntArray, numbers...).named("v"), d.after())

	const emoji = "\U0001f600"
	if d.bedrock {
		d.valid(l, "string-65535-bytes-with-nul-and-supplementary", "nbt.long-string",
			"A full string would be too long only if measured in modified UTF-8.",
			d.text("\x00"+emoji+build.Letters(65530)).named("v"))
		return
	}
	const rule = "nbt.string-length"
	d.unwritable(l, "string-32768-nuls", rule, "32,768 NULs pass 65,535 bytes only once modified UTF-8 gives each two bytes.",
		d.text(strings.Repeat("\x00", 32768)).named("v"))
	d.unwritable(l, "string-10923-supplementary-characters", rule,
		"10,923 characters past U+FFFF take 43,692 bytes in UTF-8, but 65,538 as surrogates.",
		d.text(strings.Repeat(emoji, 10923)).named("v"))
}
