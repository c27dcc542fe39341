package n2

import "github.com/assay/assay/reference"

// unsettled is the kind of a value to which the reference can give no meaning.
// Only a tolerant decoder makes one. Its Int is the tag of its header.
const unsettled Kind = 255

// mightMean reads around the values that have no settled meaning, and compares the rest.
func (c Codec) mightMean(output []byte, want reference.Value, opts *reference.Options) bool {
	d := c.newDecoder(opts)
	d.data, d.tolerant = string(output), true
	got, err := d.root(int64(len(output)))
	wanted := want.(Value)
	return err == nil && new(comparer).diff(&wanted, &got) == nil
}

// isUnsettled reports whether readers might differ on the value with this outline.
func (d *decoder) isUnsettled(o *outline, depth int) bool {
	switch {
	case !d.Dialect2026:
		return false
	case o.tag == tagREF && o.number == deleteRef:
		return true
	case o.extended && o.tag == tagMAP:
		s, _ := d.findSchema(o, depth) // any fault is met again when the map is read
		return s.indirect || s.list.tag == tagMAP
	}
	return o.extended && !d.knowsExtension(o)
}

// mightBe reports whether an unsettled value has the right type to stand for want.
func (v *Value) mightBe(want *Value) bool {
	switch tag(v.Int) {
	case tagREF:
		return want.Kind == Nil
	case tagSTR:
		return want.Kind == String
	case tagBIN:
		return want.Kind == Binary
	case tagLST:
		return want.Kind == List
	case tagMAP:
		return want.Kind == Map
	}
	return false
}
