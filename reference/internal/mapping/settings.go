package mapping

import "github.com/assay/assay/reference"

// Settings holds the options that every format has.
type Settings struct {
	Limits *reference.Options
	// Strict is set by DisallowUnknownFields.
	Strict bool
}

// Apply returns a format's settings with its options applied.
func Apply[S, Option any](options []Option, apply func(Option, *S)) (settings S) {
	if len(options) == 0 {
		return settings // which spares the usual call an allocation
	}
	chosen := new(S)
	for _, option := range options {
		apply(option, chosen)
	}
	return *chosen
}
