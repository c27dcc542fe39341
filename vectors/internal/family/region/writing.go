package region

import (
	"fmt"
	"strings"
)

func (l *list) encode(name, rule, about string, chunks ...chunk) {
	l.Encode("valid", name, "region."+rule, about, valueOf(chunks...))
}

func (l *list) writing() {
	l.encode("no-chunks", "header", "There are no chunks.")
	l.encode("one-chunk", "chunk", "There is one chunk, at 0,0.", small(0, 0))
	l.says("6553f100", "!6553f101")
	l.Encode("valid", "chunk-of-an-empty-root", "region.chunk", "The only chunk is an empty compound.",
		valueOf(chunk{0, 0, []byte{0x0a, 0, 0, 0}}))
	l.encode("three-chunks", "chunk", "There are three small chunks.", small(0, 0), small(1, 0), small(2, 0))
	l.encode("chunk-of-three-sectors", "chunk", "A chunk that needs three sectors comes before a small one.", noisy(0, 0, 9000),
		small(1, 0))
	l.encode("chunk-of-200-kb", "chunk", "A chunk of 200,000 bytes compresses well.", striped(0, 0, 200_000))
	for _, p := range [][2]int{{1, 0}, {0, 1}, {31, 0}, {0, 31}, {31, 31}, {5, 17}} {
		l.encode(fmt.Sprintf("chunk-at-%d-%d", p[0], p[1]), "place", fmt.Sprintf("The only chunk has x = %d and z = %d.", p[0], p[1]),
			small(p[0], p[1]))
	}
	l.encode("reversed", "any-order", "The chunks come in the reverse of their order in the header.", small(2, 0), small(1, 0), small(0, 0))
	var all []chunk
	for index := range 1024 {
		all = append(all, small(index%32, index/32))
	}
	l.encode("every-place", "far-sector", "All 1,024 places have a chunk.", all...)
	l.encode("data-of-131-sectors", "large-count", "A chunk needs 131 sectors, and another follows.", noisy(0, 0, 130*sector), small(1, 0))

	l.encode("chunk-of-920000-bytes", "large-count", "A chunk that does not compress is as large as any compressor can fit.",
		noisy(0, 0, 920_000))

	l.sweep()
	l.replacements()

	for _, p := range [][2]int{{32, 0}, {0, 32}, {-1, 0}, {0, -1}, {-1, 1}, {1024, 0}} {
		name := strings.ReplaceAll(fmt.Sprintf("chunk-at-%d_%d", p[0], p[1]), "-1", "minus-1")
		l.Encode("invalid", strings.ReplaceAll(name, "_", "-"), "region.place-in-range",
			fmt.Sprintf("A chunk has x = %d and z = %d.", p[0], p[1]), valueOf(small(p[0], p[1])))
		l.says("must be from 0 to 31")
	}
	for _, size := range []int{255*sector - prefix + 1, 257 * sector} {
		l.Encode("either", fmt.Sprintf("chunk-of-%d-bytes", size), "region.large-chunk",
			fmt.Sprintf("A chunk of %d bytes that do not compress comes before a small one.", size), valueOf(noisy(0, 0, size),
				small(1, 0)))
		l.says("at $.chunks[0]", "region.large-chunk at -1.")
	}
}

// sweep moves the end of a chunk's data across a sector's end, whatever the compressor. One that
// stores noise adds a few dozen bytes to it, and one that uses deflate's fixed codes about 6%.
func (l *list) sweep() {
	const perFile = 16
	for first := 3808; first < 4112; {
		step := 1
		if first < 4000 {
			step = 4
		}
		var chunks []chunk
		for i := range perFile {
			chunks = append(chunks, noisy(i, 0, first+i*step))
		}
		last := first + (perFile-1)*step
		l.encode(fmt.Sprintf("chunks-of-%d-to-%d-bytes", first, last), "sector-end",
			fmt.Sprintf("Chunks of %d to %d bytes do not compress, so their data ends near a sector's end.", first, last), chunks...)
		first = last + step
	}
}

func (l *list) replacements() {
	short, other, long, neighbour := small(0, 0), chunkWith(0, 0, []byte{9}), noisy(0, 0, 9000), small(1, 0)
	l.encode("replaced", "replace", "A chunk is replaced by one of the same size.", short, other)
	l.encode("replaced-by-a-larger", "replace", "A chunk grows after another has been written behind it.", short, neighbour, long)
	l.encode("replaced-by-a-smaller", "replace", "A chunk shrinks, and then another is added.", long, neighbour, short, noisy(2, 0, 5000))
	l.encode("last-replaced-by-a-larger", "replace", "The last chunk grows, and then another is added.", neighbour, short, long,
		small(2, 0))
	l.encode("gap-too-small", "replace", "A chunk moves, and the next one does not fit the gap that it leaves.",
		short, neighbour, long, noisy(2, 0, 5000), small(3, 0))
	l.encode("gap-that-fits", "replace", "A chunk moves, and the next one fits the gap that it leaves.",
		noisy(0, 0, 5000), neighbour, long, noisy(2, 0, 5000), small(3, 0))
}
