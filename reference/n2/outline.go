package n2

import (
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/watch"
)

// An outline is what a value's last bytes say about it, before any of its body
// is read. It is all that skipping the value takes.
type outline struct {
	header
	ext      header
	extended bool
	first    int64 // the value's first byte; its body runs from here to header.start
}

// A parent is the container that a value must fit in.
type parent struct {
	first int64
	real  bool // false for the input itself
}

func (d *decoder) read(start, end int64) string {
	if d.pages != nil {
		return d.pages.read(start, end)
	}
	return d.data[start:end]
}

// overrun is the error for a header, or its body, that needs more than there is.
func overrun(in parent, offset int64, what string, need uint64, end int64) error {
	rule, container, room := ruleWithinInput, "the input", end
	if in.real && need <= uint64(end) {
		rule, container, room = ruleWithinParent, "its parent", end-in.first
	}
	return watch.Fault(rule, offset, "%s needs %s before byte %d, but %s has %d", what, watch.Bytes(need), end, container, room)
}

func (d *decoder) readHeader(h *header, end int64, in parent) error {
	if end <= in.first {
		return overrun(in, end, "a value", 1, end)
	}
	last := d.read(end-1, end)[0]
	*h = header{tag: d.spell(tag(last >> tagShift)), number: uint64(last & lowBits), start: end - 1}
	if h.number < firstWide {
		return nil
	}
	h.width = 1 << (h.number - firstWide)
	if h.start-int64(h.width) < in.first {
		return overrun(in, h.start, "a header", uint64(h.width), h.start)
	}
	digits := d.read(h.start-int64(h.width), h.start)
	h.start, h.number = h.start-int64(h.width), 0
	for i := range len(digits) {
		h.number |= uint64(digits[i]) << (8 * i)
	}
	return nil
}

// readOutline reads the value that ends at end.
func (d *decoder) readOutline(o *outline, end int64, in parent) error {
	o.extended = false
	if d.readShortOutline(o, end, in) {
		return nil
	}
	if err := d.readHeader(&o.header, end, in); err != nil {
		return err
	}
	if o.tag == tagEXT {
		o.ext, o.extended = o.header, true
		if err := d.readHeader(&o.header, o.ext.start, in); err != nil {
			return err
		}
		if !d.knowsExtension(o) && !d.tolerant {
			return d.unknownExtension(o)
		}
	}
	o.first = o.start
	if o.tag.hasBody() {
		if o.number > uint64(o.start-in.first) {
			return overrun(in, o.start, "a "+o.tag.String(), o.number, o.start)
		}
		o.first -= int64(o.number)
	}
	return nil
}

// readShortOutline is readOutline for the commonest values, whose one header takes up to
// three bytes. It reports false for any other value, and for any fault.
func (d *decoder) readShortOutline(o *outline, end int64, in parent) bool {
	if end-3 < in.first || end > int64(len(d.data)) {
		return false
	}
	last := d.data[end-1]
	h := header{tag: d.spell(tag(last >> tagShift)), number: uint64(last & lowBits), start: end - 1}
	switch {
	case h.number > firstWide+1 || h.tag == tagEXT:
		return false
	case h.number == firstWide:
		h.number, h.start, h.width = uint64(d.data[end-2]), end-2, 1
	case h.number == firstWide+1:
		h.number, h.start, h.width = uint64(d.data[end-3])|uint64(d.data[end-2])<<8, end-3, 2
	}
	o.header, o.first = h, h.start
	if h.tag.hasBody() {
		o.first -= int64(h.number)
	}
	return o.first >= in.first
}

// knowsExtension reports whether an EXT makes a decimal, a map with a schema or a chain.
func (d *decoder) knowsExtension(o *outline) bool {
	isChain := d.Dialect2026 && o.tag == tagSTR && o.ext.number == 0
	return o.tag == tagNUM || o.tag == tagMAP || isChain
}

func (d *decoder) unknownExtension(o *outline) error {
	rule := ruleReservedExt
	if d.Dialect2026 {
		rule = ruleOtherExt
	}
	return watch.Fault(rule, o.ext.start, "assay does not read EXT %d on %v; "+
		"the author's newer text uses such forms for indexed and appended containers", o.ext.number, o.tag)
}

// target returns the end of the value that a PTR, or a MAP's EXT, points to.
func target(h header) (int64, error) {
	if h.number >= uint64(h.start) {
		return 0, watch.Fault(ruleWithinInput, h.start, "an offset of %d from byte %d leaves no room for a value", h.number, h.start)
	}
	return h.start - int64(h.number), nil
}

// A shortcut says where the pointers from some point in a long chain lead.
type shortcut struct {
	end  int64
	hops int
}

const (
	portableHops     = 128
	hopsPerShortcut  = 64
	shortcutOverhead = 96
)

// resolve follows a pointer, and any that it leads to. It returns the end of
// the value that they stand for, and its outline. Shortcuts left along long
// chains keep the time linear however many pointers lead into them.
func (d *decoder) resolve(o *outline, from header, depth int) (end int64, err error) {
	var passed []shortcut
	hops := 0
	if from.tag == tagPTR {
		hops++
	}
	for h := from; ; h, hops = o.header, hops+1 {
		end, err = target(h)
		if err != nil {
			return 0, err
		}
		if d.shortcuts != nil {
			if known, ok := d.shortcuts[end]; ok {
				end, hops = known.end, hops+known.hops
			}
		}
		if err = d.readOutline(o, end, parent{}); err != nil || o.tag != tagPTR {
			break
		}
		if d.watched {
			d.report(o, depth)
		}
		if hops%hopsPerShortcut == hopsPerShortcut-1 {
			if err := d.watch.Charge(shortcutOverhead, end); err != nil {
				return 0, err
			}
			passed = append(passed, shortcut{end, hops})
		}
	}
	if hops > portableHops {
		d.watch.Touch(ruleLongChain, from.start)
	}
	if passed != nil && d.shortcuts == nil {
		d.shortcuts = map[int64]shortcut{}
	}
	for _, p := range passed {
		d.shortcuts[p.end] = shortcut{end, hops - p.hops}
	}
	return end, err
}

var tagRules = [...]*reference.Rule{
	tagNUM: ruleInteger, tagSTR: ruleString, tagBIN: ruleBinary, tagLST: ruleList, tagMAP: ruleMap, tagPTR: rulePointer,
	tagREF: ruleBuiltin,
}

// report tells a watcher about a value's headers.
func (d *decoder) report(o *outline, depth int) {
	d.watch.Touch(tagRules[o.tag], o.start)
	d.reportHeader(o.header, o.tag == tagNUM, o.tag == tagPTR, depth)
	if o.extended {
		d.reportHeader(o.ext, o.tag == tagNUM, o.tag == tagMAP, depth)
	}
}

func (d *decoder) reportHeader(h header, signed, points bool, depth int) {
	least := unsignedWidth(h.number)
	if signed {
		least = signedWidth(h.signed())
	}
	if h.width > least {
		d.watch.Touch(ruleWideHeader, h.start)
	}
	if !d.watch.WantsSpans() {
		return
	}
	var number any = h.number
	if signed {
		number = h.signed()
	}
	last := h.start + int64(h.width)
	d.watch.Span(h.start, last, reference.LittleEndian, depth, "%d", number)
	var to outline
	if end, err := target(h); points && err == nil && d.readOutline(&to, end, parent{}) == nil {
		d.watch.Span(last, h.end(), reference.Marker, depth, "%v %d -> the %v at %04x%s", h.tag, number, to.tag, to.first, d.preview(&to))
		return
	}
	d.watch.Span(last, h.end(), reference.Marker, depth, "%v %d", h.tag, number)
}

// preview shows a pointer's target where that is a short text or an integer.
func (d *decoder) preview(o *outline) string {
	switch {
	case o.extended:
		return ""
	case o.tag == tagSTR:
		return ", " + (&Value{Kind: String, Text: d.read(o.first, min(o.start, o.first+64))}).describe()
	case o.tag == tagNUM:
		return ", " + (&Value{Kind: Number, Int: o.signed()}).describe()
	}
	return ""
}
