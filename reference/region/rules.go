package region

import "github.com/assay/assay/reference/internal/spec"

var book spec.Book

const (
	damaged = spec.V | spec.W | spec.Drops
	// The other chunks must still be right.
	mayBeLost = " may be left out, or its file refused."
	mayBeRead = " may be read or left out, or its file refused."
)

var (
	_         = book.Valid("region.header", "Header", "A file starts with 1,024 locations and 1,024 times. Four zeros mean no chunk.")
	ruleChunk = book.Valid("region.chunk", "Chunks",
		"A chunk starts a sector, and is a length, a compression id and length - 1 bytes of data. Id 2 is zlib.")
	_            = book.Valid("region.place", "Header", "The location and the time of the chunk at x and z have the index x + 32 * z.")
	_            = book.Valid("region.replace", "Writing", "A chunk replaces an earlier one at its place, and harms no other.")
	ruleLoneTime = book.Valid("region.time-without-chunk", "Header", "A place with no chunk may have a time.")
	ruleOrder    = book.Valid("region.any-order", "Chunks", "Chunks may lie in any order.")
	ruleFree     = book.Valid("region.free-sectors", "Chunks", "There may be free sectors anywhere.")
	ruleOldData  = book.Valid("region.old-data", "Chunks", "Free sectors, and the rest of a chunk's sectors, may hold old data.")
	ruleSpare    = book.Valid("region.spare-sectors", "Chunks", "A chunk may have more sectors than it needs.")
	ruleFull     = book.Valid("region.sector-end", "Chunks",
		"A chunk needs sectors for its data and the five bytes before it, and may fill the last one exactly.")
	ruleFarSector    = book.Valid("region.far-sector", "Header", "A chunk's first sector is an unsigned number of three bytes.")
	ruleLargeCount   = book.Valid("region.large-count", "Header", "A count of sectors is unsigned, and may be from 128 to 255.")
	ruleGzip         = book.Valid("region.gzip", "Compression", "Id 1 is gzip.")
	ruleUncompressed = book.Valid("region.uncompressed", "Compression", "Id 3 is NBT that is not compressed.")
	ruleLZ4          = book.Valid("region.lz4", "Compression",
		"Id 4 is the block stream of lz4-java, which servers may write since 1.20.5.")
	ruleLZ4Blocks = book.Valid("region.lz4-blocks", "Compression", "An LZ4 stream may have many blocks.")
	ruleUnpadded  = book.Valid("region.unpadded", "Chunks", "A file may end inside the last sector of a chunk, after its data.")
	ruleEmptyFile = book.Valid("region.empty-file", "Header", "A file of no bytes is a region with no chunks.")

	ruleInRange = book.Invalid("region.place-in-range", "Writing", "An encoder must refuse a coordinate outside 0 to 31.")

	ruleLocation = book.Either(damaged, "region.damaged-location", "Damage",
		"A chunk whose location is in the header or past the end, or has a count of 0,"+mayBeLost)
	ruleLength = book.Either(damaged, "region.damaged-length", "Damage",
		"A chunk whose length is under 1, or passes its sectors or the file,"+mayBeLost)
	ruleUnknownID = book.Either(damaged, "region.unknown-compression", "Damage", "A chunk with an unknown compression id"+mayBeLost)
	ruleStream    = book.Either(damaged, "region.damaged-stream", "Damage", "A chunk that does not decompress"+mayBeLost)
	ruleNotNBT    = book.Either(damaged, "region.not-nbt", "Damage", "A chunk that holds no NBT"+mayBeLost)
	ruleOpenNBT   = book.Either(spec.V|spec.W, "region.open-nbt", "Damage", "A chunk whose NBT is itself open to doubt"+mayBeRead)
	ruleCustom    = book.Either(spec.V|spec.Drops, "region.custom-compression", "Compression",
		"A chunk with a mod's own compression, id 127,"+mayBeLost)
	ruleExternal = book.Either(spec.V|spec.Drops, "region.external-chunk", "Compression",
		"An external chunk, whose id has 128 added,"+mayBeLost)
	ruleCutHeader = book.Either(spec.W, "region.cut-header", "Damage", "A file that ends inside its header may be read or refused.")
	ruleOverlap   = book.Either(spec.W|spec.Drops, "region.overlap", "Damage",
		"A file in which two chunks share a sector may be read or refused.")
	ruleAfterStream = book.Either(spec.V|spec.W, "region.bytes-after-stream", "Damage",
		"A chunk whose length takes in bytes after its stream"+mayBeRead)
	ruleCutStream = book.Either(spec.V|spec.W|spec.R, "region.cut-stream", "Damage",
		"A chunk whose length is too short for its checksum or end block, as when it leaves out the id,"+mayBeRead)
	ruleSmallWindow = book.Either(spec.V, "region.output-past-window", "Compression",
		"A chunk that is longer than a zlib window of under 32 KiB"+mayBeRead)
	ruleRaggedEnd = book.Either(spec.V, "region.ragged-end", "Chunks",
		"A file that ends inside a free sector, or before the end of a chunk's spare sectors, may be read or refused.")
	ruleLargeChunk = book.Either(spec.Unmarked, "region.large-chunk", "Writing",
		"A chunk that needs more than 255 sectors must be refused or made external.")
	ruleExpansion = book.Either(spec.V|spec.Stress, "region.large-expansion", "Compression",
		"A chunk that inflates past 16 MiB may be read or refused.")
)
