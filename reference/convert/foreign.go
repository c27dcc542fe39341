package convert

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"regexp"

	"github.com/assay/assay/reference/userio"
)

// foreignAdvice names a format that is often mistaken for one of ours, and says
// what to do with it. It returns "" for any other file.
func foreignAdvice(file []byte) string {
	switch {
	case bytes.HasPrefix(file, []byte("\x0d\x00\x00\x00\x00\x00\x00\x00nix-archive-1")):
		return "this is a Nix archive, which has nothing but its name in common with the NAR that assay reads; " +
			"use `nix nar ls` or `nix-store --restore`"
	case isRegion(file):
		return "this is a Minecraft region file, which holds many chunks of NBT; take a chunk out with a region tool, " +
			"and assay will read that"
	case isJSON(file):
		return "this is JSON; `assay convert --from json` turns it into N2, and `assay encode FORMAT` reads the protocol's form"
	case isSNBT(file):
		return "this is SNBT, the text form of Minecraft's commands, which assay does not read; convert it to binary NBT first, " +
			"or write it as norbert"
	}
	return ""
}

// isRegion checks the table at the start of a region file, which has no magic
// number: each of 1,024 entries is empty, or gives a chunk's place and size in sectors.
func isRegion(file []byte) bool {
	const sector, tableSectors = 4096, 2
	if len(file) < tableSectors*sector {
		return false
	}
	chunks, whole := 0, 0
	for at := 0; at < sector; at += 4 {
		entry := binary.BigEndian.Uint32(file[at:])
		if entry == 0 {
			continue
		}
		chunks++
		start, size := int64(entry>>8)*sector, int64(entry&0xff)*sector
		if start < tableSectors*sector || start+5 > int64(len(file)) {
			continue
		}
		length, compression := int64(binary.BigEndian.Uint32(file[start:])), file[start+4]&0x7f
		isKnownCompression := compression >= 1 && compression <= 4 || compression == 127
		if length > 0 && length <= size && isKnownCompression {
			whole++
		}
	}
	if chunks == 0 {
		return len(file) == tableSectors*sector // a region in which nothing has been saved yet
	}
	return 2*whole > chunks
}

func isJSON(file []byte) bool {
	text := bytes.TrimSpace(userio.Text(file))
	return len(text) > 0 && (text[0] == '{' || text[0] == '[') && json.Valid(text)
}

func isSNBT(file []byte) bool {
	const name = `(?:[\w.+-]+|"[^"\n]*"|'[^'\n]*')`
	opening := regexp.MustCompile(`^(?:\[\s*)*(?:\{\s*` + name + `\s*:|\[[BIL];)`)
	text := bytes.TrimSpace(userio.Text(file))
	return opening.Match(text) && bytes.ContainsAny(text[len(text)-1:], "}]") && !bytes.Contains(text, []byte{0})
}
