package judge

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/assay/assay/conformance/internal/transport"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// wrapper returns the format as a Wrapper, if it has the envelope.
func wrapper(format, envelope string) (reference.Wrapper, error) {
	f, err := registry.Lookup(format)
	if err != nil {
		return nil, err
	}
	w, ok := f.(reference.Wrapper)
	if !ok {
		return nil, fmt.Errorf("%s has no envelopes", format)
	}
	if envelope == "gzip" || envelope == "zlib" {
		return w, nil // and is spared a compressor
	}
	_, err = w.Wrap(nil, envelope)
	return w, err
}

// CheckEnvelope refuses an envelope that none of the formats has.
func CheckEnvelope(envelope string, formats []string) (err error) {
	for _, format := range formats {
		if _, err = wrapper(format, envelope); err == nil {
			return nil
		}
	}
	return err
}

// Wrap returns the cases as the implementation is to get them: in their envelope.
func (s *Settings) Wrap(cases []vectors.Vector) []vectors.Vector {
	if s.Envelope == "" {
		return cases
	}
	wrapped := slices.Clone(cases)
	for i, v := range wrapped {
		if w, err := wrapper(v.Format, s.Envelope); err == nil && v.Op.Reads() {
			wrapped[i].Bytes, _ = w.Wrap(v.Bytes, s.Envelope) // the envelope has been checked
		}
	}
	return wrapped
}

// The output envelopes that are no format's.
const (
	noEnvelope  = "none"
	anyEnvelope = "any"
)

// CheckEnvelopes refuses settings with an envelope that none of the formats has.
func (s *Settings) CheckEnvelopes(formats []string) error {
	if err := CheckEnvelope(s.Envelope, formats); s.Envelope != "" && err != nil {
		return fmt.Errorf("--envelope %s: %w", s.Envelope, err)
	}
	isNamed := !slices.Contains([]string{"", noEnvelope, anyEnvelope}, s.OutputEnvelope)
	if err := CheckEnvelope(s.OutputEnvelope, formats); isNamed && err != nil {
		return fmt.Errorf("--output-envelope %s: %w; or none, or any", s.OutputEnvelope, err)
	}
	return nil
}

// Unwrap takes a writer's output out of its envelope. With an error, which says how that
// is not the envelope that is wanted, it returns what it could get.
func (s *Settings) Unwrap(v *vectors.Vector, reply transport.Reply) ([]byte, error) {
	wanted := cmp.Or(s.OutputEnvelope, s.Envelope, noEnvelope)
	if wanted == noEnvelope || !v.Op.Writes() || reply.Outcome != transport.Accepted {
		return reply.Payload, nil
	}
	f, _ := registry.Lookup(v.OutputFormat()) // it is on offer
	w, hasEnvelopes := f.(reference.Wrapper)
	if !hasEnvelopes {
		return reply.Payload, nil
	}
	bare, found, usualErr := w.Unwrap(reply.Payload, s.Limits)
	if wanted == anyEnvelope {
		wanted = found
	} else if _, err := wrapper(f.Name(), wanted); err != nil {
		return reply.Payload, nil // another dialect has that envelope
	}
	if wanted == "" && usualErr == nil {
		return bare, nil
	}
	opened, held, err := reference.TraitsOf(f).Open(reply.Payload, wanted, s.Limits)
	kind, _, isExplicit := strings.Cut(wanted, ":")
	foundKind, _, _ := strings.Cut(found, ":")
	_, inputErr := wrapper(v.Format, s.Envelope)
	switch {
	case err != nil && usualErr == nil && foundKind != kind:
		words := fmt.Sprintf("the output is %s, and not %s", cmp.Or(foundKind, "bare"), kind)
		return bare, &envelopeError{words, nil, cmp.Or(found, noEnvelope)}
	case err != nil:
		return reply.Payload, &envelopeError{"the output's envelope is not whole, or has bytes after it", err, ""}
	case !isExplicit && v.Op.Reads() && inputErr == nil && strings.HasPrefix(s.Envelope, kind):
		wanted = s.envelopeSent(w)
	case !isExplicit:
		wanted = held
	}
	if held != wanted {
		return opened, &envelopeError{"the output's header has another version", fmt.Errorf("it is %s, and not %s", held, wanted), ""}
	}
	return opened, nil
}

// envelopeSent spells out the input's envelope, as "level:10" does "level".
func (s *Settings) envelopeSent(w reference.Wrapper) string {
	if s.Envelope == "gzip" || s.Envelope == "zlib" {
		return s.Envelope
	}
	file, _ := w.Wrap(nil, s.Envelope)
	_, held, _ := reference.TraitsOf(w.(reference.Format)).Open(file, s.Envelope, nil)
	return held
}

// An envelopeError has words that are the same for every output, and perhaps a detail.
type envelopeError struct {
	words  string
	detail error
	found  string // the envelope that the output is in, if that is another sort
}

func (e *envelopeError) Error() string {
	if e.detail == nil {
		return e.words + " (--output-envelope)"
	}
	return e.words + ": " + e.detail.Error()
}
