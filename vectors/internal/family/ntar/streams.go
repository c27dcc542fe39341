package ntar

import (
	"fmt"
	"slices"
	"strings"

	"github.com/assay/assay/vectors/internal/family/build"
)

// ntarSound adds a valid archive of one entry that holds the stream.
func ntarSound(l *build.List, name, about string, s *ntarStream) {
	a := ntarArchive{}.with("a", s.zlib(), s.content)
	l.Decode("valid", name, "ntar.zlib-stream", about, a.data, a.value())
}

// ntarRun returns size copies of b at two bits for each 258, deflate's best.
func ntarRun(b byte, size int) *ntarStream {
	rest := (size - 1) % 258
	s := ntarNew().dynamic(ntarLast, ntarLengths(286, map[int]int{int(b): 2, ntarEndOfBlock: 2, 285: 1}), []int{1, 1})
	return s.text(strings.Repeat(string([]byte{b}), 1+rest)).fill(size, 1).end()
}

func ntarWindows(l *build.List) {
	for info := range 8 {
		window, cmf := 256<<info, info<<4|8
		for level := range 4 {
			s := ntarNew().fixed(ntarLast).text("abc").match(6, 3).end()
			a := ntarArchive{}.with("a", s.wrap(ntarHeader(cmf, level<<6)), s.content)
			l.Decode("valid", fmt.Sprintf("window-%d-level-%d", window, level), "ntar.zlib-stream",
				fmt.Sprintf("The header is %x: a window of %d bytes and level flag %d.", ntarHeader(cmf, level<<6), window, level),
				a.data, a.value())
		}
		if info == 7 {
			break
		}
		sized := func(size int) ntarArchive {
			s := ntarNew().fixed(ntarLast).text(build.Letters(19)).fill(size, 19).end()
			return ntarArchive{}.with("a", s.wrap(ntarHeader(cmf, 0x80)), s.content)
		}
		a := sized(window)
		l.Decode("valid", fmt.Sprintf("content-fills-window-%d", window), "ntar.zlib-stream",
			fmt.Sprintf("The content is exactly as long as its window of %d bytes.", window), a.data, a.value())
		a = sized(window + 1)
		l.Decode("either", fmt.Sprintf("content-passes-window-%d", window), "ntar.output-past-window",
			fmt.Sprintf("The content is one byte longer than its window of %d bytes.", window), a.data, a.value())
		l.At(9)
	}
	for _, distance := range []int{256, 300} {
		s := ntarNew().fixed(ntarLast).text(ntarNoise(distance)).fill(2000, distance).end()
		a := ntarArchive{}.with("a", s.wrap(ntarHeader(0x08, 0x80)), s.content)
		l.Decode("either", fmt.Sprintf("distance-%d-in-window-256", distance), "ntar.output-past-window",
			fmt.Sprintf("A stream with a window of 256 bytes copies from %d bytes back, many times over.", distance), a.data, a.value())
		l.At(9)
	}
	var a ntarArchive
	for i, info := range []int{0, 7, 1} {
		s := ntarNew().fixed(ntarLast).text(ntarNoise(200<<min(info, 3))).match(40, 200<<min(info, 3)).end()
		a = a.with(build.Letters(i+1), s.wrap(ntarHeader(info<<4|8, 0)), s.content)
	}
	l.Decode("valid", "window-differs-by-entry", "ntar.zlib-stream", "Each entry declares a window of its own.", a.data, a.value())
}

func ntarBlocks(l *build.List) {
	kinds := []struct {
		name string
		add  func(s *ntarStream, final int, text string) *ntarStream
	}{
		{"stored", func(s *ntarStream, final int, text string) *ntarStream { return s.stored(final, []byte(text)) }},
		{"fixed", func(s *ntarStream, final int, text string) *ntarStream { return s.fixed(final).text(text).end() }},
		{"dynamic", func(s *ntarStream, final int, text string) *ntarStream { return s.full(final).text(text).end() }},
	}
	for _, kind := range kinds {
		name, add := kind.name, kind.add
		ntarSound(l, name+"-block-of-every-byte",
			"One "+name+" block holds all 256 byte values.", add(ntarNew(), ntarLast, ntarEveryByte()))
		ntarSound(l, name+"-block-empty", "The only block is "+name+" and empty.", add(ntarNew(), ntarLast, ""))
		ntarSound(l, name+"-block-empty-first",
			"An empty "+name+" block comes before the content.", add(ntarNew(), ntarMore, "").fixed(ntarLast).text("after").end())
		ntarSound(l, name+"-block-empty-between", "An empty "+name+" block splits the content.",
			add(ntarNew().fixed(ntarMore).text("one").end(), ntarMore, "").fixed(ntarLast).text("two").end())
		ntarSound(l, name+"-block-empty-last",
			"An empty "+name+" block closes the stream.", add(ntarNew().fixed(ntarMore).text("before").end(), ntarLast, ""))
		for _, next := range kinds {
			ntarSound(l, name+"-then-"+next.name,
				"A "+name+" block is followed by a "+next.name+" one.", next.add(add(ntarNew(), ntarMore, "first "), ntarLast, "second"))
		}
		ntarSound(l, "match-into-"+name+"-block",
			"A match copies from an earlier "+name+" block.", add(ntarNew(), ntarMore, "abcdef").fixed(ntarLast).match(5, 6).end())
	}
	// Each byte above 143 has a nine-bit code, and so moves what follows by one bit.
	for n := range 8 {
		text, bit := "x"+strings.Repeat("\xf0", n), (n+2)%8
		ntarSound(l, fmt.Sprintf("stored-block-starts-at-bit-%d", bit),
			fmt.Sprintf("A stored block's header starts at bit %d of a byte.", bit),
			ntarNew().fixed(ntarMore).text(text).end().stored(ntarLast, []byte("aligned")))
		ntarSound(l, fmt.Sprintf("last-block-ends-at-bit-%d", bit),
			fmt.Sprintf("The first bit after the last block is bit %d of a byte.", bit),
			ntarNew().fixed(ntarLast).text(text).end())
	}
	ntarSound(l, "stored-block-skips-set-bits", "The bits that a stored block skips to reach a byte are ones.",
		ntarNew().put(ntarLast, 3).put(31, 5).storedBody(2, ^2, []byte("hi")))
	ntarSound(l, "stored-block-of-65535-bytes", "A stored block of the greatest length is followed by one more byte.",
		ntarNew().stored(ntarMore, build.Pattern(65535)).stored(ntarLast, []byte("!")))

	small, empty := ntarNew(), ntarNew()
	for i := range 300 {
		kinds[i%2].add(small, ntarMore, string([]byte{byte(i)}))
	}
	ntarSound(l, "300-one-byte-blocks", "Each of 300 bytes has a block to itself.", small.stored(ntarLast, nil))
	for range 2000 {
		empty.stored(ntarMore, nil)
	}
	ntarSound(l, "2000-empty-blocks",
		"Ten thousand bytes of empty blocks give no output before the content comes.", empty.stored(ntarLast, []byte("late")))
}

func ntarEveryByte() string {
	data := make([]byte, 256)
	for i := range data {
		data[i] = byte(i)
	}
	return string(data)
}

func ntarMatches(l *build.List) {
	window := []byte(ntarNoise(32768))
	for _, kind := range []struct {
		name string
		open func(*ntarStream, int) *ntarStream
	}{{"fixed", (*ntarStream).fixed}, {"dynamic", (*ntarStream).full}} {
		name, open := kind.name, kind.open
		s := open(ntarNew(), ntarLast).text(build.Letters(23))
		for length := 3; length <= 258; length++ {
			s.match(length, 23).text(string([]byte{byte(length)}))
		}
		ntarSound(l, name+"-every-match-length", "A "+name+" block has a match of each length from 3 to 258.", s.end())

		s = open(ntarNew().stored(ntarMore, window), ntarLast)
		for _, base := range ntarDistanceBase {
			s.match(4, base).match(3, max(base-1, 1)).text(string([]byte{byte(base / 3)}))
		}
		ntarSound(l, name+"-every-distance-code", "A "+name+" block uses both ends of the distance codes' ranges.", s.match(5, 32767).end())
		ntarSound(l, name+"-match-at-distance-32768", "A "+name+" block copies the content's first bytes from the greatest distance.",
			open(ntarNew().stored(ntarMore, window), ntarLast).match(258, 32768).match(3, 32768).end())
		ntarSound(l, name+"-match-overlaps-itself", "Matches in a "+name+" block are longer than their distances.",
			open(ntarNew(), ntarLast).text("a").match(9, 1).text("bc").match(11, 2).text("defghij").match(30, 7).end())
	}
	ntarSound(l, "distance-32768-as-the-window-wraps", "Matches at the greatest distance go on past 64 KiB of content.",
		ntarNew().fixed(ntarLast).text(ntarNoise(1001)).fill(32768, 1001).fill(66000, 32768).end())
}

func ntarTables(l *build.List) {
	abc := ntarEven(258, 'a', 'b', 'c', ntarEndOfBlock, 257)
	ntarSound(l, "dynamic-no-distance-code", "A block of literals gives its one distance code a length of zero.",
		ntarNew().dynamic(ntarLast, ntarEven(257, 'a', 'b', ntarEndOfBlock), []int{0}).text("abba").end())
	ntarSound(l, "dynamic-one-distance-code", "The only distance code has one bit, which leaves a code unused.",
		ntarNew().dynamic(ntarLast, abc, []int{1}).text("abc").match(3, 1).end())
	ntarSound(l, "dynamic-one-later-distance-code", "The only distance code stands for distance 3.",
		ntarNew().dynamic(ntarLast, abc, []int{0, 0, 1}).text("abc").match(3, 3).end())
	ntarSound(l, "dynamic-tables-replaced", "A second dynamic block gives the same codes to other symbols.",
		ntarNew().dynamic(ntarMore, abc, []int{1, 1}).text("abc").match(3, 2).end().
			dynamic(ntarLast, ntarEven(258, 'x', 'y', 'z', ntarEndOfBlock, 257), []int{0, 0, 1, 1}).text("xyz").match(3, 4).end())
	ntarSound(l, "fixed-again-after-dynamic", "The fixed codes come back after a dynamic block.",
		ntarNew().fixed(ntarMore).text("one").end().dynamic(ntarMore, abc,
			[]int{1, 1}).text("cab").end().fixed(ntarLast).text("two").match(3, 9).end())

	literals, distances := make([]int, 258), make([]int, 16)
	for i := range 14 {
		literals['a'+i], distances[i] = i+1, i+1
	}
	literals[ntarEndOfBlock], literals[257], distances[14], distances[15] = 15, 15, 15, 15
	s := ntarNew().dynamic(ntarLast, literals, distances).text(strings.Repeat("abcdefghijklmn", 14))
	for _, distance := range ntarDistanceBase[:16] {
		s.match(3, distance)
	}
	ntarSound(l, "dynamic-codes-of-15-bits", "Both alphabets have codes of every length from 1 to 15 bits.", s.end())

	spelled := func(literals, distances []int, steps []ntarStep) *ntarStream {
		return ntarNew().tables(ntarLast, literals, distances, ntarStepLengths(steps), steps)
	}
	var steps []ntarStep
	for _, length := range slices.Concat(abc, []int{1, 1}) {
		steps = append(steps, ntarStep{length, 0})
	}
	ntarSound(l, "dynamic-lengths-without-repeats",
		"Every code length is spelled on its own.", spelled(abc, []int{1, 1}, steps).text("cab").match(3, 2).end())

	literals, distances = ntarEven(258, 'a', 'b', ntarEndOfBlock, 257), []int{2, 2, 2, 2}
	ntarSound(l, "dynamic-repeat-crosses-alphabets", "One repeat runs from the length codes into the distance codes.",
		spelled(literals, distances, ntarRuns(slices.Concat(literals, distances))).text("abba").match(3, 4).end())
	literals, distances = ntarEven(270, 'a', 'b', ntarEndOfBlock, 257), []int{0, 0, 1, 1}
	ntarSound(l, "dynamic-zeros-cross-alphabets", "One run of zeros ends the length codes and opens the distance codes.",
		spelled(literals, distances, ntarRuns(slices.Concat(literals, distances))).text("abba").match(3, 4).end())

	literals = ntarEven(257, 0, 7, ntarEndOfBlock)
	steps = slices.Concat([]ntarStep{{1, 0}, {17, 0}, {16, 0}}, ntarRuns(literals[7:]), []ntarStep{{0, 0}})
	ntarSound(l, "dynamic-repeat-after-zeros", "A repeat of the previous length follows a run of zeros, and so repeats zero.",
		spelled(literals, []int{0}, steps).text("\x00\x07\x00").end())

	literals = ntarEven(257, ntarUpTo(257)[1:]...)
	ntarSound(l, "dynamic-five-code-length-codes", "The header lists only five code-length codes, the fewest that can work.",
		ntarNew().dynamic(ntarLast, literals, []int{0}).text("eight bits").end())

	steps = slices.Concat(ntarRuns(abc), ntarRuns([]int{1, 1}))
	long := ntarLengths(19, map[int]int{4: 1, 5: 2, 17: 3, 0: 4, 1: 5, 2: 6, 3: 7, 18: 7})
	ntarSound(l, "dynamic-code-length-codes-of-7-bits", "The code-length alphabet has codes of the greatest length.",
		ntarNew().tables(ntarLast, abc, []int{1, 1}, long, steps).text("bca").match(3, 1).end())
}

// ntarRatios catches output buffers that are fixed, or sized from N.
func ntarRatios(l *build.List) {
	for _, size := range []int{1024, 1025, 4096, 4097, 8192, 8193, 16384, 32769, 65536, 65537} {
		s := ntarRun('r', size)
		a := ntarArchive{}.with("a", s.zlib(), s.content).plain("z", "next")
		name := fmt.Sprintf("run-of-%d-bytes", size)
		l.Decode("valid", name, "ntar.zlib-stream",
			fmt.Sprintf("A stream of %d bytes inflates to %d.", len(s.zlib()), size), a.data, a.value())
		if size == 4097 || size == 16384 {
			l.Encode("valid", name, "ntar.entry",
				fmt.Sprintf("%d equal bytes shrink, so N is far from the content's length.", size), a.value())
		}
	}
	ntarSound(l, "ratio-above-1000", "About a kilobyte inflates to 1,200,000 bytes.", ntarRun(0, 1200000))
}
