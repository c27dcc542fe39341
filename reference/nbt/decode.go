package nbt

import (
	"math"
	"sync"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/compare"
	"github.com/assay/assay/reference/internal/plugin"
	"github.com/assay/assay/reference/internal/slab"
	"github.com/assay/assay/reference/internal/unique"
	"github.com/assay/assay/reference/internal/watch"
)

// Decode reads uncompressed NBT. The tree shares one copy of data.
func (dialect Dialect) Decode(data []byte, opts *reference.Options) (Tag, error) {
	return dialect.decode(data, func(data []byte) string { return string(data) }, opts)
}

// Check reads uncompressed NBT as Decode does, but builds no tree.
func (dialect Dialect) Check(data []byte, opts *reference.Options) error {
	d := dialect.newDecoder(opts)
	defer d.release()
	d.discards = true
	_, err := d.whole(data, plugin.Shared)
	return err
}

func (dialect Dialect) decode(data []byte, keep func([]byte) string, opts *reference.Options) (Tag, error) {
	d := dialect.newDecoder(opts)
	defer d.release()
	return d.whole(data, keep)
}

func (d *decoder) whole(data []byte, keep func([]byte) string) (Tag, error) {
	if err := d.watch.Charge(int64(len(data)), 0); err != nil {
		return Tag{}, err
	}
	d.data = keep(data)
	if d.dialect == Bedrock && hasLevelHeader(data) {
		d.watch.Touch(ruleLevelHeader, 0)
		d.pos = levelHeaderSize
		d.span(0, reference.LittleEndian, "level.dat header: version and length")
	}
	root, err := d.root()
	if end := d.pos; err == nil && end < len(d.data) {
		d.watch.Touch(ruleAfterRoot, int64(end))
		d.pos = len(d.data)
		d.span(end, reference.Payload, "bytes after the root")
	}
	return root, err
}

func (dialect Dialect) newDecoder(opts *reference.Options) *decoder {
	d := decoders.Get().(*decoder)
	*d = decoder{dialect: dialect, little: dialect.ofBedrock(), watch: watch.New(opts, ruleDeep, nil), members: d.members}
	return d
}

type decoder struct {
	data    string
	pos     int
	depth   int // of the open lists and compounds
	dialect Dialect
	little  bool
	source  *source // if set, data grows from it as bytes are needed
	watch   watch.Watcher
	// discards leaves lists and compounds empty.
	discards bool

	members []Tag          // those of the open compounds, whose counts are not yet known
	slab    slab.Slab[Tag] // room for finished lists and compounds
	owed    int            // elements that the open lists have promised
}

var decoders = sync.Pool{New: func() any { return new(decoder) }}

func (d *decoder) release() {
	if cap(d.members) <= 256 {
		clear(d.members[:cap(d.members)])
		*d = decoder{members: d.members[:0]}
		decoders.Put(d)
	}
}

func (d *decoder) root() (root Tag, err error) {
	start := d.pos
	root.Type, err = d.readType("")
	if err != nil {
		return Tag{}, err
	}
	if d.dialect == Network {
		err = d.checkNetworkRoot(root.Type, start)
	} else if err = d.checkNamedRoot(root.Type, start); err == nil {
		root.Name, err = d.readText("name")
	}
	if err == nil {
		err = d.readPayload(&root)
	}
	if err != nil {
		return Tag{}, err
	}
	return root, nil
}

func (d *decoder) checkNamedRoot(kind Type, start int) error {
	if kind == Compound {
		return nil
	}
	rule := ruleOtherRoot
	if d.dialect == Varint {
		rule = ruleVarintRoot
	}
	d.watch.Touch(rule, int64(start))
	if kind == End || kind > LongArray {
		return d.fault(rule, start, "the root is %v, not a compound; gzip and zlib must be undone first", kind)
	}
	return nil
}

func (d *decoder) checkNetworkRoot(kind Type, start int) error {
	switch {
	case kind == End:
		return d.fault(ruleNoTag, start, `the root is End, which means "no tag"`)
	case kind > LongArray:
		return d.fault(ruleKnownType, start, "the root has the unknown %v", kind)
	case kind != Compound:
		d.watch.Touch(ruleAnyRoot, int64(start))
	}
	return nil
}

func (d *decoder) fault(rule *reference.Rule, offset int, format string, args ...any) error {
	return watch.Fault(rule, int64(offset), format, args...)
}

// span describes the bytes from start up to the current position.
func (d *decoder) span(start int, kind reference.SpanKind, format string, args ...any) {
	if kind == reference.BigEndian && d.little {
		kind = reference.LittleEndian
	}
	d.watch.Span(int64(start), int64(d.pos), kind, d.depth+1, format, args...)
}

func (d *decoder) left() int { return len(d.data) - d.pos }

// has reports whether n more bytes are there to be taken.
func (d *decoder) has(n int64) bool {
	return n <= int64(len(d.data)-d.pos) || d.source != nil && d.fill(n)
}

func (d *decoder) take(n int) string {
	d.pos += n
	return d.data[d.pos-n : d.pos]
}

func (d *decoder) cut(what any) error {
	return d.fault(ruleComplete, d.pos, "the file ends before the end of the %v", what)
}

func (d *decoder) readType(label string) (Type, error) {
	if !d.has(1) {
		return 0, d.fault(ruleComplete, d.pos, "the file ends where a type byte should be")
	}
	start := d.pos
	t := Type(d.take(1)[0])
	if d.watch.WantsSpans() {
		d.span(start, reference.Marker, "%s%v", label, t)
	}
	return t, nil
}

func (d *decoder) readCount() (int64, error) {
	if d.dialect == Varint {
		return d.readZigzag(32, "count")
	}
	if !d.has(4) {
		return 0, d.cut("count")
	}
	start := d.pos
	count := signed(d.take(4), d.little)
	if d.watch.WantsSpans() {
		d.span(start, reference.BigEndian, "count = %d", count)
	}
	return count, nil
}

func (d *decoder) readText(what string) (text string, err error) {
	start := d.pos
	var length int64
	switch {
	case d.dialect == Varint:
		length, err = d.readVarintLength(what)
		if err != nil {
			return "", err
		}
	case d.has(2):
		length = int64(uint16(signed(d.take(2), d.little)))
		if d.watch.WantsSpans() {
			d.span(start, reference.BigEndian, "%s length = %d", what, length)
		}
	default:
		return "", d.cut(what + "'s length")
	}
	if !d.has(length) {
		return "", d.fault(ruleComplete, start, "a %s has the length %d, but %s", what, length, watch.Left(d.left()))
	}
	if length > math.MaxInt16 {
		d.watch.Touch(d.dialect.longStringRule(), int64(start))
	}
	begin := d.pos
	text = d.take(int(length))
	if !isPlainASCII(text) {
		text, err = d.decodeText(text, begin)
	}
	if d.watch.WantsSpans() {
		d.span(begin, reference.Payload, "%s %s", what, compare.Quote(text))
	}
	return text, err
}

func (dialect Dialect) longStringRule() *reference.Rule {
	if dialect == Varint {
		return ruleVarintString
	}
	return ruleLongString
}

var payloadRules = [...]*reference.Rule{
	Byte: ruleInteger, Short: ruleInteger, Int: ruleInteger, Long: ruleInteger, Float: ruleFloat, Double: ruleFloat,
	ByteArray: ruleArray, IntArray: ruleArray, LongArray: ruleArray, String: ruleString, List: ruleList, Compound: ruleCompound,
}

func (d *decoder) readPayload(t *Tag) error {
	err := d.watch.Enter(d.depth+1, int64(d.pos))
	d.watch.Touch(payloadRules[t.Type], int64(d.pos))
	switch {
	case err != nil:
	case t.Type <= Double:
		err = d.readNumber(t)
	case t.Type == String:
		t.data, err = d.readText("string")
	case t.Type == List:
		d.depth++
		err = d.readList(t)
		d.depth--
	case t.Type == Compound:
		d.depth++
		err = d.readCompound(t)
		d.depth--
	default:
		err = d.readArray(t)
	}
	return err
}

func (d *decoder) readNumber(t *Tag) error {
	if d.dialect == Varint && (t.Type == Int || t.Type == Long) {
		n, err := d.readZigzag(8*widths[t.Type], t.Type.String())
		t.bits = uint64(n)
		return err
	}
	if !d.has(int64(widths[t.Type])) {
		return d.cut(t.Type)
	}
	start := d.pos
	t.bits = uint64(signed(d.take(widths[t.Type]), d.little))
	if d.watch.WantsSpans() {
		d.span(start, reference.BigEndian, "%s", t.describe())
	}
	return nil
}

func (d *decoder) readArray(t *Tag) error {
	start := d.pos
	count, err := d.readCount()
	size := count * int64(widths[t.Type])
	switch {
	case err != nil:
		return err
	case count < 0:
		return d.fault(ruleArrayCount, start, "the %v has the count %d", t.Type, count)
	case d.dialect == Varint && t.Type != ByteArray:
		return d.readVarintElements(t, count, start)
	case !d.has(size):
		return d.fault(ruleComplete, start, "the %v of %d needs %d bytes, but %d are left", t.Type, count, size, d.left())
	}
	start = d.pos
	t.data, t.little = d.take(int(size)), d.little
	d.span(start, reference.Payload, "elements")
	return nil
}

func (d *decoder) readList(t *Tag) (err error) {
	start := d.pos
	t.Elem, err = d.readType("element type = ")
	if err != nil {
		return err
	}
	countStart := d.pos
	count, err := d.readCount()
	switch {
	case err != nil:
		return err
	case count <= 0:
		d.watch.Touch(ruleEmptyList, int64(start))
		if count < 0 {
			d.watch.Touch(ruleNegativeList, int64(countStart))
		}
		if t.Elem > LongArray {
			d.watch.Touch(ruleUnknownEmpty, int64(start))
			t.Elem = End
		}
		return nil
	case t.Elem > LongArray:
		return d.fault(ruleKnownType, start, "a list's elements have the unknown %v", t.Elem)
	case t.Elem == End:
		return d.fault(ruleListOfEnd, countStart, "a list of End has the count %d", count)
	case !d.has(count + int64(d.owed)):
		// Every element takes a byte, so no count allocates more than the input earns.
		return d.fault(ruleComplete, countStart, "a list has the count %d, which the %d bytes that are left cannot hold", count, d.left())
	}
	if d.discards {
		return d.discardElements(t, int(count))
	}
	t.Tags, err = d.allocate(int(count))
	d.owed += len(t.Tags)
	for i := 0; i < len(t.Tags) && err == nil; i++ {
		d.owed--
		t.Tags[i].Type = t.Elem
		err = d.readPayload(&t.Tags[i])
	}
	return err
}

// discardElements reads each element into the list's own tag.
func (d *decoder) discardElements(list *Tag, count int) (err error) {
	elem := list.Elem
	d.owed += count
	for i := 0; i < count && err == nil; i++ {
		d.owed--
		list.Type = elem
		err = d.readPayload(list)
	}
	return err
}

func (d *decoder) readCompound(t *Tag) error {
	first := len(d.members)
	var seen map[string]bool // only to tell a watcher of a repeat when it happens
	for {
		start := d.pos
		var member Tag
		var err error
		member.Type, err = d.readType("")
		switch {
		case err != nil:
			return err
		case member.Type == End:
			return d.closeCompound(t, first)
		case member.Type > LongArray:
			return d.fault(ruleKnownType, start, "a member has the unknown %v", member.Type)
		}
		nameStart := d.pos
		member.Name, err = d.readText("name")
		if err != nil {
			return err
		}
		if d.watch.WantsRules() && d.repeats(first, member.Name, &seen) {
			d.watch.Touch(ruleRepeatedName, int64(nameStart))
		}
		if len(d.members) == cap(d.members) {
			size := max(2*len(d.members), 32)
			if err := d.watch.Charge(int64(size)*tagSize, 0); err != nil {
				return err
			}
			d.members = append(make([]Tag, 0, size), d.members...)
		}
		d.members = append(d.members, member)
		slot := &d.members[len(d.members)-1]
		if err = d.readPayload(slot); err != nil {
			return err
		}
		if moved := &d.members[len(d.members)-1]; moved != slot { // a nested compound grew the stack
			*moved = *slot
		}
	}
}

func (d *decoder) repeats(first int, name string, seen *map[string]bool) bool {
	earlier := d.members[first:]
	if len(earlier) < 32 {
		return Tag{Type: Compound, Tags: earlier}.Get(name) != nil
	}
	if *seen == nil {
		*seen = map[string]bool{}
		for i := range earlier {
			(*seen)[earlier[i].Name] = true
		}
	}
	repeated := (*seen)[name]
	(*seen)[name] = true
	return repeated
}

func (d *decoder) closeCompound(t *Tag, first int) (err error) {
	members := d.members[first:]
	d.members = d.members[:first]
	if d.discards {
		return nil
	}
	if firstRepeat(members) >= 0 {
		members = unique.KeepLast(members, func(t *Tag) string { return t.Name })
	}
	t.Tags, err = d.allocate(len(members))
	copy(t.Tags, members)
	return err
}

func firstRepeat(members []Tag) int {
	return unique.FirstRepeat(len(members), func(i int) string { return members[i].Name })
}

func (d *decoder) allocate(n int) ([]Tag, error) {
	if err := d.watch.Charge(int64(n)*tagSize, 0); err != nil {
		return nil, err
	}
	return d.slab.Take(n, min(d.left()/16, 48)), nil
}
