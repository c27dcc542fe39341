package n2

import "github.com/assay/assay/reference/internal/watch"

// A schema locates the keys of a map with an EXT.
type schema struct {
	list     outline
	end      int64 // of the list
	inner    int64 // the end of the map's child that is no value of it, or 0
	nValues  int
	indirect bool // a pointer leads to the list, and one of the two is a child of the map
}

func (d *decoder) findSchema(o *outline, depth int) (s schema, err error) {
	d.watch.Touch(ruleSchema, o.ext.start)
	s.end, err = d.resolve(&s.list, o.ext, depth)
	if err != nil {
		return s, err
	}
	direct := o.ext.start - int64(o.ext.number)
	var child outline
	for end := o.start; end > o.first; end = child.first {
		if end == direct || end == s.end {
			s.indirect = direct != s.end
			d.touchInnerSchema(!s.indirect, o.ext.start)
		}
		if end == direct {
			s.inner = end
		} else {
			s.nValues++
		}
		if err := d.readOutline(&child, end, parent{o.first, true}); err != nil {
			return s, err
		}
	}
	switch {
	case s.list.tag == tagMAP && d.Dialect2026:
		err = watch.Fault(ruleOtherExt, o.ext.start, "a MAP that extends another MAP is an appended container, which assay does not read")
	case s.list.tag == tagREF && s.list.number >= builtinRefs:
		err = watch.Fault(ruleDictionary, o.ext.start, "the schema is in the external dictionary")
	case s.list.tag != tagLST:
		err = watch.Fault(ruleSchemaIsList, o.ext.start, "the schema is a %v, not a LST", s.list.tag)
	}
	return s, err
}

func (d *decoder) touchInnerSchema(direct bool, offset int64) {
	switch {
	case !d.Dialect2026:
		d.watch.Touch(ruleSchemaInMap, offset)
	case direct:
		d.watch.Touch(ruleInnerSchema, offset)
	default:
		d.watch.Touch(ruleInnerIndirect, offset)
	}
}

// fit checks the number of keys against the number of values.
func (d *decoder) fit(s *schema, nKeys int, o *outline) error {
	if s.inner > 0 && !d.Dialect2026 && nKeys == s.nValues+1 {
		s.inner, s.nValues = 0, nKeys // the key list is one of the values too
	}
	if nKeys > s.nValues {
		d.watch.Touch(ruleExtraKeys, o.ext.start)
	}
	if nKeys < s.nValues {
		return watch.Fault(ruleSchemaCount, o.ext.start, "the schema has %d keys, but the map has %d values", nKeys, s.nValues)
	}
	return nil
}

// schemaKeys returns a key for each value of a map with an EXT.
func (d *decoder) schemaKeys(o *outline, depth int) ([]Value, schema, error) {
	s, err := d.findSchema(o, depth)
	var keys Value
	if err == nil {
		err = d.expand(&keys, &s.list, s.end, depth)
	}
	if err == nil {
		err = d.fit(&s, len(keys.Items), o)
	}
	if err != nil {
		return nil, s, err
	}
	return keys.Items[:s.nValues], s, nil
}

func (d *decoder) schemaPairs(o *outline, depth int) ([]Value, error) {
	keys, s, err := d.schemaKeys(o, depth)
	if err != nil {
		return nil, err
	}
	items, err := d.allocate(2*s.nValues, o.start)
	if err != nil {
		return nil, err
	}
	for i := range s.nValues {
		items[2*i] = keys[i]
	}
	child, in := outline{first: o.start}, parent{o.first, true}
	for i := 1; i < len(items) && err == nil; i += 2 {
		if child.first == s.inner {
			_ = d.readOutline(&child, s.inner, in) // findSchema has read it
		}
		err = d.child(&items[i], &child, child.first, in, depth+1)
	}
	return items, err
}
