package n2

import (
	"cmp"
	"strings"
	"sync"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/slab"
	"github.com/assay/assay/reference/internal/watch"
	"github.com/assay/assay/reference/internal/wtf8"
)

// Decode reads the value that ends at the last byte of data. What pointers
// expand to counts against the memory limit, but is shared and never built.
func (c Codec) Decode(data []byte, opts *reference.Options) (Value, error) {
	return c.decode(string(data), opts)
}

func (c Codec) decode(data string, opts *reference.Options) (Value, error) {
	d := c.pooledDecoder(opts)
	defer d.release()
	d.data = data
	return d.root(int64(len(data)))
}

// pooledDecoder is newDecoder for a caller that will release it.
func (c Codec) pooledDecoder(opts *reference.Options) *decoder {
	d := spareDecoders.Get().(*decoder)
	d.start(c, opts)
	return d
}

func (d *decoder) release() {
	if len(d.shared) <= 1024 {
		clear(d.shared)
		*d = decoder{shared: d.shared}
		spareDecoders.Put(d)
	}
}

var spareDecoders = sync.Pool{New: func() any { return new(decoder) }}

type decoder struct {
	Codec
	data     string
	pages    *pages // in place of data, under a View
	watch    watch.Watcher
	held     watch.Watcher // counts real memory, where watch counts the expanded value
	watched  bool
	tolerant bool // it gives an unsettled value where it would have given up
	// found, if set, learns the end of each value that was decoded.
	found func(v Value, end int64)

	shared    map[int64]expansion // by the end of a pointer's target
	shortcuts map[int64]shortcut
	deepest   int // level reached inside the current target
	inChain   bool
	joined    strings.Builder // room for the text of chains
	room      [6]Value        // for the parts of a chain
	keys      interner
	slab      slab.Slab[Value]
}

// An expansion is a pointer's target, and what each use of it costs.
type expansion struct {
	value  Value
	size   int64
	height int
}

func (c Codec) newDecoder(opts *reference.Options) *decoder {
	d := new(decoder)
	d.start(c, opts)
	return d
}

func (d *decoder) start(c Codec, opts *reference.Options) {
	d.Codec, d.watch, d.held = c, watch.New(opts, ruleDeep, ruleLarge), watch.New(opts, nil, nil)
	d.watched = d.watch.WantsRules() || d.watch.WantsSpans()
}

func (d *decoder) root(end int64) (Value, error) {
	if end == 0 {
		return Value{}, watch.Fault(ruleNotEmpty, 0, "the input is empty")
	}
	if err := cmp.Or(d.watch.Charge(valueSize, 0), d.held.Charge(int64(len(d.data)), 0)); err != nil {
		return Value{}, err
	}
	var v Value
	var o outline
	if err := d.child(&v, &o, end, parent{}, 1); err != nil {
		return Value{}, err
	}
	if o.first > 0 {
		d.watch.Touch(ruleBeforeRoot, 0)
	}
	return v, nil
}

// child reads the value that ends at end into v, and its outline into o.
func (d *decoder) child(v *Value, o *outline, end int64, in parent, depth int) error {
	if err := d.readOutline(o, end, in); err != nil {
		var h header
		if d.readHeader(&h, end, in) == nil {
			d.reportHeader(h, false, false, depth)
		}
		return err
	}
	return d.value(v, o, end, depth)
}

func (d *decoder) value(v *Value, o *outline, end int64, depth int) (err error) {
	if d.watched {
		d.report(o, depth)
	}
	if d.tolerant && d.isUnsettled(o, depth) {
		*v = Value{Kind: unsettled, Int: int64(o.tag)}
		return nil
	}
	if o.tag == tagPTR {
		var to outline
		end, err = d.resolve(&to, o.header, depth)
		if err != nil {
			return err
		}
		return d.expand(v, &to, end, depth)
	}
	d.deepest = max(d.deepest, depth)
	if err := d.watch.Enter(depth, o.start); err != nil {
		return err
	}
	switch {
	case o.tag == tagNUM:
		d.number(v, o)
	case o.tag == tagREF:
		err = d.reference(v, o)
	case o.tag == tagLST:
		v.Kind = List
		v.Items, _, err = d.items(o, depth)
	case o.tag == tagMAP:
		err = d.pairs(v, o, depth)
	case o.extended:
		err = d.chain(v, o, depth)
	default:
		err = d.text(v, o, depth)
	}
	if d.found != nil && err == nil {
		d.found(*v, end)
	}
	return err
}

// expand reads a pointer's target, once however many pointers lead to it.
func (d *decoder) expand(v *Value, o *outline, end int64, depth int) error {
	if short := o.start-o.first <= 64; short && o.tag != tagLST && o.tag != tagMAP && !o.extended {
		return d.value(v, o, end, depth) // cheaper than remembering it
	}
	if known, ok := d.shared[end]; ok {
		*v, d.deepest = known.value, max(d.deepest, depth+known.height)
		if err := d.watch.Enter(depth+known.height, o.start); err != nil {
			return err
		}
		return d.watch.Charge(known.size, o.start)
	}
	before, outer := d.watch.Used, d.deepest
	d.deepest = depth
	if err := d.value(v, o, end, depth); err != nil {
		return err
	}
	if d.shared == nil {
		d.shared = map[int64]expansion{}
	}
	d.shared[end] = expansion{*v, d.watch.Used - before, d.deepest - depth}
	d.deepest = max(outer, d.deepest)
	return nil
}

func (d *decoder) number(v *Value, o *outline) {
	v.Kind, v.Int = Number, o.signed()
	if o.extended {
		d.watch.Touch(ruleDecimal, o.ext.start)
		v.Power = o.ext.signed()
	}
	if d.watch.WantsRules() && !v.fitsDouble() {
		d.watch.Touch(ruleBigNumber, o.start)
	}
}

func (d *decoder) reference(v *Value, o *outline) error {
	if o.number < builtinRefs {
		v.Kind = Nil + Kind(o.number)
		return nil
	}
	if o.number < d.firstDictionaryRef() {
		return watch.Fault(ruleDelete, o.start, `REF 3, "delete", has no value`)
	}
	d.watch.Touch(ruleDictionary, o.start)
	index := o.number - d.firstDictionaryRef()
	if index < uint64(len(d.Dictionary)) {
		*v = d.Dictionary[index]
	} else {
		v.Kind, v.Int = Ref, int64(index)
	}
	return nil
}

func (d *decoder) text(v *Value, o *outline, depth int) error {
	if err := d.watch.Charge(int64(o.number), o.start); err != nil {
		return err
	}
	v.Kind, v.Text = String, d.read(o.first, o.start)
	if o.tag == tagBIN {
		v.Kind = Binary
	}
	if d.watch.WantsSpans() {
		d.watch.Span(o.first, o.start, reference.Payload, depth, "%s", v.describe())
	}
	if v.Kind == Binary || wtf8.IsUTF8(v.Text) {
		return nil
	}
	i, rule := wtf8.FirstInvalid(v.Text), ruleUTF8
	if d.inChain {
		rule = ruleChainPart
	}
	return watch.Fault(rule, o.first+int64(i), "the byte 0x%02x of a STR is not UTF-8", v.Text[i])
}

// count returns how many children a body has. A child that cannot be skipped
// is the last one counted, and gives its error when it is read.
func (d *decoder) count(o *outline) (n int) {
	var child outline
	in := parent{o.first, true}
	for end := o.start; end > o.first; end = child.first {
		n++
		if d.readOutline(&child, end, in) != nil {
			break
		}
	}
	return n
}

func (d *decoder) allocate(n int, offset int64) ([]Value, error) {
	if err := d.watch.Charge(int64(n)*valueSize, offset); err != nil {
		return nil, err
	}
	if err := d.held.Charge(int64(n)*valueSize, offset); err != nil {
		return nil, err
	}
	return d.slab.Take(n, min(len(d.data)/8, 32)), nil
}

// items reads a body's children. With an error, it also returns how many were good.
func (d *decoder) items(o *outline, depth int) (items []Value, good int, err error) {
	items, err = d.allocate(d.count(o), o.start)
	if err != nil {
		return nil, 0, err
	}
	good, err = d.children(items, o, depth)
	return items, good, err
}

func (d *decoder) children(items []Value, o *outline, depth int) (good int, err error) {
	child := outline{first: o.start}
	for i := range items {
		if err := d.child(&items[i], &child, child.first, parent{o.first, true}, depth+1); err != nil {
			return i, err
		}
	}
	return len(items), nil
}

// chainParts reads the parts of a chain. They are soon dropped, so most go in one spare room.
func (d *decoder) chainParts(o *outline, depth int) (parts []Value, err error) {
	outer := d.inChain
	d.inChain = true
	if count := d.count(o); count > len(d.room) || outer {
		parts, err = d.allocate(count, o.start)
	} else {
		parts, err = d.room[:count], d.watch.Charge(int64(count)*valueSize, o.start)
		clear(parts)
	}
	if err == nil {
		_, err = d.children(parts, o, depth)
	}
	d.inChain = outer
	return parts, err
}

func (d *decoder) chain(v *Value, o *outline, depth int) error {
	d.watch.Touch(ruleChain, o.ext.start)
	parts, err := d.chainParts(o, depth)
	if err != nil {
		return err
	}
	size := 0
	for i := range parts {
		if parts[i].Kind != String {
			return watch.Fault(ruleChainPart, o.start, "part %d of a chain is %s, not a string", i, parts[i].describe())
		}
		size += len(parts[i].Text)
	}
	if err := d.held.Charge(int64(size), o.start); err != nil {
		return err
	}
	if d.joined.Cap()-d.joined.Len() < size {
		d.joined = strings.Builder{}
		d.joined.Grow(max(size, min(len(d.data)/2, 1024)))
	}
	start := d.joined.Len()
	for i := range parts {
		d.joined.WriteString(parts[i].Text)
	}
	v.Kind, v.Text = String, d.joined.String()[start:]
	return nil
}

func (d *decoder) pairs(v *Value, o *outline, depth int) (err error) {
	v.Kind = Map
	if o.extended {
		v.Items, err = d.schemaPairs(o, depth)
	} else {
		v.Items, err = d.plainPairs(o, depth)
	}
	// A fault may lie in a value that an equal key shadows, so the keys count even then.
	if d.keys.firstRepeat(v.Items) >= 0 {
		d.watch.Touch(ruleEqualKeys, o.start)
		v.Items = d.keys.keepLast(v.Items)
	}
	return err
}

// plainPairs reads a map with no schema. With an error, it returns the pairs
// whose keys can still be read.
func (d *decoder) plainPairs(o *outline, depth int) ([]Value, error) {
	items, good, err := d.items(o, depth)
	if err == nil && len(items)%2 != 0 {
		return items[:len(items)-1], missingValue(o, &items[len(items)-1])
	}
	if _, broken := err.(*reference.Error); !broken || good%2 == 0 {
		return items[:good&^1], err
	}
	child, in := outline{first: o.start}, parent{o.first, true}
	for i := range items {
		end := child.first
		if d.readOutline(&child, end, in) != nil || i > good && i%2 == 0 && d.value(&items[i], &child, end, depth+1) != nil {
			return items[:max(i, good+1)&^1], err
		}
	}
	return items[:len(items)&^1], err
}

func missingValue(o *outline, key *Value) error {
	return watch.Fault(ruleKeyHasValue, o.first, "the key %s has no value", key.describe())
}
