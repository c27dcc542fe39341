package region

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
)

// Most of these files have a chunk that is harmed, between two that must still be read.
var before, harmed, after = small(0, 0), small(1, 0), small(2, 0)

// harmedStart is the offset of the harmed chunk.
const harmedStart = 3 * sector

func three() *file { return newFile(before, harmed, after) }

// between returns the three chunks, with another id and stream for the middle one.
func between(c chunk, id byte, stream []byte) *file {
	return newFile(before).addStream(c, id, stream).add(after, idZlib)
}

func (l *list) either(name, rule, about string, f *file, offset int, says ...string) {
	l.Decode("either", name, "region."+rule, about, f.data, f.value())
	l.At(offset)
	l.says(says...)
}

func (l *list) damagedLocations() {
	for _, c := range []struct {
		name, about  string
		first, count int
	}{
		{"in-the-locations", "is sector 0", 0, 1},
		{"in-the-times", "is sector 1", 1, 1},
		{"count-0", "has a count of 0", 3, 0},
		{"at-the-end", "is the sector after the last", 5, 1},
		{"far-past-the-end", "is sector 1,000", 1000, 1},
		{"sector-800000", "is sector 0x800000, which is negative if read as signed", 0x800000, 1},
		{"all-ones", "is ff ff ff ff", 0xffffff, 255},
	} {
		l.either("location-"+c.name, "damaged-location", "The location of the second of three chunks "+c.about+".",
			three().locate(harmed, c.first, c.count).lose(harmed), 4)
	}
	l.either("location-in-a-header-alone", "damaged-location", "The file is a header that names a chunk.",
		newFile(harmed).cut(header).lose(harmed), 4)
}

func (l *list) damagedLengths() {
	for _, length := range []int64{0, -1, -4, -5, -sector - 4, sector - 3, 2*sector - 4, 2 * sector, 100_000_000, 1<<31 - 1, -1 << 31} {
		says := fmt.Sprintf("12288-12292 big-endian: damaged chunk 1,0: its length is %d.", length)
		if length > 0 {
			says = fmt.Sprintf("needs %d sectors, and its location gives it 1.", (length+4+sector-1)/sector)
		}
		l.either("length-"+strings.Replace(fmt.Sprint(length), "-", "minus-", 1), "damaged-length",
			fmt.Sprintf("The second of three chunks has one sector, and the length %d.", length),
			three().setLength(harmed, length).lose(harmed), harmedStart, says)
	}
	full := noisy(1, 0, sector-3)
	short := between(full, idPlain, full.nbt).setCount(full, 1).lose(full)
	l.either("count-that-forgets-the-prefix", "damaged-length", "A chunk's count of sectors leaves out the five bytes before its data.",
		short, harmedStart)
	whole := newFile(before, harmed)
	for _, kept := range []int{1, 4, 5, 20, whole.endOf(harmed) - harmedStart - 1} {
		says := "the file ends before its length"
		if kept >= prefix {
			says = fmt.Sprintf("but %d byte", kept-4)
		}
		l.either(fmt.Sprintf("file-ends-%d-bytes-into-a-chunk", kept), "damaged-length",
			fmt.Sprintf("The file ends %d bytes into its second chunk.", kept),
			newFile(before, harmed).cut(harmedStart+kept).lose(harmed), harmedStart, says)
	}
}

// changed returns a copy of a stream with some bits of one byte flipped. A negative index counts from the end.
func changed(stream []byte, index int, bits byte) []byte {
	stream = slices.Clone(stream)
	stream[(index+len(stream))%len(stream)] ^= bits
	return stream
}

func (l *list) brokenStream(name, about string, id byte, stream []byte, says ...string) {
	l.either(name, "damaged-stream", "In the second of three chunks, "+about+".", between(harmed, id, stream).lose(harmed),
		harmedStart+prefix, says...)
}

func (l *list) damagedStreams() {
	zlib, gzip := compressed(idZlib, harmed.nbt), compressed(idGzip, harmed.nbt)
	for _, id := range []byte{0, 5, 126, 128, 133} {
		l.either(fmt.Sprint("id-", id), "unknown-compression", fmt.Sprintf("The second of three chunks has the id %d.", id),
			between(harmed, id, zlib).lose(harmed), harmedStart+4, fmt.Sprintf("its compression id %d is unknown", id))
	}
	l.brokenStream("no-data", "the length is 1, so there is no data", idZlib, nil, "cut short")
	l.brokenStream("zlib-header-wrong", "the zlib header fails its check", idZlib, changed(zlib, 1, 1), "is broken")
	l.brokenStream("zlib-dictionary", "the zlib stream asks for a dictionary", idZlib,
		slices.Concat([]byte("\x78\xbb\x00\x00\x00\x01"), zlib[2:]))
	l.brokenStream("zlib-block-type-3", "a deflate block has the reserved type", idZlib, changed(zlib, 2, 0b100))
	l.brokenStream("zlib-checksum-wrong", "the Adler-32 is wrong", idZlib, changed(zlib, -1, 1))
	l.brokenStream("zlib-cut-in-the-nbt", "the length cuts the zlib stream inside its NBT", idZlib, zlib[:20], "cut short")
	l.brokenStream("gzip-called-zlib", "the id is zlib's and the stream is gzip", idZlib, gzip)
	l.brokenStream("zlib-called-gzip", "the id is gzip's and the stream is zlib", idGzip, zlib)
	l.brokenStream("gzip-checksum-wrong", "the CRC-32 is wrong", idGzip, changed(gzip, -5, 1))
	l.brokenStream("gzip-reserved-flag", "the gzip header has a reserved flag", idGzip, changed(gzip, 3, 0x20))
	l.brokenStream("gzip-cut-in-the-nbt", "the length cuts the gzip stream inside its NBT", idGzip, gzip[:25])

	for _, c := range []struct {
		name, about string
		id          byte
		content     []byte
	}{
		{"text", "holds text", idZlib, []byte("This is not NBT.")},
		{"cut-nbt", "holds NBT that is cut short", idZlib, harmed.nbt[:20]},
		{"nothing", "inflates to nothing", idZlib, nil},
		{"uncompressed-one-short", "is not compressed, and its length leaves out its id", idPlain, harmed.nbt[:len(harmed.nbt)-1]},
	} {
		l.either("chunk-of-"+c.name, "not-nbt", "The second of three chunks "+c.about+".",
			between(harmed, c.id, compressed(c.id, c.content)).lose(harmed), harmedStart+prefix, "12293-", "data that cannot be read")
	}
}

func (l *list) damagedLZ4() {
	const token, storedField, sizeField, checksumField = 8, 9, 13, 17
	plain := slices.Concat(lz4Block(lz4Stored|6, harmed.nbt, harmed.nbt), lz4End(6))
	long := striped(1, 0, 1025).nbt
	packed := lz4Of(long, 6)
	withField := func(stream []byte, field int, value uint32) []byte {
		stream = slices.Clone(stream)
		binary.LittleEndian.PutUint32(stream[field:], value)
		return stream
	}
	end := len(plain) - lz4Header
	for _, c := range []struct {
		name, about, says string
		stream            []byte
	}{
		{"magic-wrong", "a block does not start with LZ4Block", "does not start with", changed(plain, 7, 1)},
		{"standard-frame", "the stream is a standard LZ4 frame", "does not start with",
			slices.Concat([]byte("\x04\x22\x4d\x18\x60\x40\x82\x28\x00\x00\x80"), harmed.nbt, make([]byte, 4))},
		{"method-3", "a block has the method 3", "unknown method 3", changed(plain, token, 0x20)},
		{"checksum-wrong", "a block's checksum is wrong", "checksum is", changed(plain, checksumField, 1)},
		{"checksum-not-masked", "a block's checksum has its high bits", "checksum is", changed(plain, checksumField+3, 0x80)},
		{"block-over-its-size", "a block has 1,025 bytes and may have 1,024", "may have 1 to 1024", changed(packed, token, 6)},
		{"stored-lengths-differ", "a stored block has two different lengths", "cannot be held", withField(plain, sizeField, 39)},
		{"size-too-large", "a block decompresses to less than it says", "does not decompress", withField(packed, sizeField, 1026)},
		{"size-too-small", "a block decompresses to more than it says", "does not decompress", withField(packed, sizeField, 1024)},
		{"size-of-32-mb", "a short block claims 32 MiB", "cannot be held", withField(changed(packed, token, 9), sizeField, 1<<25)},
		{"size-negative", "a block's size is negative if read as signed", "may have 1 to", withField(packed, sizeField, 1<<32-1)},
		{"length-steps-back", "a block's length, read as signed, steps back to its header", "cut short",
			withField(packed, storedField, 1<<32-lz4Header)},
		{"length-of-100-million", "a block's length is 100 million", "cut short", withField(packed, storedField, 100_000_000)},
		{"end-with-checksum", "the end block has a checksum", "has 0 bytes", withField(plain, end+checksumField, 1)},
		{"end-with-length", "the end block has a length", "has 0 bytes", withField(plain, end+storedField, 1)},
		{"end-compressed", "the end block has the method of a compressed one", "has 0 bytes", changed(plain, end+token, 0x30)},
		{"cut-in-the-nbt", "the length cuts a block", "cut short", plain[:end-1]},
	} {
		l.brokenStream("lz4-"+c.name, c.about, idLZ4, c.stream, c.says)
	}
}

func (l *list) openChunks() {
	custom := slices.Concat([]byte("\x00\x0cexample:pack"), harmed.nbt)
	l.either("id-127", "custom-compression", "The second of three chunks has a mod's own compression.",
		between(harmed, 127, custom).lose(harmed), harmedStart+4)
	for id := byte(idGzip); id <= idLZ4; id++ {
		name, stream := idNames[id], compressed(id, harmed.nbt)
		l.either("external-"+name, "external-chunk", "The second of three chunks is in a file of its own, which is not there.",
			between(harmed, 128+id, nil).lose(harmed), harmedStart+4)
		if id == idPlain {
			continue
		}
		l.either("bytes-after-"+name, "bytes-after-stream", "The length of the second of three chunks takes in a byte after its stream.",
			between(harmed, id, append(slices.Clone(stream), 0)).doubt(harmed), harmedStart)
		l.either(name+"-length-without-id", "cut-stream", "The length of the second of three chunks leaves out its id.",
			between(harmed, id, stream).setLength(harmed, int64(len(stream))).doubt(harmed), harmedStart)
		trailer := map[byte]int{idGzip: 8, idZlib: 4, idLZ4: lz4Header}[id]
		l.either(name+"-without-its-end", "cut-stream", "The stream of the second of three chunks lacks its checksum or its end block.",
			between(harmed, id, stream[:len(stream)-trailer]).doubt(harmed), harmedStart)
	}
	l.either("external-alone", "external-chunk", "The only chunk is in a file of its own, which is not there.",
		newFile().store(before, 128+idZlib, nil).lose(before), header+4)
	l.either("length-of-the-whole-sector", "bytes-after-stream", "The length of the second of three chunks takes in its padding.",
		three().setLength(harmed, sector-4).doubt(harmed), harmedStart)

	long := striped(1, 0, 257)
	narrow := slices.Concat([]byte("\x08\x1d"), compressed(idZlib, long.nbt)[2:])
	l.either("output-past-window", "output-past-window", "A chunk of 257 bytes has a zlib window of 256.",
		between(long, idZlib, narrow).doubt(long), harmedStart)
	trailing := chunk{1, 0, append(slices.Clone(harmed.nbt), 0)}
	open := between(trailing, idZlib, compressed(idZlib, trailing.nbt))
	open.unchecked = []chunk{trailing}
	l.either("byte-after-the-nbt", "open-nbt", "The second of three chunks has a byte after its NBT.", open, harmedStart)
}

func (l *list) openFiles() {
	open := func(name, rule, about string, f *file, offset int, says ...string) {
		l.Decode("either", name, "region."+rule, about, f.data, "")
		l.At(offset)
		l.says(says...)
	}
	for _, size := range []int{1, 4, sector, header - 1} {
		open(fmt.Sprint("header-of-", size, "-bytes"), "cut-header", fmt.Sprintf("The file ends after %d bytes.", size),
			newFile(before).cut(size), size)
	}
	open("one-sector-for-two-chunks", "overlap", "Two locations are the same.", newFile(before).locate(harmed, 2, 1), 4, "!damaged")
	open("count-over-a-neighbour", "overlap", "A chunk's spare sector is the next chunk's.", three().setCount(before, 2), harmedStart)
	open("count-over-two-neighbours", "overlap", "A chunk's spare sectors take in a free one and another chunk's.",
		newFile(before).free(1, 0).add(harmed, idZlib).setCount(before, 3), harmedStart+sector)
	open("location-inside-a-chunk", "overlap", "A location points into the middle of another chunk.",
		newFile(noisy(0, 0, 5000)).locate(harmed, 3, 1), 4)
	all := newFile(before)
	for index := range 1024 {
		all.locate(small(index%32, index/32), 2, 1)
	}
	open("every-location-at-one-chunk", "overlap", "All 1,024 locations point at one chunk.", all, 4)

	l.either("ends-in-a-free-sector", "ragged-end", "The file ends 100 bytes into a free sector.",
		newFile(before).free(1, 0).cut(3*sector+100), 3*sector+100)
	l.either("spare-sector-missing", "ragged-end", "The last chunk has a spare sector that the file lacks.",
		newFile(before).setCount(before, 2), 3*sector)
}
