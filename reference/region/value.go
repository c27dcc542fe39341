package region

import (
	"fmt"

	"github.com/assay/assay/reference/internal/jsontree"
)

// A value is a whole region in memory.
type value struct {
	chunks []valueChunk
	// unchecked holds the places at which a reader may give anything, and optional those of chunks that it may leave out.
	unchecked, optional []Place
	// external holds the places whose chunks are in files of their own. It is not part of the JSON.
	external []Place
}

type valueChunk struct {
	Chunk
	hasTime bool
	// isTimeTooWide marks a time that Time holds only the low bits of.
	isTimeTooWide bool
}

// chunkSize is the memory of a valueChunk, with room for a growing slice.
const chunkSize = 128

func (v *value) AppendJSON(dst []byte) []byte {
	dst = jsontree.AppendArray(append(dst, `{"chunks":`...), v.chunks, func(c *valueChunk, dst []byte) []byte {
		dst = fmt.Appendf(dst, `{"x":%d,"z":%d,`, c.X, c.Z)
		if c.hasTime {
			dst = fmt.Appendf(dst, `"time":"%d",`, c.Time)
		}
		dst = jsontree.AppendHex(append(dst, `"nbt":`...), c.NBT)
		return append(dst, '}')
	})
	dst = appendPlaces(dst, "unchecked", v.unchecked)
	dst = appendPlaces(dst, "optional", v.optional)
	return append(dst, '}')
}

func appendPlaces(dst []byte, field string, list []Place) []byte {
	if len(list) == 0 {
		return dst
	}
	return jsontree.AppendArray(fmt.Appendf(dst, `,%q:`, field), list, func(p *Place, dst []byte) []byte {
		return fmt.Appendf(dst, `{"x":%d,"z":%d}`, p.X, p.Z)
	})
}

func parse(root jsontree.Node) *value {
	v := &value{chunks: jsontree.Array(root.Field("chunks"), chunkSize, parseChunk)}
	if list, ok := root.Lookup("unchecked"); ok {
		v.unchecked = jsontree.Array(list, chunkSize, parsePlace)
	}
	if list, ok := root.Lookup("optional"); ok {
		v.optional = jsontree.Array(list, chunkSize, parsePlace)
	}
	return v
}

func parseChunk(n jsontree.Node) valueChunk {
	c := valueChunk{Chunk: Chunk{Place: parsePlace(n), NBT: n.Field("nbt").Hex()}}
	if time, ok := n.Lookup("time"); ok && time.Kind() != 'n' {
		seconds := time.Int(64, ruleInRange)
		c.Time, c.hasTime = uint32(seconds), true // some readers take a time as signed
		c.isTimeTooWide = seconds != int64(c.Time)
	}
	return c
}

func parsePlace(n jsontree.Node) Place {
	coordinate := func(name string) int {
		field := n.Field(name)
		number := field.Int(64, ruleInRange)
		if number < 0 || number >= Side {
			field.Refuse(ruleInRange, "%s is %d, and must be from 0 to %d", name, number, Side-1)
		}
		return int(number)
	}
	return Place{X: coordinate("x"), Z: coordinate("z")}
}
