package nbt

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zlib"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/userio"
)

const (
	levelHeaderSize     = 8
	defaultLevelVersion = "10"
)

func hasLevelHeader(file []byte) bool {
	return len(file) > levelHeaderSize && int64(binary.LittleEndian.Uint32(file[4:])) == int64(len(file)-levelHeaderSize) &&
		file[2] == 0 && file[3] == 0 && file[levelHeaderSize] == byte(Compound)
}

// Unwrap returns the NBT in a file, and names the envelope around it: "gzip",
// "zlib", "level:VERSION" for the header of a Bedrock level.dat, or "".
func (dialect Dialect) Unwrap(file []byte, opts *reference.Options) (data []byte, envelope string, err error) {
	var inflater io.Reader
	switch {
	case dialect == Bedrock && hasLevelHeader(file):
		return file[levelHeaderSize:], fmt.Sprint("level:", binary.LittleEndian.Uint32(file)), nil
	case bytes.HasPrefix(file, []byte{0x1f, 0x8b}):
		envelope = "gzip"
		inflater, err = gzip.NewReader(bytes.NewReader(file))
	case len(file) >= 2 && file[0]&0x8f == 8 && binary.BigEndian.Uint16(file)%31 == 0:
		envelope = "zlib"
		inflater, err = zlib.NewReader(bytes.NewReader(file))
	default:
		return file, "", nil
	}
	if err == nil {
		data, err = userio.ReadAll(inflater, opts)
	}
	if _, limited := errors.AsType[*reference.LimitError](err); err != nil && !limited {
		if Type(file[0]) == String {
			return file, "", nil // a root that only looked like a zlib header
		}
		err = fmt.Errorf("the %s envelope is broken: %w", envelope, err)
	}
	return data, envelope, err
}

// Wrap puts NBT into an envelope that Unwrap could name. "level" is "level:10".
func (dialect Dialect) Wrap(data []byte, envelope string) ([]byte, error) {
	var out bytes.Buffer
	var deflater io.WriteCloser
	switch kind, version, hasVersion := strings.Cut(envelope, ":"); {
	case envelope == "":
		return data, nil
	case envelope == "gzip":
		deflater = gzip.NewWriter(&out)
	case envelope == "zlib":
		deflater = zlib.NewWriter(&out)
	case kind == "level" && dialect == Bedrock:
		if !hasVersion {
			version = defaultLevelVersion
		}
		number, err := strconv.ParseUint(version, 10, 16)
		if err != nil {
			return nil, fmt.Errorf("the level version %q is not a number up to 65535", version)
		}
		header := binary.LittleEndian.AppendUint32(nil, uint32(number))
		return append(binary.LittleEndian.AppendUint32(header, uint32(len(data))), data...), nil
	default:
		return nil, fmt.Errorf("there is no envelope %q: use gzip, zlib or, in nbt@bedrock, level or level:VERSION", envelope)
	}
	_, err := deflater.Write(data)
	err = errors.Join(err, deflater.Close())
	return out.Bytes(), err
}
