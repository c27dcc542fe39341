package n2

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/compare"
	"github.com/assay/assay/reference/internal/watch"
)

// ErrNotFound is what [View.Find] wraps when a path leads to no value.
var ErrNotFound = errors.New("no such value")

// A View is a value in a document that has not been read yet. It reads, and so
// checks, only what it is asked for. It is safe for concurrent use.
type View struct {
	codec Codec
	opts  *reference.Options
	from  io.ReaderAt
	size  int64
	end   int64 // of this value
}

// View returns the root of the document that is the first size bytes of r.
// A smaller size gives an earlier version. For bytes in memory, use
// [bytes.NewReader].
func (c Codec) View(r io.ReaderAt, size int64, opts *reference.Options) View {
	return View{codec: c, opts: opts, from: r, size: size, end: size}
}

// open reads the outline of the value, past any pointers.
func (v View) open() (d *decoder, o outline, end int64, err error) {
	d = v.codec.newDecoder(v.opts)
	d.pages = &pages{from: v.from, size: v.size}
	if v.size <= 0 {
		return d, o, 0, watch.Fault(ruleNotEmpty, 0, "the input is empty")
	}
	end, err = d.locate(&o, v.end)
	return d, o, end, err
}

func (d *decoder) locate(o *outline, end int64) (int64, error) {
	if err := d.readOutline(o, end, parent{}); err != nil || o.tag != tagPTR {
		return end, err
	}
	return d.resolve(o, o.header, 1)
}

// Value reads the whole value.
func (v View) Value() (value Value, err error) {
	d, o, end, err := v.open()
	if limit, _ := v.opts.Limits(); err == nil && end-o.first <= limit {
		d.pages.window, d.pages.windowStart = d.pages.load(o.first, end), o.first
	}
	if err == nil {
		err = d.value(&value, &o, end, 1)
	}
	if err = cmp.Or(d.pages.err, err); err != nil {
		return Value{}, err
	}
	return value, nil
}

// Find returns the value at a JSON Pointer (RFC 6901) below this one, such as
// "/users/3/name". A token finds the first key that is that string or integer.
func (v View) Find(pointer string) (View, error) {
	if pointer != "" && pointer[0] != '/' {
		return View{}, fmt.Errorf(`the pointer %s does not start with "/"`, compare.Quote(pointer))
	}
	d, o, end, err := v.open()
	tokens := strings.Split(pointer, "/")
	for i := 1; i < len(tokens) && err == nil; i++ {
		token := tokens[i]
		if strings.Count(token, "~") != strings.Count(token, "~0")+strings.Count(token, "~1") {
			return View{}, fmt.Errorf(`in the pointer %s, "~" must be written "~0"`, compare.Quote(pointer))
		}
		token = strings.ReplaceAll(strings.ReplaceAll(token, "~1", "/"), "~0", "~")
		end, err = d.step(&o, token)
		if err == nil && end == 0 {
			err = fmt.Errorf("%w: the %v at %q has no %s", ErrNotFound, o.tag, strings.Join(tokens[:i], "/"), compare.Quote(token))
		}
		if err == nil {
			end, err = d.locate(&o, end)
		}
	}
	if err = cmp.Or(d.pages.err, err); err != nil {
		return View{}, err
	}
	v.end = end
	return v, nil
}

// step returns the end of the child that a token names, or 0.
func (d *decoder) step(o *outline, token string) (int64, error) {
	switch {
	case o.tag == tagLST:
		if index, err := strconv.Atoi(token); err == nil && index >= 0 && strconv.Itoa(index) == token {
			return d.nthChild(o, index, 0)
		}
	case o.tag == tagMAP && o.extended:
		s, err := d.findSchema(o, 1)
		if err == nil {
			err = d.fit(&s, d.count(&s.list), o)
		}
		if err != nil {
			return 0, err
		}
		index, _, err := d.findKey(&s.list, token, false)
		if index < 0 || err != nil {
			return 0, err
		}
		return d.nthChild(o, index, s.inner)
	case o.tag == tagMAP:
		_, end, err := d.findKey(o, token, true)
		return end, err
	}
	return 0, nil
}

// nthChild returns the end of a child, or 0. It passes over the one that ends at skip.
func (d *decoder) nthChild(o *outline, n int, skip int64) (int64, error) {
	var child outline
	for end := o.start; end > o.first; end = child.first {
		if err := d.readOutline(&child, end, parent{o.first, true}); err != nil {
			return 0, err
		}
		if end != skip {
			n--
			if n < 0 {
				return end, nil
			}
		}
	}
	return 0, nil
}

// findKey searches a list of keys, or of keys and values. It returns the key's
// index, or -1, and the end of what follows it.
func (d *decoder) findKey(o *outline, token string, withValues bool) (index int, end int64, err error) {
	in := parent{o.first, true}
	for child := (outline{first: o.start}); child.first > o.first; index++ {
		var key Value
		d.watch.Used, d.shared = 0, nil // no key is kept
		if err := d.child(&key, &child, child.first, in, 1); err != nil {
			return -1, 0, err
		}
		end = child.first
		if withValues && end == o.first {
			return -1, 0, missingValue(o, &key)
		}
		if withValues {
			if err := d.readOutline(&child, end, in); err != nil {
				return -1, 0, err
			}
		}
		if key.Kind == String && key.Text == token || key.Kind == Number && string(key.appendPlainNumber(nil)) == token {
			return index, end, nil
		}
	}
	return -1, 0, nil
}
