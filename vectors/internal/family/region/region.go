// Package region builds the vectors of region files. They test the container, so their chunks hold plain NBT.
package region

import (
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"slices"

	"github.com/assay/assay/vectors/internal/family/build"
	"github.com/assay/assay/vectors/internal/source"
)

// Dialects holds the one dialect.
var Dialects = map[string]source.Dialect{"region": {Families: families, Stress: stress}}

// A list collects cases.
type list struct{ build.List }

func families() []source.Case {
	var l list
	l.headers()
	l.layouts()
	l.sectorEnds()
	l.compressions()
	l.damagedLocations()
	l.damagedLengths()
	l.damagedStreams()
	l.damagedLZ4()
	l.openChunks()
	l.openFiles()
	l.writing()
	return l.List
}

func (l *list) valid(name, rule, about string, f *file, says ...string) {
	l.Decode("valid", name, "region."+rule, about, f.data, f.value())
	l.says(says...)
}

// says holds the reference to what it reports of the case added last.
func (l *list) says(lines ...string) { l.List[len(l.List)-1].Says = lines }

func (l *list) headers() {
	l.valid("no-bytes", "empty-file", "The file has no bytes, as the game leaves one that it has only opened.", &file{})
	l.valid("header-alone", "header", "The file is a header with no chunks.", newFile(),
		"0-4096 padding: locations of no chunk.", "4096-8192 padding: times of no chunk.", "!region.")
	l.valid("one-chunk", "chunk", "The file has one chunk, at 0,0.", newFile(small(0, 0)),
		"0-3 big-endian: first sector of chunk 0,0 = 2.", "3-4 big-endian: count of sectors of chunk 0,0 = 1.",
		"4096-4100 big-endian: time of chunk 0,0 = 1700000000.", "8192-8196 big-endian: length of chunk 0,0, in sector 2 = 49.",
		"8196-8197 marker: compression: zlib.", "8197-8245 payload: data, with 40 bytes of NBT.",
		"8245-12288 padding: the rest of a chunk's sectors.", "!spare", "!old-data", "!free", "!order", "!sector-end", "!unpadded")
	l.valid("three-chunks", "chunk", "The file has three chunks in a row.", newFile(small(0, 0), small(1, 0), small(2, 0)), "!order")
	l.valid("chunk-of-three-sectors", "chunk", "A chunk takes three sectors, and another follows.", newFile(noisy(0, 0, 9000), small(1, 0)))
	l.valid("chunk-that-inflates-to-2-mb", "chunk", "A chunk inflates to more than 255 sectors could hold.", newFile(striped(0, 0, 2<<20)))
	for _, p := range [][2]int{{1, 0}, {0, 1}, {31, 0}, {0, 31}, {31, 31}, {5, 17}} {
		c := small(p[0], p[1])
		l.valid(fmt.Sprintf("chunk-at-%d-%d", c.x, c.z), "place", fmt.Sprintf("The only chunk has x = %d and z = %d.", c.x, c.z),
			newFile(c),
			fmt.Sprintf("%d-%d big-endian: time of", sector+4*c.index(), sector+4*c.index()+4))
	}
	l.valid("corners", "place", "Each corner has a chunk.", newFile(small(0, 0), small(31, 0), small(0, 31), small(31, 31)))

	alone := newFile().locate(small(3, 4), 0, 0)
	l.valid("time-alone", "time-without-chunk", "The file has no chunk, but the place 3,4 has a time.", alone, "without-chunk at 4620.")
	beside := newFile(small(1, 0)).locate(small(0, 0), 0, 0).locate(small(31, 31), 0, 0)
	l.valid("times-beside-a-chunk", "time-without-chunk", "Two places have a time and no chunk, and a third has a chunk.", beside)
	noTime := newFile(small(0, 0))
	binary.BigEndian.PutUint32(noTime.data[sector:], 0)
	l.Decode("valid", "chunk-without-time", "region.chunk", "A chunk's time is 0.", noTime.data,
		`{"chunks":[{"x":0,"z":0,"time":"0","nbt":`+build.JSONHex(small(0, 0).nbt)+`}]}`)
	l.says("time of chunk 0,0 = 0.")
}

func (l *list) layouts() {
	a, b, c := small(0, 0), small(1, 0), small(2, 0)
	l.valid("reversed", "any-order", "Three chunks lie in the reverse of their order in the header.", newFile(c, b, a), "any-order at 4.")
	l.valid("shuffled", "any-order", "A large chunk lies before one with a lower index.", newFile(noisy(9, 9, 5000), a, small(31, 31), b))
	l.valid("free-sector-first", "free-sectors", "A free sector follows the header.", newFile().free(1, 0).add(a, idZlib),
		"8192-12288 padding: free sectors 2 to 2.", "!old-data")
	l.valid("free-sectors-between", "free-sectors", "Two free sectors lie between two chunks.", newFile(a).free(2, 0).add(b, idZlib),
		"free sectors 3 to 4.")
	l.valid("free-sector-last", "free-sectors", "A free sector ends the file.", newFile(a).free(1, 0))
	l.valid("free-sector-alone", "free-sectors", "The file has a free sector and no chunk.", newFile().free(1, 0))

	replaced := newFile().store(chunkWith(0, 0, []byte{9, 9}), idZlib, compressed(idZlib, chunkWith(0, 0, []byte{9, 9}).nbt))
	l.valid("old-chunk-in-a-free-sector", "old-data", "A free sector still holds an earlier form of a chunk.", replaced.add(a, idZlib))
	deleted := newFile(a).store(b, idZlib, compressed(idZlib, b.nbt)).locate(b, 0, 0)
	l.valid("deleted-chunk", "old-data", "A free sector still holds a chunk that has no location.", deleted)
	l.valid("junk-in-a-free-sector", "old-data", "A free sector is full of ff.", newFile().free(1, 0xff).add(a, idZlib),
		"old-data at 8192.")
	for id := byte(idGzip); id <= idZlib; id++ {
		f := newFile().add(a, id)
		copy(f.data[f.endOf(a):], build.Pattern(sector))
		l.valid("junk-after-"+idNames[id], "old-data", "The rest of a chunk's sector holds old data.", f)
	}

	l.valid("one-spare-sector", "spare-sectors", "A chunk has two sectors, and needs one.",
		newFile(a).free(1, 0).setCount(a, 2).add(b, idZlib),
		"spare-sectors at 0.", "!free-sectors")
	for _, count := range []int{127, 128, 255} {
		f := newFile(a).free(count-1, 0).setCount(a, count).add(b, idZlib)
		rule, says := "large-count", "large-count at 0."
		if count < 128 {
			rule, says = "spare-sectors", "!large-count"
		}
		l.valid(fmt.Sprint("count-", count), rule, fmt.Sprintf("A small chunk has %d sectors.", count), f, says)
	}
	large := noisy(0, 0, 130*sector)
	l.valid("data-of-131-sectors", "large-count", "A chunk's data takes 131 sectors.",
		newFile().addStream(large, idZlib, zlibOf(stored(large.nbt), large.nbt)))
	l.valid("first-sector-128", "free-sectors", "A chunk starts at sector 128.", newFile().free(126, 0).add(a, idZlib))
	l.valid("first-sector-255", "free-sectors", "A chunk starts at sector 255.", newFile().free(253, 0).add(a, idZlib), "!far-sector")
	l.valid("first-sector-256", "far-sector", "A chunk starts at sector 256.", newFile().free(254, 0).add(a, idZlib))
	l.valid("first-sector-258", "far-sector", "One chunk starts at sector 2, and one at 258.", newFile(a).free(255, 0).add(b, idZlib))

	unpadded := newFile(a)
	l.valid("unpadded-only-chunk", "unpadded", "The file ends with its chunk's data.", unpadded.cut(unpadded.endOf(a)))
	unpadded = newFile(a, noisy(1, 0, 5000))
	l.valid("unpadded-last-chunk", "unpadded", "The file ends with the data of its second chunk.", unpadded.cut(unpadded.endOf(b)))
	l.valid("padding-one-short", "unpadded", "The file ends one byte before its last sector does.", newFile(a).cut(3*sector-1))
}

var idNames = [...]string{idGzip: "gzip", idZlib: "zlib", idPlain: "uncompressed", idLZ4: "lz4"}

// sectorEnds has data that ends just before, at and just after a sector's end.
func (l *list) sectorEnds() {
	const zlibOverhead = 2 + 5 + 4
	for _, size := range []int{sector - 1, sector, sector + 1, sector + 4, sector + 5, 2 * sector} {
		c := noisy(0, 0, size-prefix-zlibOverhead)
		stream := zlibOf(stored(c.nbt), c.nbt)
		about := fmt.Sprintf("A chunk takes %d bytes, with its length and its id.", size)
		rule, says := "sector-end", "sector-end at 8192."
		if size%sector != 0 {
			rule, says = "chunk", "!sector-end"
		}
		l.valid(fmt.Sprintf("chunk-of-%d-bytes", size), rule, about, newFile().addStream(c, idZlib, stream), says, "!spare")
		l.valid(fmt.Sprintf("chunk-of-%d-bytes-and-another", size), rule, about+" Another follows.",
			newFile().addStream(c, idZlib, stream).add(small(1, 0), idZlib))
	}
}

func (l *list) compressions() {
	a, b := small(0, 0), small(1, 0)
	for _, id := range []byte{idGzip, idPlain, idLZ4} {
		name := idNames[id]
		l.valid(name, name, fmt.Sprintf("The only chunk has the id %d.", id), newFile().add(a, id), "!lz4-blocks")
		l.valid(name+"-beside-zlib", name, fmt.Sprintf("One chunk has the id %d, and one is zlib.", id),
			newFile().add(a, id).add(b, idZlib))
		l.valid(name+"-of-20-kb", name, fmt.Sprintf("A chunk of 20,000 bytes has the id %d.", id), newFile().add(striped(0, 0, 20_000), id))
	}
	for _, id := range []byte{idPlain, idLZ4} {
		f := newFile().add(a, id)
		copy(f.data[f.endOf(a):], build.Pattern(sector))
		l.valid("junk-after-"+idNames[id], idNames[id], "The rest of a chunk's sector holds old data.", f)
	}
	named := compressed(idGzip, a.nbt)
	named = slices.Insert(named, len(gzipHeader), []byte("chunk\x00")...)
	named[3] = 0x08
	l.valid("gzip-with-a-name", "gzip", "The gzip header has a file name.", newFile().addStream(a, idGzip, named))
	for _, zlibHeader := range []string{"\x78\x01", "\x78\xda", "\x08\x1d"} {
		stream := slices.Concat([]byte(zlibHeader), compressed(idZlib, a.nbt)[2:])
		l.valid(fmt.Sprintf("zlib-header-%x", zlibHeader), "chunk", fmt.Sprintf("The zlib stream starts with % x.", zlibHeader),
			newFile().addStream(a, idZlib, stream))
	}
	full := striped(0, 0, 256)
	l.valid("zlib-window-filled", "chunk", "A chunk has the 256 bytes of its zlib window.",
		newFile().addStream(full, idZlib, slices.Concat([]byte("\x08\x1d"), compressed(idZlib, full.nbt)[2:])))
	l.valid("uncompressed-most-data", "uncompressed", "A chunk has the most data that 255 sectors hold.",
		newFile().add(striped(0, 0, 255*sector-prefix), idPlain))

	for _, published := range []struct{ name, nbt, blocks string }{
		{"stored", "0a000000", "160400000004000000b9bc38010a000000"},
		{"compressed", "0a0000070001610000004000" + fmt.Sprintf("%0128d", 0),
			"26160000004c000000b9f21304cf0a0000070001610000004000010028500000000000"},
	} {
		nbt, _ := hex.DecodeString(published.nbt) // these are hex
		blocks, _ := hex.DecodeString(published.blocks)
		l.valid("lz4-java-"+published.name, "lz4", "The stream is as lz4-java 1.8.0 writes it.",
			newFile().addStream(chunk{0, 0, nbt}, idLZ4, slices.Concat([]byte("LZ4Block"), blocks, lz4End(6))))
	}
	l.valid("lz4-full-block", "lz4", "A chunk fills one block of 64 KiB.", newFile().add(striped(0, 0, 1<<16), idLZ4))
	l.valid("lz4-one-byte-in-a-second-block", "lz4-blocks", "A chunk is one byte longer than a block.",
		newFile().add(striped(0, 0, 1<<16+1), idLZ4))
	l.valid("lz4-four-blocks", "lz4-blocks", "A chunk of 200,000 bytes takes four blocks.", newFile().add(striped(0, 0, 200_000), idLZ4))
	flushed := slices.Concat(lz4Block(lz4Stored|6, a.nbt[:9], a.nbt[:9]), lz4Of(a.nbt[9:], 6))
	l.valid("lz4-two-short-blocks", "lz4-blocks", "The first of two blocks is not full.", newFile().addStream(a, idLZ4, flushed),
		"lz4-blocks at 8192.")
	medium := striped(0, 0, 3000)
	l.valid("lz4-blocks-of-1-kb", "lz4-blocks", "The blocks hold at most 1,024 bytes.",
		newFile().addStream(medium, idLZ4, lz4Of(medium.nbt, 0)))
	const distance = 40_000
	noise := noisy(0, 0, distance+emptySize).nbt[emptySize-1:][:distance]
	far := chunkWith(0, 0, slices.Concat(noise, noise[:19], make([]byte, 12)))
	literals := far.nbt[:emptySize-1+distance]
	sequences := append(appendLiterals(nil, literals, 15), distance%256, distance/256, 0)
	sequences = appendLiterals(sequences, far.nbt[len(literals)+19:], 0)
	l.valid("lz4-match-40000-bytes-back", "lz4", "A match's distance is negative if it is read as signed.",
		newFile().addStream(far, idLZ4, slices.Concat(lz4Block(lz4Matches|6, sequences, far.nbt), lz4End(6))))
	large := striped(0, 0, 100_000)
	l.valid("lz4-block-of-100-kb", "lz4", "A block may hold 128 KiB, and holds more than the game's do.",
		newFile().addStream(large, idLZ4, lz4Of(large.nbt, 7)))
}

func stress() []source.Case {
	var l list
	large := chunkWith(0, 0, make([]byte, 20<<20))
	f := newFile(large)
	l.Decode("either", "chunk-of-20-mb", "region.large-expansion", "A chunk inflates to 20 MiB.", f.data, f.value())
	return l.List
}
