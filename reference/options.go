package reference

// Options sets a codec's limits and lets the caller watch it work. A nil
// *Options, like a zero field, means the default.
type Options struct {
	// MaxBytes bounds the memory of one value. The default is 256 MiB.
	// Data that a Reader streams does not count.
	MaxBytes int64
	// MaxDepth bounds nesting, the root being level 1. The default is 1024.
	MaxDepth int

	// OnRule is called, perhaps many times for one rule, when the input
	// touches an Either rule or uses a feature that has a Valid rule. An
	// encoder calls it, with an offset of -1, for a value that others need not write.
	OnRule func(rule *Rule, offset int64)
	// OnSpan is called for each field that a decoder reads.
	OnSpan func(Span)
	// MaxSpans, if set, is how many spans OnSpan gets at most.
	MaxSpans int
}

// Limits returns MaxBytes and MaxDepth with the defaults filled in.
func (o *Options) Limits() (maxBytes int64, maxDepth int) {
	maxBytes, maxDepth = 256<<20, 1024
	if o != nil && o.MaxBytes > 0 {
		maxBytes = o.MaxBytes
	}
	if o != nil && o.MaxDepth > 0 {
		maxDepth = o.MaxDepth
	}
	return maxBytes, maxDepth
}
