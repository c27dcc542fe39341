package nbt

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zlib"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/plugin"
	"github.com/assay/assay/reference/internal/watch"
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
// "zlib", "deflate", "level:VERSION" for the header of a Bedrock level.dat, or "".
func (dialect Dialect) Unwrap(file []byte, opts *reference.Options) (data []byte, envelope string, err error) {
	switch {
	case hasLevelHeader(file) && dialect == Bedrock:
		return file[levelHeaderSize:], fmt.Sprint("level:", binary.LittleEndian.Uint32(file)), nil
	case hasLevelHeader(file) && !dialect.readsWhole(file, opts):
		return nil, "", errors.New("the file starts with the header of a Bedrock level.dat, which only nbt@bedrock reads")
	case bytes.HasPrefix(file, []byte{0x1f, 0x8b}):
		envelope = "gzip"
	case len(file) >= 2 && file[0]&0x8f == 8 && binary.BigEndian.Uint16(file)%31 == 0:
		envelope = "zlib"
	case startsAsDeflate(file):
		envelope = "deflate"
	default:
		return file, "", nil
	}
	data, leftOver, err := inflate(file, envelope, opts)
	// A String root can look like a zlib header, and almost anything like raw deflate.
	mayBeBare := envelope == "deflate" || Type(file[0]) == String
	_, limited := errors.AsType[*reference.LimitError](err)
	switch {
	case limited:
		return nil, envelope, err
	case mayBeBare && (err != nil || dialect.readsWhole(file, opts)), envelope == "deflate" && leftOver > 0:
		return file, "", nil
	case err != nil:
		return nil, envelope, fmt.Errorf("the %s envelope is broken: %w", envelope, err)
	case leftOver > 0:
		w := watch.New(opts, nil, nil)
		w.Touch(ruleAfterEnvelope, int64(len(file)-leftOver))
	}
	return data, envelope, nil
}

// openEnvelope is the trait Open.
func openEnvelope(file []byte, envelope string, opts *reference.Options) (data []byte, held string, err error) {
	kind, _, _ := strings.Cut(envelope, ":")
	switch {
	case kind == "level" && len(file) >= levelHeaderSize && int64(binary.LittleEndian.Uint32(file[4:])) == int64(len(file)-levelHeaderSize):
		return file[levelHeaderSize:], fmt.Sprint("level:", binary.LittleEndian.Uint32(file)), nil
	case kind == "level":
		return nil, "", errors.New("it has no level header with its length")
	case len(file) < 2 || kind == "gzip" && !bytes.HasPrefix(file, []byte{0x1f, 0x8b}):
		return nil, "", errors.New("it does not start as " + kind + " does")
	}
	data, leftOver, err := inflate(file, kind, opts)
	if err == nil && leftOver > 0 {
		err = fmt.Errorf("%d bytes follow the %s stream", leftOver, kind)
	}
	return data, kind, err
}

func (dialect Dialect) readsWhole(data []byte, opts *reference.Options) bool {
	maxBytes, maxDepth := opts.Limits()
	d := dialect.newDecoder(&reference.Options{MaxBytes: maxBytes, MaxDepth: maxDepth})
	defer d.release()
	d.data = plugin.Shared(data)
	_, err := d.root()
	return err == nil && d.left() == 0
}

// startsAsDeflate reports whether the file inflates to the start of a compound or a list.
func startsAsDeflate(file []byte) bool {
	var first [1]byte
	n, _ := flate.NewReader(bytes.NewReader(file)).Read(first[:])
	return n == 1 && (Type(first[0]) == Compound || Type(first[0]) == List)
}

// inflate also returns how many bytes follow the compressed stream.
func inflate(file []byte, envelope string, opts *reference.Options) (data []byte, leftOver int, err error) {
	const presetDictionary = 0x20
	rest := bytes.NewReader(file)
	var inflater io.Reader
	switch {
	case envelope == "gzip":
		inflater = &gzipMembers{rest: rest}
	case envelope == "deflate":
		inflater = flate.NewReader(rest)
	case file[1]&presetDictionary != 0:
		err = errors.New("FDICT is set, and NBT has no preset dictionary")
	default:
		inflater, err = zlib.NewReader(rest)
	}
	if err == nil {
		data, err = userio.ReadAll(inflater, opts)
	}
	return data, rest.Len(), err
}

// gzipMembers reads joined gzip files, and stops before bytes that start no other.
type gzipMembers struct {
	rest   *bytes.Reader
	member gzip.Reader
	open   bool
}

func (g *gzipMembers) Read(p []byte) (int, error) {
	if !g.open {
		var magic [2]byte
		_, _ = g.rest.ReadAt(magic[:], g.rest.Size()-int64(g.rest.Len())) // at the end they stay zero
		if magic != [2]byte{0x1f, 0x8b} {
			return 0, io.EOF
		}
		if err := g.member.Reset(g.rest); err != nil {
			return 0, err
		}
		g.member.Multistream(false)
		g.open = true
	}
	n, err := g.member.Read(p)
	if err == io.EOF {
		g.open = false
		return n, nil
	}
	return n, err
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
	case envelope == "deflate":
		deflater, _ = flate.NewWriter(&out, flate.DefaultCompression) // only a bad level fails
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
		return nil, fmt.Errorf("there is no envelope %q: use gzip, zlib, deflate or, in nbt@bedrock, level or level:VERSION", envelope)
	}
	_, err := deflater.Write(data)
	err = errors.Join(err, deflater.Close())
	return out.Bytes(), err
}
