package oar

import (
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/compare"
	"github.com/assay/assay/reference/internal/jsontree"
	"github.com/assay/assay/reference/internal/stream"
	"github.com/assay/assay/reference/internal/unique"
	"github.com/assay/assay/reference/internal/watch"
	"github.com/assay/assay/reference/internal/wtf8"
)

// A Reader reads an archive in order, in memory that does not grow with it.
// Next advances to a member, and Read then gives its data. The first error
// sticks. The Reader does not check data-hash.
type Reader struct {
	in    stream.Input
	watch watch.Watcher
	held  int64 // memory that the caller holds, which counts against each header
	err   error

	lines     []line // the current header
	size      line   // its size line
	body      stream.Body
	dataStart int64
}

type line struct {
	Field
	offset int64
}

// lineSize allows for the slack of growing slices and the index of keys.
const lineSize = 256

// NewReader returns a Reader of r. It may read ahead.
func NewReader(r io.Reader, opts *reference.Options) *Reader {
	return &Reader{in: stream.FromReader(r), watch: watch.New(opts, nil, nil)}
}

// Next skips what is left of the current member and returns the next header.
// It returns io.EOF at the end of a whole archive.
func (r *Reader) Next() (*Header, error) {
	if r.err == nil {
		r.err = r.dataError(r.body.Skip())
	}
	if r.err == nil {
		r.err = r.readHeader()
	}
	if r.err != nil {
		return nil, r.err
	}
	header := &Header{Fields: make([]Field, 0, len(r.lines)), Size: r.body.Left}
	for _, l := range r.lines {
		if !isFraming(l.Field) {
			header.Fields = append(header.Fields, l.Field)
		}
	}
	return header, nil
}

// Read reads the current member's data. It returns io.EOF at the data's end.
func (r *Reader) Read(p []byte) (int, error) {
	if r.err != nil {
		return 0, r.err
	}
	n, err := r.body.Read(p)
	if r.body.Err != nil {
		r.err = r.dataError(r.body.Err)
		err = r.err
	}
	return n, err
}

func (r *Reader) dataError(err error) error {
	if err != io.EOF {
		return err
	}
	return watch.Fault(ruleCompleteData, r.size.valueOffset(),
		"the size is %s, but %s", compare.Quote(r.size.Value), watch.Left(r.in.Offset-r.dataStart))
}

func (l line) valueOffset() int64 { return l.offset + int64(len(l.Key)+len("=")) }

func (r *Reader) readHeader() error {
	r.lines, r.watch.Used = r.lines[:0], r.held
	r.body = stream.Body{In: &r.in}
	for {
		offset := r.in.Offset
		text, err := r.in.TakeLine(0, &r.watch)
		switch {
		case err == io.EOF:
			return r.endOfInput(offset)
		case err != nil:
			return err
		case len(text) > 0:
			if err := r.addLine(string(text), offset); err != nil {
				return err
			}
		case len(r.lines) == 0:
			r.watch.Span(offset, r.in.Offset, reference.Marker, 0, "a header with no lines")
			r.watch.Touch(ruleEmptyHeader, offset)
		default:
			r.watch.Span(offset, r.in.Offset, reference.Marker, 0, "end of the header")
			return r.endHeader()
		}
	}
}

func (r *Reader) addLine(text string, offset int64) error {
	key, value, found := strings.Cut(text, "=")
	if !found {
		key, value, found = strings.Cut(text, ":")
		if found {
			r.watch.Touch(ruleColon, offset)
		}
	}
	l := line{Field{key, value}, offset}
	if r.watch.WantsSpans() {
		r.describe(l, found)
	}
	if !found {
		return watch.Fault(ruleSeparator, offset, `the line %s has no "="`, compare.Quote(text))
	}
	if i := wtf8.FirstInvalid(text); i >= 0 {
		return watch.Fault(ruleUTF8, offset+int64(i), "the byte 0x%02x is not UTF-8", text[i])
	}
	switch key {
	case "":
		r.watch.Touch(ruleEmptyKey, offset)
	case sizeKey:
		if err := r.readSize(l); err != nil {
			return err
		}
	case magic.Key:
		earlier := slices.IndexFunc(r.lines, func(l line) bool { return l.Key == magic.Key })
		if earlier >= 0 && (l.Field == magic || r.lines[earlier].Field == magic) {
			r.watch.Touch(ruleRepeatedMagic, offset)
			r.joinMagic(earlier, l)
			return nil
		}
		if earlier >= 0 {
			return repeatedKey(l)
		}
		r.watch.Touch(ruleMagic, offset)
	}
	r.lines = append(r.lines, l)
	return r.watch.Charge(lineSize, offset)
}

// joinMagic keeps the one x-OR line of two that says something, and moves it
// to the front, where the next search for it ends at once.
func (r *Reader) joinMagic(earlier int, l line) {
	if l.Field == magic {
		l = r.lines[earlier]
	}
	copy(r.lines[1:], r.lines[:earlier])
	r.lines[0] = l
}

func (r *Reader) describe(l line, split bool) {
	start, end := l.valueOffset(), r.in.Offset-1
	if !split {
		start = l.offset
	}
	kind := reference.Payload
	if l.Key == sizeKey {
		kind = reference.Decimal
	}
	r.watch.Span(l.offset, start, reference.Payload, 0, "key %s", compare.Quote(l.Key))
	r.watch.Span(start, end, kind, 0, "value %s", compare.Quote(l.Value))
	r.watch.Span(end, r.in.Offset, reference.Padding, 0, "end of the line")
}

func (r *Reader) readSize(l line) error {
	trimmed := strings.TrimSpace(l.Value)
	digits, negative := jsontree.CutSign(trimmed)
	if trimmed != "" && !jsontree.IsDigits(digits) {
		return watch.Fault(ruleSizeDecimal, l.valueOffset(), "the size %s is not a base-10 integer", compare.Quote(l.Value))
	}
	if digits != l.Value || digits == "" {
		r.watch.Touch(ruleLooseSize, l.valueOffset())
	}
	r.size = l
	if negative || digits == "" {
		return nil
	}
	var err error
	r.body.Left, err = strconv.ParseInt(digits, 10, 64)
	if err != nil {
		r.body.Left = math.MaxInt64 // past the end of any archive
	}
	return nil
}

func (r *Reader) endHeader() error {
	if i := unique.FirstRepeat(len(r.lines), func(i int) string { return r.lines[i].Key }); i >= 0 {
		return repeatedKey(r.lines[i])
	}
	if len(r.lines) == 1 && r.lines[0].Field == magic {
		r.watch.Touch(ruleMagicHeader, r.lines[0].offset)
	}
	r.dataStart = r.in.Offset
	return nil
}

func repeatedKey(l line) error {
	return watch.Fault(ruleUniqueKeys, l.offset, "the key %s is repeated", compare.Quote(l.Key))
}

// endOfInput decides whether the archive may end here. offset is the start of
// the line that was to come.
func (r *Reader) endOfInput(offset int64) error {
	if r.in.Offset > offset {
		return watch.Fault(ruleCompleteHeader, offset, "the file ends inside a header line")
	}
	// Only magic numbers may stand outside a header.
	isOrdinary := func(l line) bool {
		wholeFile := l.offset == 0 && len(r.lines) == 1
		return !strings.HasPrefix(l.Key, "x-") || !wholeFile && l.Value != "" && l.Value != magic.Value
	}
	if slices.ContainsFunc(r.lines, isOrdinary) {
		return watch.Fault(ruleCompleteHeader, offset, "the file ends before the header's blank line")
	}
	for _, l := range r.lines {
		if l.Field != magic {
			r.watch.Touch(ruleCustomMagic, l.offset)
		} else if l.offset > 0 {
			r.watch.Touch(ruleRepeatedMagic, l.offset)
		}
	}
	return io.EOF
}
