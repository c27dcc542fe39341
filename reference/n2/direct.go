package n2

import (
	"errors"
	"reflect"

	"github.com/assay/assay/reference/internal/mapping"
	"github.com/assay/assay/reference/internal/wtf8"
)

// A directFiller fills structs, slices and maps as the decoder reads, so that only leaves become a [Value].
// Its errors have no words. After one, [Unmarshal] starts again by way of a tree, which has.
type directFiller struct {
	*decoder
	unmarshaller
	leaf Value
}

var errNeedsTree = errors.New("only a tree can tell")

var (
	textMapType  = reflect.TypeFor[map[string]string]()
	plainMapType = reflect.TypeFor[map[string]any]()
)

// mostDirectFields is how many fields fit the bits that find a repeated key.
const mostDirectFields = 64

func (f *directFiller) root(v reflect.Value, p *mapping.Plan) error {
	var o outline
	end := int64(len(f.data))
	if err := errors.Join(f.watch.Charge(valueSize, 0), f.held.Charge(end, 0), f.readOutline(&o, end, parent{})); err != nil {
		return err
	}
	return f.fill(&o, end, 1, v, p)
}

// follow turns the outline of a pointer into that of its target. It returns the value's end.
func (f *directFiller) follow(o *outline, end int64, depth int) (_ int64, err error) {
	if o.tag == tagPTR {
		if end, err = f.resolve(o, o.header, depth); err != nil {
			return 0, err
		}
	}
	return end, f.watch.Enter(depth, o.start)
}

// fill reads the value that has this outline, which it may change, and this end.
func (f *directFiller) fill(o *outline, end int64, depth int, v reflect.Value, p *mapping.Plan) error {
	end, err := f.follow(o, end, depth)
	switch {
	case err != nil:
		return err
	case p.Reads != mapping.ByKind:
	case o.tag == tagSTR && p.Kind == reflect.String:
		text, err := f.string(o, end, depth)
		v.SetString(f.Texts.Copy(text))
		return err
	case o.tag == tagLST && p.Kind == reflect.Slice:
		return f.slice(o, depth, v, p)
	case o.tag != tagMAP:
	case p.Kind == reflect.Pointer:
		pointee, err := f.Pointee(v, p)
		if err != nil {
			return err
		}
		return f.fill(o, end, depth, pointee, p.Elem)
	case p.Kind == reflect.Struct && len(p.Fields) <= mostDirectFields:
		return f.structure(o, depth, v, p)
	case p.Type == textMapType:
		return f.textMap(o, depth, v)
	case p.Type == plainMapType:
		return f.anyMap(o, depth, v)
	}
	if err := f.readLeaf(o, end, depth); err != nil {
		return err
	}
	return f.unmarshaller.value(&f.leaf, v, p)
}

func (f *directFiller) readLeaf(o *outline, end int64, depth int) error {
	f.leaf = Value{}
	return f.decoder.value(&f.leaf, o, end, depth)
}

// string reads a value that must be a string, or a pointer to one.
func (f *directFiller) string(o *outline, end int64, depth int) (string, error) {
	var err error
	if o.tag == tagPTR {
		end, err = f.resolve(o, o.header, depth)
	}
	switch {
	case err != nil || o.tag != tagSTR:
		return "", errNeedsTree
	case o.extended:
		var chain Value
		err := f.expand(&chain, o, end, depth)
		return chain.Text, err
	case !wtf8.IsUTF8(f.data[o.first:o.start]):
		return "", errNeedsTree
	}
	return f.data[o.first:o.start], f.watch.Charge(int64(o.number), o.start)
}

func (f *directFiller) slice(o *outline, depth int, v reflect.Value, p *mapping.Plan) error {
	count := f.count(o)
	if err := f.watch.Charge(int64(count)*valueSize, o.start); err != nil {
		return err
	}
	if err := f.Resize(v, p, count); err != nil {
		return err
	}
	var child outline
	next := o.start
	for i := range count {
		end := next
		if err := f.readOutline(&child, end, parent{o.first, true}); err != nil {
			return err
		}
		next = child.first
		if err := f.fill(&child, end, depth+1, v.Index(i), p.Elem); err != nil {
			return err
		}
	}
	return nil
}

// A pairReader goes through the pairs of a map whose keys are strings.
type pairReader struct {
	first, next int64 // the start of the map's body, and the end of the child to come
	hasSchema   bool
	depth       int
	// keys holds those of a schema that are still to come, and inner is as in [schema].
	keys  []Value
	inner int64

	key   string
	child outline
	end   int64 // of the child
	err   error
}

func (f *directFiller) startPairs(r *pairReader, o *outline, depth int) {
	r.first, r.next, r.hasSchema, r.depth = o.first, o.start, o.extended, depth+1
	if o.first < o.start {
		r.err = f.watch.Enter(r.depth, o.start)
	}
	if o.extended && r.err == nil {
		var s schema
		r.keys, s, r.err = f.schemaKeys(o, depth)
		r.inner = s.inner
	}
}

func (f *directFiller) nextChild(r *pairReader) {
	r.err = f.readOutline(&r.child, r.next, parent{r.first, true})
	r.end, r.next = r.next, r.child.first
}

// nextPair sets the key, and the outline of its value.
func (f *directFiller) nextPair(r *pairReader) bool {
	switch {
	case r.err != nil, r.hasSchema && len(r.keys) == 0, !r.hasSchema && r.next == r.first:
		return false
	case !r.hasSchema:
		if f.nextChild(r); r.err == nil {
			r.key, r.err = f.string(&r.child, r.end, r.depth)
		}
	case r.keys[0].Kind != String:
		r.err = errNeedsTree
	default:
		r.key, r.keys = r.keys[0].Text, r.keys[1:]
		if r.next == r.inner {
			f.nextChild(r)
		}
	}
	if r.err == nil {
		r.err = f.watch.Charge(2*valueSize, r.first)
	}
	if r.err == nil {
		f.nextChild(r)
	}
	return r.err == nil
}

func (f *directFiller) structure(o *outline, depth int, v reflect.Value, p *mapping.Plan) error {
	var r pairReader
	f.startPairs(&r, o, depth)
	guess, filled := 0, uint64(0)
	for f.nextPair(&r) {
		field := p.Field(r.key, guess)
		if field == nil {
			field = p.FieldIgnoringCase(r.key)
		}
		if field == nil && !f.Strict {
			r.err = f.readLeaf(&r.child, r.end, r.depth)
			continue
		}
		if field == nil || filled&(1<<(field.Next-1)) != 0 {
			return errNeedsTree
		}
		guess, filled = field.Next, filled|1<<(field.Next-1)
		var target reflect.Value
		if target, r.err = field.In(v); r.err == nil {
			r.err = f.fill(&r.child, r.end, r.depth, target, field.Plan)
		}
	}
	return r.err
}

func (f *directFiller) textMap(o *outline, depth int, v reflect.Value) error {
	var r pairReader
	f.startPairs(&r, o, depth)
	pairs := map[string]string{}
	for f.nextPair(&r) {
		var text string
		text, r.err = f.string(&r.child, r.end, r.depth)
		pairs[f.Texts.Copy(r.key)] = f.Texts.Copy(text)
	}
	v.Set(reflect.ValueOf(pairs))
	return r.err
}

func (f *directFiller) anyMap(o *outline, depth int, v reflect.Value) error {
	var r pairReader
	f.startPairs(&r, o, depth)
	pairs := map[string]any{}
	for f.nextPair(&r) {
		if r.err = f.readLeaf(&r.child, r.end, r.depth); r.err == nil {
			pairs[f.Texts.Copy(r.key)] = f.plain(&f.leaf)
		}
	}
	v.Set(reflect.ValueOf(pairs))
	return r.err
}
