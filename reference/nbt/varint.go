package nbt

import (
	"encoding/binary"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/plugin"
	"github.com/assay/assay/reference/internal/watch"
)

// readUvarint reads an unsigned varint of 32 or 64 bits.
func (d *decoder) readUvarint(width int, what string) (n uint64, err error) {
	start := d.pos
	for shift := 0; shift < 64; shift += 7 {
		if !d.has(1) {
			return 0, d.fault(ruleComplete, start, "the file ends before the end of the %s", what)
		}
		b := d.take(1)[0]
		n |= uint64(b&0x7f) << shift
		if b >= 0x80 {
			continue
		}
		switch {
		case shift == 0:
		case shift >= width:
			d.watch.Touch(ruleLongVarint, int64(start))
		case b == 0:
			d.watch.Touch(rulePaddedVarint, int64(start))
		case b>>(width-shift) != 0:
			d.watch.Touch(ruleWideVarint, int64(start))
		default:
			d.watch.Touch(ruleVarint, int64(start))
		}
		return n << (64 - width) >> (64 - width), nil
	}
	return 0, d.fault(ruleVarintSize, start, "the varint of the %s goes on past %d bytes", what, d.pos-start)
}

func unzigzag(n uint64) int64 { return int64(n>>1) ^ -int64(n&1) }

func (d *decoder) readZigzag(width int, what string) (int64, error) {
	start := d.pos
	n, err := d.readUvarint(width, what)
	if err == nil && d.watch.WantsSpans() {
		d.span(start, reference.Zigzag, "%s = %d", what, unzigzag(n))
	}
	return unzigzag(n), err
}

func (d *decoder) readVarintLength(what string) (int64, error) {
	start := d.pos
	length, err := d.readUvarint(32, "length")
	if err == nil && d.watch.WantsSpans() {
		d.span(start, reference.Varint, "%s length = %d", what, length)
	}
	return int64(length), err
}

// readVarintElements widens an array's elements, as a Tag holds them at a fixed width.
func (d *decoder) readVarintElements(t *Tag, count int64, countStart int) error {
	if !d.has(count) {
		return d.fault(ruleComplete, countStart, "the %v has the count %d, but %s", t.Type, count, watch.Left(d.left()))
	}
	if count > 0 {
		d.watch.Touch(ruleVarintArray, int64(d.pos))
	}
	width := widths[t.Type]
	if err := d.watch.Charge(count*int64(width), 0); err != nil {
		return err
	}
	fixed := make([]byte, 0, int(count)*width+8)
	for range count {
		n, err := d.readZigzag(8*width, "element")
		if err != nil {
			return err
		}
		fixed = binary.LittleEndian.AppendUint64(fixed, uint64(n))[:len(fixed)+width]
	}
	t.data, t.little = plugin.Shared(fixed), true
	return nil
}
