// Package watch applies a caller's [reference.Options] on behalf of a codec:
// it keeps the limits and reports rules and spans.
package watch

import (
	"fmt"

	"github.com/assay/assay/reference"
)

// Past these bounds other implementations may refuse an input.
const (
	portableDepth = 128
	portableBytes = 16 << 20
)

// A Watcher follows one decoding or encoding.
type Watcher struct {
	// Used counts the bytes charged so far.
	Used int64

	maxBytes    int64
	maxDepth    int
	onRule      func(*reference.Rule, int64)
	onSpan      func(reference.Span)
	spansLeft   int // no limit if it starts at 0
	deep, large *reference.Rule
}

// New returns a watcher. The rules deep and large, which may be nil, are
// touched past the portable depth and size.
func New(opts *reference.Options, deep, large *reference.Rule) Watcher {
	w := Watcher{deep: deep, large: large}
	w.maxBytes, w.maxDepth = opts.Limits()
	if opts != nil {
		w.onRule, w.onSpan, w.spansLeft = opts.OnRule, opts.OnSpan, opts.MaxSpans
	}
	return w
}

// WantsRules reports whether it is worth working out which rules apply.
func (w *Watcher) WantsRules() bool { return w.onRule != nil }

// WantsSpans reports whether it is worth describing spans.
func (w *Watcher) WantsSpans() bool { return w.onSpan != nil }

// Touch reports that the input meets a rule.
func (w *Watcher) Touch(rule *reference.Rule, offset int64) {
	if w.onRule != nil && rule != nil {
		w.onRule(rule, offset)
	}
}

// Span reports what some bytes meant. Empty spans are dropped. Hot paths ask
// WantsSpans first, to spare the arguments' allocation.
func (w *Watcher) Span(start, end int64, kind reference.SpanKind, depth int, format string, args ...any) {
	if w.onSpan == nil || end <= start {
		return
	}
	field := format
	if len(args) > 0 {
		if typeName, ok := args[0].(fmt.Stringer); ok {
			field = typeName.String()
		}
	}
	w.onSpan(reference.Span{Start: start, End: end, Kind: kind, Depth: depth, Meaning: fmt.Sprintf(format, args...), Field: field})
	w.spansLeft--
	if w.spansLeft == 0 {
		w.onSpan = nil
	}
}

// Charge counts memory that the value is about to take.
func (w *Watcher) Charge(bytes, offset int64) error {
	if bytes > w.maxBytes-w.Used {
		return &reference.LimitError{Limit: w.maxBytes}
	}
	w.Used += bytes
	if w.Used > portableBytes {
		w.Touch(w.large, offset)
	}
	return nil
}

// Enter checks the level of a value, the root's being 1.
func (w *Watcher) Enter(depth int, offset int64) error {
	if depth > w.maxDepth {
		return &reference.LimitError{Depth: true, Limit: int64(w.maxDepth)}
	}
	if depth > portableDepth {
		w.Touch(w.deep, offset)
	}
	return nil
}

// Fault returns the error for input that breaks a rule at offset.
func Fault(rule *reference.Rule, offset int64, format string, args ...any) *reference.Error {
	return &reference.Error{Rule: rule, Offset: offset, Detail: fmt.Sprintf(format, args...)}
}

// Refusal returns the error for a value that a format cannot hold.
func Refusal(rule *reference.Rule, format string, args ...any) *reference.Error {
	return Fault(rule, -1, format, args...)
}

// Under puts a step in front of a refusal's path, as an encoder unwinds.
func Under(step string, err error) error {
	if refusal, ok := err.(*reference.Error); ok {
		refusal.Path = step + refusal.Path
	}
	return err
}

// Bytes spells a count of bytes, for a message.
func Bytes[N int | int64 | uint64](n N) string {
	if n == 1 {
		return "1 byte"
	}
	return fmt.Sprint(n, " bytes")
}

// Left says how many bytes are left, for a message.
func Left[N int | int64 | uint64](n N) string {
	if n == 1 {
		return "1 byte is left"
	}
	return fmt.Sprint(n, " bytes are left")
}
