package ntar

import (
	"fmt"
	"slices"

	"github.com/assay/assay/vectors/internal/family/build"
)

// ntarBroken adds an archive of one entry that holds a broken stream.
func ntarBroken(l *build.List, name, rule, about string, stream []byte) {
	l.Invalid(name, rule, about, ntarEntry("a", stream), 9)
}

// ntarCorrupt adds blocks that break RFC 1951. Where an inflater without the
// check would have an output, the Adler-32 matches it.
func ntarCorrupt(l *build.List, name, about string, s *ntarStream) {
	ntarBroken(l, name, "ntar.deflate-data", about, s.zlib())
}

func ntarBadHeaders(l *build.List) {
	s := ntarNew().fixed(ntarLast).text("hi").end()
	for _, method := range []int{0, 1, 7, 9, 10, 12, 15} {
		ntarBroken(l, fmt.Sprintf("method-%d", method), "ntar.zlib-header",
			fmt.Sprintf("The header's check is right, but its method is %d.", method), s.wrap(ntarHeader(0x70|method, 0x80)))
	}
	for _, info := range []int{8, 9, 15} {
		ntarBroken(l, fmt.Sprintf("window-field-%d", info), "ntar.zlib-header",
			fmt.Sprintf("The header's check is right, but it asks for a window of 2^%d bytes.", info+8),
			s.wrap(ntarHeader(info<<4|8, 0x80)))
	}
	for _, bit := range []int{0, 1, 2, 3, 4, 6, 7} {
		ntarBroken(l, fmt.Sprintf("header-check-bit-%d-flipped", bit), "ntar.zlib-header",
			fmt.Sprintf("Bit %d of FLG is flipped, so the header is no multiple of 31.", bit), s.wrap([]byte{0x78, 0x9c ^ 1<<bit}))
	}
	// A check of 31 also makes a multiple of 31 where a check of 0 does.
	for cmf := 0x08; cmf <= 0x78; cmf += 0x10 {
		for flg := 0; flg < 0x100; flg += 0x40 {
			if (cmf<<8+flg)%31 == 0 {
				a := ntarArchive{}.with("a", s.wrap([]byte{byte(cmf), byte(flg + 31)}), s.content)
				l.Decode("valid", fmt.Sprintf("header-check-31-in-%02x%02x", cmf, flg+31), "ntar.zlib-stream",
					"The header's check bits are 31 where 0 would also do.", a.data, a.value())
			}
		}
	}
	for i := range 4 {
		stream := s.zlib()
		stream[len(stream)-4+i] ^= 0x80 >> (i * 7 / 3)
		ntarBroken(l, fmt.Sprintf("adler-byte-%d-wrong", i), "ntar.zlib-checksum",
			fmt.Sprintf("One bit is flipped in byte %d of the Adler-32.", i), stream)
	}
	// A reader that stops when its buffer is full never reaches the checksum.
	for _, size := range []int{1024, 4096, 32768, 65536} {
		stream := ntarRun('r', size).zlib()
		stream[len(stream)-1] ^= 1
		ntarBroken(l, fmt.Sprintf("adler-wrong-after-%d-bytes", size), "ntar.zlib-checksum",
			fmt.Sprintf("The Adler-32 of %d bytes of content is wrong.", size), stream)
	}
}

func ntarBadBlocks(l *build.List) {
	hi := []byte("hi")
	good := func() *ntarStream { return ntarNew().fixed(ntarMore).text("ok").end() }
	ntarCorrupt(l, "block-type-3", "The only block has the reserved type.", ntarNew().put(ntarLast, 1).put(3, 2))
	ntarCorrupt(l, "block-type-3-first",
		"A block of the reserved type comes before a sound one.", ntarNew().put(ntarMore, 1).put(3, 2).fixed(ntarLast).text("hi").end())
	ntarCorrupt(l, "block-type-3-last", "A block of the reserved type follows a sound one.", good().put(ntarLast, 1).put(3, 2))
	ntarCorrupt(l, "block-type-3-laid-out-as-fixed",
		"A block of the reserved type has the body of a fixed one.", ntarNew().put(ntarLast, 1).put(3, 2).fixedCodes().text("hi").end())
	ntarCorrupt(l, "block-type-3-laid-out-as-stored",
		"A block of the reserved type has the body of a stored one.", ntarNew().put(ntarLast, 1).put(3, 2).storedBody(2, ^2, hi))

	ntarCorrupt(l, "stored-complement-equal",
		"NLEN repeats LEN and is not its complement.", ntarNew().put(ntarLast, 3).storedBody(2, 2, hi))
	ntarCorrupt(l, "stored-complement-negated", "NLEN is the two's complement of LEN.", ntarNew().put(ntarLast, 3).storedBody(2, -2, hi))
	ntarCorrupt(l, "stored-complement-high-byte",
		"Only the high byte of NLEN is wrong.", ntarNew().put(ntarLast, 3).storedBody(2, ^0x8002, hi))
	ntarCorrupt(l, "stored-complement-in-empty-block",
		"An empty stored block has zero for NLEN.", ntarNew().put(ntarLast, 3).storedBody(0, 0, nil))
	ntarCorrupt(l, "stored-complement-in-second-block",
		"NLEN is wrong in the block after a sound one.", good().put(ntarLast, 3).storedBody(2, ^3, hi))

	for _, symbol := range []int{286, 287} {
		ntarCorrupt(l, fmt.Sprintf("length-symbol-%d", symbol),
			fmt.Sprintf("A fixed block uses symbol %d, which has a code but no meaning.", symbol),
			ntarNew().fixed(ntarLast).text("hi").symbol(symbol).put(0, 5).end())
	}
	for _, symbol := range []int{30, 31} {
		ntarCorrupt(l, fmt.Sprintf("distance-symbol-%d", symbol),
			fmt.Sprintf("A fixed block uses distance symbol %d, which has a code but no meaning.", symbol),
			ntarNew().fixed(ntarLast).text("hi").symbol(257).code(ntarCode{symbol, 5}).end())
	}
	far := ntarNew().fixed(ntarLast).text("x").fill(40000, 1).symbol(257).code(ntarCode{30, 5}).put(0, 14).end()
	far.content = append(far.content, "xxx"...)
	ntarCorrupt(l, "distance-32769", "Distance symbol 30 is used as Deflate64 would, with enough content behind it.", far)

	ntarCorrupt(l, "match-before-any-content", "The stream opens with a match.", ntarNew().fixed(ntarLast).match(3, 1).end())
	ntarCorrupt(l, "distance-one-too-far",
		"A match starts one byte before the content.", ntarNew().fixed(ntarLast).text("abc").match(3, 4).end())
	ntarCorrupt(l, "distance-too-far-in-dynamic-block",
		"A match in a dynamic block starts before the content.", ntarNew().full(ntarLast).text("abc").match(3, 100).end())
	ntarCorrupt(l, "distance-too-far-in-second-block",
		"A match in a later block starts before the content.", good().fixed(ntarLast).match(3, 3).end())
	ntarCorrupt(l, "distance-32768-after-32767-bytes",
		"The greatest distance is used one byte too soon.", ntarNew().fixed(ntarLast).text("x").fill(32767, 1).match(3, 32768).end())

	before := ntarArchive{}.plain("a", "abc").data
	s := ntarNew()
	s.content = []byte("abc")
	s.fixed(ntarLast).match(3, 3).end()
	s.content = s.content[3:]
	l.Invalid("match-into-previous-entry", "ntar.deflate-data",
		"A match reaches for the content of the entry before.", slices.Concat(before, ntarEntry("b", s.zlib())), len(before)+9)
}

// ntarBadTables leaves out incomplete codes that are never misused and counts
// of 287, 288, 31 or 32 codes, because sound inflaters differ on them.
func ntarBadTables(l *build.List) {
	literals, distances := ntarEven(258, 'a', 'b', ntarEndOfBlock, 257), []int{1, 1}
	steps := slices.Concat(ntarRuns(literals), ntarRuns(distances))
	spelled := func(stepLengths []int, steps []ntarStep) *ntarStream {
		return ntarNew().tables(ntarLast, literals, distances, stepLengths, steps).text("ab").end()
	}
	crowded := ntarStepLengths(steps)
	crowded[15] = 7
	ntarCorrupt(l, "code-length-code-oversubscribed",
		"The code-length alphabet has one code more than its lengths allow.", spelled(crowded, steps))
	ntarCorrupt(l, "code-length-code-empty", "No symbol of the code-length alphabet has a code.", spelled(make([]int, 19), nil).put(0, 400))

	crowded = slices.Clone(literals)
	crowded['z'] = 15
	ntarCorrupt(l, "literal-code-oversubscribed",
		"A complete literal code is given one more symbol.", ntarNew().dynamic(ntarLast, crowded, distances).text("ab").end())
	ntarCorrupt(l, "literal-code-three-of-one-bit", "Three literal symbols each claim a code of one bit.",
		ntarNew().dynamic(ntarLast, ntarLengths(257, map[int]int{'a': 1, 'b': 1, ntarEndOfBlock: 1}), distances).text("ab").end())
	ntarCorrupt(l, "distance-code-oversubscribed", "Three distance symbols each claim a code of one bit.",
		ntarNew().dynamic(ntarLast, literals, []int{1, 1, 1}).text("ab").match(3, 1).end())
	ntarCorrupt(l, "literal-code-empty",
		"No literal or length symbol has a code.", ntarNew().dynamic(ntarLast, make([]int, 257), distances).put(0, 32))
	ntarCorrupt(l, "no-end-of-block-code", "The end-of-block symbol has no code, so the block cannot end.",
		ntarNew().dynamic(ntarLast, ntarEven(258, 'a', 257), []int{0, 0, 0, 1, 1}).text("a").match(3, 4))

	first := slices.Concat([]ntarStep{{16, 0}}, ntarRuns(literals[3:]), ntarRuns(distances))
	ntarCorrupt(l, "repeat-with-no-previous-length",
		"The first code length repeats the one before it.", spelled(ntarStepLengths(first), first))
	for _, c := range []struct {
		name      string
		distances []int
		steps     []ntarStep
	}{
		{"repeat", []int{2, 2, 2, 2}, []ntarStep{{2, 0}, {16, 1}}},
		{"short-zero-run", []int{1, 1, 0, 0}, []ntarStep{{1, 0}, {1, 0}, {17, 0}}},
		{"long-zero-run", []int{1, 1, 0, 0}, []ntarStep{{1, 0}, {1, 0}, {18, 127}}},
	} {
		over := slices.Concat(ntarRuns(literals), c.steps)
		ntarCorrupt(l, c.name+"-passes-last-length", "A run gives more code lengths than the header counts.",
			ntarNew().tables(ntarLast, literals, c.distances, ntarStepLengths(over), over).text("ab").end())
	}

	ntarCorrupt(l, "match-with-no-distance-code", "A block that has no distance code uses a length symbol.",
		ntarNew().dynamic(ntarLast, literals, []int{0}).text("ab").symbol(257).put(0, 16).end())
	ntarCorrupt(l, "unused-distance-code", "A match takes the code that a lone distance symbol leaves unused.",
		ntarNew().dynamic(ntarLast, literals, []int{1}).text("ab").symbol(257).put(1, 1).end())
	ntarCorrupt(l, "unused-literal-code", "The data takes a code that the literal lengths give to no symbol.",
		ntarNew().dynamic(ntarLast, ntarLengths(257, map[int]int{'a': 1, ntarEndOfBlock: 2}), distances).text("aa").put(3, 2).end())
	ntarCorrupt(l, "dynamic-length-symbol-286", "A dynamic block gives symbol 286 a code and uses it.",
		ntarNew().dynamic(ntarLast, ntarEven(287, 'a', ntarEndOfBlock, 286), distances).text("a").symbol(286).put(0, 1).end())
	ntarCorrupt(l, "dynamic-distance-symbol-30", "A dynamic block gives distance symbol 30 a code and uses it.",
		ntarNew().dynamic(ntarLast, literals, ntarEven(31, 0, 30)).text("ab").symbol(257).put(1, 1).end())
}

// ntarCutStreams has N agree with the file, so that only the stream is short.
func ntarCutStreams(l *build.List) {
	for _, c := range []struct {
		name   string
		stream []byte
		from   int // shorter cuts are the same for every kind
	}{
		{"fixed", ntarNew().fixed(ntarLast).text("abc").match(20, 3).end().zlib(), 1},
		{"stored", ntarNew().stored(ntarLast, []byte("hi")).zlib(), 3},
		{"dynamic", ntarNew().dynamic(ntarLast, ntarEven(258, 'a', 'b', ntarEndOfBlock, 257), []int{1, 1}).text("abba").match(3,
			2).end().zlib(), 3},
	} {
		for n := c.from; n < len(c.stream); n++ {
			ntarBroken(l, fmt.Sprintf("%s-stream-cut-at-%d", c.name, n), "ntar.zlib-complete",
				fmt.Sprintf("The entry holds %d of the %d bytes of a stream with a %s block.", n, len(c.stream), c.name), c.stream[:n])
		}
	}
	stream := ntarRun('r', 65536).zlib()
	ntarBroken(l, "adler-missing-after-65536-bytes", "ntar.zlib-complete",
		"All 64 KiB of content are there, but the Adler-32 is not.", stream[:len(stream)-4])
}

// ntarFaultPlaces moves each kind of broken stream through an archive.
func ntarFaultPlaces(l *build.List) {
	s := ntarNew().fixed(ntarLast).text("bad").end()
	sum := s.zlib()
	sum[len(sum)-1]++
	x, y := ntarArchive{}.plain("x", "1").data, ntarArchive{}.plain("y", "2").data
	for _, c := range []struct {
		name, rule, about string
		stream            []byte
	}{
		{"empty-stream", "ntar.zlib-complete", "An N of zero", nil},
		{"bad-header", "ntar.zlib-header", "A wrong header check", s.wrap([]byte{0x78, 0x9d})},
		{"raw-deflate", "ntar.zlib-header", "Deflate data with no zlib wrapper", s.packed},
		{"dictionary", "ntar.zlib-no-dictionary", "FDICT with dictionary id 1", s.wrap([]byte{0x78, 0xbb, 0, 0, 0, 1})},
		{"bad-block", "ntar.deflate-data", "A block of the reserved type", ntarNew().put(7, 3).zlib()},
		{"cut-stream", "ntar.zlib-complete", "A stream without its Adler-32", sum[:len(sum)-4]},
		{"bad-adler", "ntar.zlib-checksum", "A wrong Adler-32", sum},
	} {
		bad := ntarEntry("k", c.stream)
		l.Invalid(c.name+"-in-first-entry", c.rule, c.about+" spoils the first of three entries.", slices.Concat(bad, x, y), 9)
		l.Invalid(c.name+"-in-middle-entry", c.rule, c.about+" spoils the second of three entries.", slices.Concat(x, bad, y), len(x)+9)
		l.Invalid(c.name+"-in-last-entry", c.rule, c.about+" spoils the last of three entries.", slices.Concat(x, y, bad), len(x)+len(y)+9)
		good := ntarArchive{}.plain("k", "good")
		l.Invalid(c.name+"-replaces-sound-entry", c.rule, c.about+" spoils the entry that wins, and the earlier one cannot stand in.",
			slices.Concat(good.data, bad), len(good.data)+9)
		l.Decode("either", c.name+"-replaced",
			"ntar.replaced-broken-stream", c.about+" spoils only an entry that is replaced.", slices.Concat(bad, good.data), good.value())
		l.At(9)
	}
}
