// Package nar reads and writes NAR, the New ARchiver format: items that each
// have a 32-byte header and two pieces of data, aligned to 8 bytes.
//
// [Reader] and [Writer] pass data as stored. Compression, signatures and the
// index are named by the specification but defined by this package. Errors in
// the input are of type [*reference.Error].
package nar

// A Magic identifies the type of an item. It is eight bytes, in file order.
type Magic string

// The types of item. The two of a signature are this package's own.
const (
	Initiate       Magic = "[ NARH ]"
	File           Magic = "[ FILE ]"
	SignatureStart Magic = "[ SIGS ]"
	SignatureEnd   Magic = "[ SIGE ]"
)

// The bits of [Header.Flags].
const (
	Data1Compressed uint64 = 1 << 0
	Data2Compressed uint64 = 1 << 1
	Executable      uint64 = 1 << 63 // in a File item

	// VersionShift is the lowest bit of an Initiate item's version.
	VersionShift = 46
)

// A Header describes one item.
type Header struct {
	Magic Magic
	Flags uint64
	// Data1 is the first piece of data, as stored: the path, in a File item.
	Data1 string
	// Size is the stored length of data 2: the content, in a File item.
	Size int64
}

const (
	wordSize    = 8
	headerSize  = 4 * wordSize
	versionBits = 64 - VersionShift

	compressionBits = Data1Compressed | Data2Compressed
	unusedBits      = 0x3fc // bits 2 to 9, in every item
)

// reservedFlags returns the flags that an item of this type must leave zero.
func (m Magic) reservedFlags() uint64 {
	switch m {
	case Initiate:
		return 1<<VersionShift - 1
	case File:
		return ^(compressionBits | Executable)
	}
	return unusedBits
}

// padding returns the number of zeros that follow data of this length.
func padding(length int64) int { return int(-length & (wordSize - 1)) }

// shortCompressed returns which piece of data, 1 or 2, is marked compressed
// but has no room for a compression header, or 0.
func shortCompressed(flags, length1, length2 uint64) int {
	switch {
	case flags&Data1Compressed != 0 && length1 < wordSize:
		return 1
	case flags&Data2Compressed != 0 && length2 < wordSize:
		return 2
	}
	return 0
}
