package ntar

import (
	"encoding/binary"
	"hash/adler32"
	"math/bits"
	"slices"
	"sync"
)

// An ntarStream lays out RFC 1951 blocks bit by bit, and keeps the content
// that they stand for. It checks nothing, so it can also write broken blocks.
type ntarStream struct {
	packed    []byte
	free      int // bits left in the last byte
	content   []byte
	literals  []ntarCode
	distances []ntarCode
}

// An ntarCode is one symbol's Huffman code.
type ntarCode struct{ value, length int }

// An ntarStep is a symbol of the code-length alphabet, with its extra bits.
type ntarStep struct{ symbol, extra int }

// The values of BFINAL.
const ntarMore, ntarLast = 0, 1

const ntarEndOfBlock = 256

var (
	ntarLengthBase = [...]int{
		3, 4, 5, 6, 7, 8, 9, 10, 11, 13, 15, 17, 19, 23, 27, 31, 35, 43, 51, 59, 67, 83, 99, 115, 131, 163, 195, 227, 258,
	}
	ntarDistanceBase = [...]int{
		1, 2, 3, 4, 5, 7, 9, 13, 17, 25, 33, 49, 65, 97, 129, 193, 257, 385, 513, 769, 1025, 1537, 2049, 3073, 4097, 6145, 8193,
		12289, 16385, 24577,
	}
	ntarStepOrder = [...]int{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}
	ntarStepExtra = [19]int{16: 2, 17: 3, 18: 7}
)

func ntarNew() *ntarStream { return new(ntarStream) }

// put writes a number, lowest bit first.
func (s *ntarStream) put(value, width int) *ntarStream {
	for width > 0 {
		if s.free == 0 {
			s.packed, s.free = append(s.packed, 0), 8
		}
		n := min(width, s.free)
		s.packed[len(s.packed)-1] |= byte(value&(1<<n-1)) << (8 - s.free)
		value, width, s.free = value>>n, width-n, s.free-n
	}
	return s
}

// code writes a Huffman code, highest bit first.
func (s *ntarStream) code(c ntarCode) *ntarStream {
	return s.put(int(bits.Reverse16(uint16(c.value))>>(16-c.length)), c.length)
}

func (s *ntarStream) stored(final int, data []byte) *ntarStream {
	return s.put(final, 3).storedBody(len(data), ^len(data), data)
}

// storedBody moves to the next byte and writes LEN, NLEN and the data.
func (s *ntarStream) storedBody(length, complement int, data []byte) *ntarStream {
	s.put(0, s.free).put(length, 16).put(complement, 16)
	s.packed = append(s.packed, data...)
	s.content = append(s.content, data...)
	return s
}

// fixed opens a block with the fixed codes.
func (s *ntarStream) fixed(final int) *ntarStream {
	return s.put(final, 1).put(1, 2).fixedCodes()
}

func (s *ntarStream) fixedCodes() *ntarStream {
	s.literals, s.distances = ntarFixedCodes()
	return s
}

var ntarFixedCodes = sync.OnceValues(func() (literals, distances []ntarCode) {
	run := func(length, count int) []int { return slices.Repeat([]int{length}, count) }
	return ntarCodes(slices.Concat(run(8, 144), run(9, 112), run(7, 24), run(8, 8))), ntarCodes(run(5, 32))
})

// dynamic opens a block whose codes have the given lengths.
func (s *ntarStream) dynamic(final int, literals, distances []int) *ntarStream {
	steps := ntarRuns(literals)
	steps = append(steps, ntarRuns(distances)...)
	return s.tables(final, literals, distances, ntarStepLengths(steps), steps)
}

// tables is dynamic with the spelling of the lengths left to the caller.
func (s *ntarStream) tables(final int, literals, distances, stepLengths []int, steps []ntarStep) *ntarStream {
	count := len(ntarStepOrder)
	for count > 4 && stepLengths[ntarStepOrder[count-1]] == 0 {
		count--
	}
	s.put(final, 1).put(2, 2).put(len(literals)-257, 5).put(len(distances)-1, 5).put(count-4, 4)
	for _, symbol := range ntarStepOrder[:count] {
		s.put(stepLengths[symbol], 3)
	}
	codes := ntarCodes(stepLengths)
	for _, step := range steps {
		s.code(codes[step.symbol]).put(step.extra, ntarStepExtra[step.symbol])
	}
	s.literals, s.distances = ntarCodes(literals), ntarCodes(distances)
	return s
}

// full opens a dynamic block in which every symbol has a code.
func (s *ntarStream) full(final int) *ntarStream {
	return s.dynamic(final, ntarEven(286, ntarUpTo(286)...), ntarEven(30, ntarUpTo(30)...))
}

func (s *ntarStream) symbol(symbol int) *ntarStream { return s.code(s.literals[symbol]) }

func (s *ntarStream) end() *ntarStream { return s.symbol(ntarEndOfBlock) }

func (s *ntarStream) text(text string) *ntarStream {
	for i := range len(text) {
		s.symbol(int(text[i]))
	}
	s.content = append(s.content, text...)
	return s
}

// match writes a copy. What lies before the start counts as zeros, as it does
// for an inflater that lacks the check.
func (s *ntarStream) match(length, distance int) *ntarStream {
	i := ntarSlot(ntarLengthBase[:], length)
	s.symbol(257 + i)
	if length < 258 {
		s.put(length-ntarLengthBase[i], max(i/4-1, 0))
	}
	i = ntarSlot(ntarDistanceBase[:], distance)
	s.code(s.distances[i]).put(distance-ntarDistanceBase[i], max(i/2-1, 0))
	from, end := len(s.content)-distance, len(s.content)+length
	if from < 0 {
		s.content = append(s.content, make([]byte, min(-from, length))...)
		from = 0
	}
	for len(s.content) < end {
		s.content = append(s.content, s.content[from:min(len(s.content), from+end-len(s.content))]...)
	}
	return s
}

// fill writes matches until the content has size bytes, which must be at
// least three more than it has.
func (s *ntarStream) fill(size, distance int) *ntarStream {
	s.content = slices.Grow(s.content, size-len(s.content))
	for left := size - len(s.content); left > 0; left = size - len(s.content) {
		if left > 258 {
			left = min(258, left-3)
		}
		s.match(left, distance)
	}
	return s
}

// zlib wraps the blocks as RFC 1950 says, with the usual header.
func (s *ntarStream) zlib() []byte { return s.wrap(ntarHeader(0x78, 0x80)) }

func (s *ntarStream) wrap(header []byte) []byte {
	return slices.Concat(header, s.packed, binary.BigEndian.AppendUint32(nil, adler32.Checksum(s.content)))
}

// ntarHeader returns CMF and FLG with the check bits filled in.
func ntarHeader(cmf, flg int) []byte {
	return []byte{byte(cmf), byte(flg + (31-(cmf<<8+flg)%31)%31)}
}

// ntarSlot returns the index of the last base that is not above n.
func ntarSlot(bases []int, n int) int {
	i, _ := slices.BinarySearch(bases, n+1)
	return i - 1
}

// ntarCodes assigns codes to lengths as section 3.2.2 does.
func ntarCodes(lengths []int) []ntarCode {
	var count, next [16]int
	for _, length := range lengths {
		count[length]++
	}
	for length := 2; length < len(next); length++ {
		next[length] = (next[length-1] + count[length-1]) << 1
	}
	codes := make([]ntarCode, len(lengths))
	for symbol, length := range lengths {
		codes[symbol] = ntarCode{next[length], length}
		next[length]++
	}
	return codes
}

// ntarEven returns size lengths that make a complete code of two or more symbols.
func ntarEven(size int, symbols ...int) []int {
	lengths, long := make([]int, size), bits.Len(uint(len(symbols)-1))
	for i, symbol := range symbols {
		lengths[symbol] = long
		if i < 1<<long-len(symbols) {
			lengths[symbol]--
		}
	}
	return lengths
}

// ntarLengths returns size lengths, all zero but for those given by symbol.
func ntarLengths(size int, given map[int]int) []int {
	lengths := make([]int, size)
	for symbol, length := range given {
		lengths[symbol] = length
	}
	return lengths
}

func ntarUpTo(n int) []int {
	symbols := make([]int, n)
	for i := range symbols {
		symbols[i] = i
	}
	return symbols
}

// ntarRuns spells lengths with the longest repeats.
func ntarRuns(lengths []int) []ntarStep {
	var steps []ntarStep
	for i := 0; i < len(lengths); {
		run := 1
		for i+run < len(lengths) && lengths[i+run] == lengths[i] && run < 138 {
			run++
		}
		switch {
		case lengths[i] == 0 && run >= 11:
			steps = append(steps, ntarStep{18, run - 11})
		case lengths[i] == 0 && run >= 3:
			steps = append(steps, ntarStep{17, run - 3})
		case i > 0 && lengths[i-1] == lengths[i] && run >= 3:
			run = min(run, 6)
			steps = append(steps, ntarStep{16, run - 3})
		default:
			run = 1
			steps = append(steps, ntarStep{lengths[i], 0})
		}
		i += run
	}
	return steps
}

// ntarStepLengths returns a complete code for the symbols that steps use.
func ntarStepLengths(steps []ntarStep) []int {
	var used []int
	for _, step := range steps {
		if !slices.Contains(used, step.symbol) {
			used = append(used, step.symbol)
		}
	}
	return ntarEven(len(ntarStepOrder), used...)
}
