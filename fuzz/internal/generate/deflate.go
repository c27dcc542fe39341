package generate

import (
	"encoding/binary"
	"math/bits"
	"sync"

	"github.com/assay/assay/fuzz/internal/choice"
)

// A deflater writes RFC 1951 by hand. A library would choose the blocks
// itself, and its bytes would change with its version.
type deflater struct {
	out     []byte
	pending uint64
	count   int
}

func (d *deflater) bits(value, count int) {
	d.pending |= uint64(value) << d.count
	for d.count += count; d.count >= 8; d.count -= 8 {
		d.out, d.pending = append(d.out, byte(d.pending)), d.pending>>8
	}
}

func (d *deflater) align() { d.bits(0, -d.count&7) }

// A huffman is a canonical code.
type huffman struct{ lengths, codes []int }

// newHuffman takes runs of a count of symbols and their length.
func newHuffman(runs ...int) (h huffman) {
	for i := 0; i < len(runs); i += 2 {
		for range runs[i] {
			h.lengths = append(h.lengths, runs[i+1])
		}
	}
	h.codes = make([]int, len(h.lengths))
	for length, code := 1, 0; length <= 15; length, code = length+1, code<<1 {
		for symbol := range h.lengths {
			if h.lengths[symbol] == length {
				h.codes[symbol] = int(bits.Reverse16(uint16(code)) >> (16 - length))
				code++
			}
		}
	}
	return h
}

func (d *deflater) symbol(h *huffman, symbol int) { d.bits(h.codes[symbol], h.lengths[symbol]) }

type blockCodes struct{ literals, distances huffman }

var codes = sync.OnceValue(func() (c struct {
	fixed, dynamic blockCodes
	lengths        huffman
}) {
	c.fixed = blockCodes{newHuffman(144, 8, 112, 9, 24, 7, 8, 8), newHuffman(30, 5)}
	c.dynamic = blockCodes{newHuffman(226, 8, 60, 9), newHuffman(2, 4, 28, 5)}
	c.lengths = newHuffman(4, 0, 2, 3, 2, 0, 2, 3, 6, 0, 1, 1, 2, 0)
	return c
})

const (
	storedBlock = iota
	fixedBlock
	dynamicBlock
)

// deflate appends content as one or more blocks, whose matches reach back at most window bytes.
func deflate(c *choice.Chooser, dst, content []byte, window int) []byte {
	d, start := deflater{out: dst}, 0
	c.Times(func(s choice.Source) int { return max(0, s.Below(12)-8) }, func(int) {
		end := start + c.Below(min(len(content)-start, 0xffff)+1)
		d.block(c, content[:end], start, window, 0)
		start = end
	})
	d.block(c, content, start, window, 1)
	d.align()
	return d.out
}

func (d *deflater) block(c *choice.Chooser, content []byte, start, window, final int) {
	kind, all := choice.Pick(c, fixedBlock, fixedBlock, fixedBlock, storedBlock, storedBlock, storedBlock, dynamicBlock), codes()
	if len(content)-start > 0xffff {
		kind = fixedBlock
	}
	d.bits(final|kind<<1, 3)
	switch kind {
	case storedBlock:
		d.align()
		size := uint32(len(content) - start)
		d.out = append(binary.LittleEndian.AppendUint32(d.out, size|^size<<16), content[start:]...)
	case fixedBlock:
		d.symbols(&all.fixed, content, start, window)
	default:
		d.describe(&all.dynamic, &all.lengths)
		d.symbols(&all.dynamic, content, start, window)
	}
}

// describe writes the header of a dynamic block.
func (d *deflater) describe(block *blockCodes, lengths *huffman) {
	const repeatPrevious = 16
	order := []int{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4}
	d.bits(len(block.literals.lengths)-257, 5)
	d.bits(len(block.distances.lengths)-1, 5)
	d.bits(len(order)-4, 4)
	for _, symbol := range order {
		d.bits(lengths.lengths[symbol], 3)
	}
	for _, all := range [][]int{block.literals.lengths, block.distances.lengths} {
		for i := 0; i < len(all); i++ {
			if i > 0 && i+5 < len(all) && all[i-1] == all[i+5] {
				d.symbol(lengths, repeatPrevious)
				d.bits(3, 2) // six times
				i += 5
			} else {
				d.symbol(lengths, all[i])
			}
		}
	}
}

func (d *deflater) symbols(block *blockCodes, content []byte, start, window int) {
	const endOfBlock, longest = 256, 257 // 258 has a symbol of its own
	for i := start; i < len(content); i++ {
		length, distance := 0, 0
		for try := 1; try <= min(i, window, 6) && length < 3; try++ {
			for length, distance = 0, try; length < longest && i+length < len(content) && content[i+length] == content[i+length-try]; {
				length++
			}
		}
		if length < 3 {
			d.symbol(&block.literals, int(content[i]))
			continue
		}
		d.ranged(&block.literals, endOfBlock+1, length-3, 2)
		d.ranged(&block.distances, 0, distance-1, 1)
		i += length - 1
	}
	d.symbol(&block.literals, endOfBlock)
}

// ranged writes a length or a distance: a symbol for its top bits, then the rest.
func (d *deflater) ranged(h *huffman, first, n, precision int) {
	extra := max(0, bits.Len(uint(n))-1-precision)
	d.symbol(h, first+extra<<precision+n>>extra)
	d.bits(n&(1<<extra-1), extra)
}
