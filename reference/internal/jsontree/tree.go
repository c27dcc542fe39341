package jsontree

import (
	"encoding/hex"
	"errors"
	"fmt"
	"iter"
	"math"
	"sync"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/compare"
	"github.com/assay/assay/reference/internal/watch"
)

// Rule is the rule under which a number or a text is refused.
type Rule = *reference.Rule

// A Document is parsed JSON. The first error met in reading it sticks, and
// from then on its nodes give zero values, so callers check once, at the end.
type Document struct {
	text   []byte
	tokens []token
	open   []uint32
	watch  watch.Watcher
	err    error
}

// A token is a value. The tokens of its content follow it, up to next.
type token struct {
	start, end, next uint32
	kind             byte
}

const tokenSize = 16

var documents = sync.Pool{New: func() any { return new(Document) }}

// Parse reads one JSON value.
func Parse(text []byte, w watch.Watcher) (*Document, error) {
	if uint64(len(text)) > math.MaxUint32 {
		return nil, errors.New("a JSON value must be under 4 GiB")
	}
	d := documents.Get().(*Document)
	*d = Document{text: text, tokens: d.tokens[:0], open: d.open[:0], watch: w}
	if err := Scan(text, d.add); err != nil {
		d.Release()
		return nil, err
	}
	return d, nil
}

func (d *Document) add(kind byte, start, end int) error {
	index := uint32(len(d.tokens))
	if kind == ']' || kind == '}' {
		opener := &d.tokens[d.open[len(d.open)-1]]
		opener.end, opener.next = uint32(end), index
		d.open = d.open[:len(d.open)-1]
		return nil
	}
	if len(d.tokens) == cap(d.tokens) {
		size := max(2*len(d.tokens), 64)
		if err := d.watch.Charge(int64(size)*tokenSize, 0); err != nil {
			return err
		}
		d.tokens = append(make([]token, 0, size), d.tokens...)
	}
	d.tokens = append(d.tokens, token{uint32(start), uint32(end), index + 1, kind})
	if kind == '[' || kind == '{' {
		d.open = append(d.open, index)
		// No format spends more than three levels of JSON on one of its own.
		return d.watch.Enter(len(d.open)/3, 0)
	}
	return nil
}

// Release lets the document's memory be used again.
func (d *Document) Release() {
	if cap(d.tokens) <= 1<<16 {
		d.text = nil
		documents.Put(d)
	}
}

// Root returns the whole value.
func (d *Document) Root() Node { return Node{d, 0} }

// Err returns the first error that a node met.
func (d *Document) Err() error { return d.err }

// A Node is a value in a Document.
type Node struct {
	doc   *Document
	index uint32
}

// Kind returns the value's first byte, '0' for any number, or 0 after an error.
func (n Node) Kind() byte {
	if n.doc.err != nil {
		return 0
	}
	return n.doc.tokens[n.index].kind
}

func (n Node) raw() []byte {
	t := n.doc.tokens[n.index]
	return n.doc.text[t.start:t.end]
}

// Excerpt returns the start of the value's text, for a message.
func (n Node) Excerpt() string {
	raw := n.raw()
	if n.doc.tokens[n.index].kind == '"' {
		return compare.Quote(string(Unquote(raw)))
	}
	quoted := compare.Quote(string(raw[:min(len(raw), 64)]))
	if kind := n.doc.tokens[n.index].kind; kind != '[' && kind != '{' && len(raw) <= 40 {
		return string(raw)
	}
	return "the JSON " + quoted
}

func (n Node) is(kind byte, what string) bool {
	if n.Kind() != kind {
		n.Want(what)
	}
	return n.doc.err == nil
}

// Want records that the node is not what the protocol has in its place.
func (n Node) Want(what string) {
	if n.doc.err == nil {
		n.doc.err = fmt.Errorf("at %s: want %s, got %s", n.path(), what, n.Excerpt())
	}
}

// Refuse records that the format cannot hold the node.
func (n Node) Refuse(rule Rule, format string, args ...any) {
	if n.doc.err == nil {
		n.doc.err = watch.Under(n.path(), watch.Refusal(rule, format, args...))
	}
}

// Enter checks the level of a value against the depth limit.
func (n Node) Enter(depth int) {
	if n.doc.err == nil {
		n.doc.err = n.doc.watch.Enter(depth, 0)
	}
}

func (n Node) children() iter.Seq2[int, Node] {
	return func(yield func(int, Node) bool) {
		tokens := n.doc.tokens
		for i, at := 0, n.index+1; at < tokens[n.index].next; i, at = i+1, tokens[at].next {
			if !yield(i, Node{n.doc, at}) {
				return
			}
		}
	}
}

func (n Node) path() string {
	path := []byte("$")
	for at := n.doc.Root(); at.index != n.index; {
		var previous Node
		for i, child := range at.children() {
			if n.index < n.doc.tokens[child.index].next {
				if n.doc.tokens[at.index].kind == '[' {
					path = append(path, compare.Index(i)...)
				} else {
					path = append(path, compare.Member(string(Unquote(previous.raw())))...)
				}
				at = child
				break
			}
			previous = child
		}
	}
	return string(path)
}

// Lookup returns an object's field, if it has it.
func (n Node) Lookup(name string) (Node, bool) {
	if !n.is('{', "an object") {
		return n, false
	}
	tokens := n.doc.tokens
	for key := n.index + 1; key < tokens[n.index].next; key = tokens[key+1].next {
		if string(Unquote(Node{n.doc, key}.raw())) == name {
			return Node{n.doc, key + 1}, true
		}
	}
	return n, false
}

// Field returns a field that an object must have.
func (n Node) Field(name string) Node {
	field, ok := n.Lookup(name)
	if !ok {
		n.Want(fmt.Sprintf("an object with the field %q", name))
	}
	return field
}

// Flag returns a boolean field, which is false if left out.
func (n Node) Flag(name string) bool {
	field, ok := n.Lookup(name)
	return ok && field.Kind() != 'f' && field.is('t', "true or false")
}

// Array converts each element of an array. size is the memory of one result.
func Array[T any](n Node, size int64, convert func(Node) T) []T {
	if !n.is('[', "an array") {
		return nil
	}
	count := 0
	for range n.children() {
		count++
	}
	n.doc.err = n.doc.watch.Charge(int64(count)*size, 0)
	if n.doc.err != nil {
		return nil
	}
	items := make([]T, count)
	for i, child := range n.children() {
		items[i] = convert(child)
	}
	return items
}

// Pair returns the two elements of an array.
func (n Node) Pair() (first, second Node) {
	const what = "an array of a key and a value"
	if n.is('[', what) {
		tokens := n.doc.tokens
		end := tokens[n.index].next
		if i := n.index + 1; i < end && tokens[i].next < end && tokens[tokens[i].next].next == end {
			return Node{n.doc, i}, Node{n.doc, tokens[i].next}
		}
		n.Want(what)
	}
	return n, n
}

func (n Node) text(what string) []byte {
	if !n.is('"', what) {
		return nil
	}
	return Unquote(n.raw())
}

// Text returns a string's content.
func (n Node) Text() string { return string(n.text("a string")) }

// Hex returns the bytes that a string spells.
func (n Node) Hex() []byte {
	const what = "a string of hex digits"
	data, err := hex.AppendDecode(nil, n.text(what))
	if err != nil {
		n.Want(what)
	}
	return data
}
