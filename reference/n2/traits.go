package n2

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/plugin"
)

func (c Codec) traits(doubles bool) reference.Traits {
	return reference.Traits{
		Extensions: []string{".n2"}, Recognise: c.recognise, Variant: c.format, ExactNumbers: true, MightMean: c.mightMean,
		Walk: func(v reference.Value, visit func(reference.Part)) {
			root := v.(Value)
			if doubles {
				root = root.rounded()
			}
			root.walk(reference.Part{Depth: 1}, visit)
		},
	}
}

// recognise takes a file for N2 only if it is whole values back to its first
// byte: N2 has no magic number, and nearly any last byte is a valid root.
func (c Codec) recognise(data []byte, r reference.Reading, opts *reference.Options) reference.Likeness {
	_, limited := r.Err.(*reference.LimitError)
	if r.Err != nil && !limited {
		return reference.Unlike
	}
	d := c.newDecoder(opts)
	d.data = plugin.Shared(data)
	var root outline
	if d.readOutline(&root, int64(len(data)), parent{}) != nil || !d.isWholeValues(root.first) {
		return reference.Unlike
	}
	// Many bytes are one-byte values, so a run of them proves little.
	isContainer := root.tag == tagLST || root.tag == tagMAP
	switch {
	case root.first == 0:
		return reference.Whole
	case isContainer && root.number > 0, root.tag == tagPTR:
		return reference.Whole
	}
	return reference.Possible
}

// isWholeValues reports whether the input up to end is a run of valid values.
func (d *decoder) isWholeValues(end int64) bool {
	for o := (outline{first: end}); o.first > 0; {
		end = o.first
		if d.readOutline(&o, end, parent{}) != nil {
			return false
		}
		d.watch.Used = 0 // each version may be as large as the limit
		err := d.value(new(Value), &o, end, 1)
		if _, broken := err.(*reference.Error); broken {
			return false
		}
	}
	return true
}

var kindNames = [...]string{
	Nil: "nil", True: "boolean", False: "boolean", Number: "number", String: "string",
	Binary: "binary", List: "list", Map: "map", Ref: "dictionary reference",
}

// walk visits a value, whose place the part already gives, and then its items.
func (v *Value) walk(part reference.Part, visit func(reference.Part)) {
	part.What, part.Content = kindNames[v.Kind], v.content()
	if part.IsName {
		part.What += " key"
	}
	visit(part)
	for i := range v.Items {
		child := reference.Part{Depth: part.Depth + 1, Step: strconv.Itoa(i)}
		if v.Kind == Map {
			child.Step, child.IsName = v.Items[i&^1].keyStep(), i%2 == 0
		}
		v.Items[i].walk(child, visit)
	}
}

// keyStep is the same for two keys only if they are equal.
func (v *Value) keyStep() string {
	switch v.Kind {
	case List, Map:
		return "\xfe" + kindNames[v.Kind] + v.itemSteps()
	case String:
		return v.Text
	case Binary:
		return "\xff" + v.Text
	case Number:
		return "\xfe" + string(v.appendPlainNumber(nil))
	}
	return "\xfe" + v.describe()
}

// itemSteps is a digest, since spelling out keys that hold keys would take quadratic space.
func (v *Value) itemSteps() string {
	var steps []string
	for i := range v.Items {
		step := strconv.Quote(v.Items[i].keyStep())
		if v.Kind == Map && i%2 == 1 {
			steps[len(steps)-1] += step
		} else {
			steps = append(steps, step)
		}
	}
	if v.Kind == Map {
		slices.Sort(steps)
	}
	return fmt.Sprintf("%x", sha256.Sum256([]byte(strings.Join(steps, ","))))
}

func (v *Value) content() any {
	switch v.Kind {
	case True, False:
		return v.Kind == True
	case Number:
		if whole, ok := v.wholeNumber(); ok {
			return whole
		}
		base, power := v.canonical()
		return json.Number((&Value{Int: base, Power: power}).appendNumber(nil))
	case String:
		return v.Text
	case Binary:
		return []byte(v.Text)
	case List:
		return len(v.Items)
	case Map:
		return len(v.Items) / 2
	case Ref:
		return uint64(v.Int)
	}
	return nil
}

// wholeNumber returns a number that is an integer within the range of an int64.
func (v *Value) wholeNumber() (whole int64, ok bool) {
	if v.Power == 0 {
		return v.Int, true
	}
	whole, zeros := v.canonical()
	for zeros > 0 && whole <= math.MaxInt64/10 && whole >= math.MinInt64/10 {
		whole, zeros = whole*10, zeros-1
	}
	return whole, zeros == 0
}
