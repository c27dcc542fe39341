package nbt

// A Dialect is a way of spelling numbers, text and the root.
type Dialect uint8

// The dialects.
const (
	Java    Dialect = iota // Java Edition's files: big-endian, with modified UTF-8
	Bedrock                // Bedrock Edition's files: little-endian, with plain UTF-8
	Network                // Java Edition's packets: as Java, but the root has no name and may be of any type
	Varint                 // Bedrock Edition's packets: as Bedrock, but lengths, counts, Int and Long are varints
)

// ofBedrock reports whether the dialect is little-endian, with plain UTF-8.
func (dialect Dialect) ofBedrock() bool { return dialect == Bedrock || dialect == Varint }
