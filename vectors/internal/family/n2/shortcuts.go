package n2

import (
	"bytes"
	"strings"
)

// shortcuts catches a count of items that is kept in 16 bits.
func (f *n2Family) shortcuts() {
	const count = 1<<16 + 1
	f.reads("list-of-65537-empty-strings", "n2.list", "A list has more items than 16 bits can count.",
		n2Value{n2Sized(n2LST, bytes.Repeat(n2Text("").data, count)), `[""` + strings.Repeat(`,""`, count-1) + "]"})
}
