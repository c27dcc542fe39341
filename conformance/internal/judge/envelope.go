package judge

import (
	"fmt"
	"slices"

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

// Unwrap takes a writer's output out of its envelope.
func (s *Settings) Unwrap(v *vectors.Vector, reply transport.Reply) ([]byte, error) {
	if s.Envelope == "" || !v.Op.Writes() || reply.Outcome != transport.Accepted {
		return reply.Payload, nil
	}
	w, err := wrapper(v.Format, s.Envelope)
	if err != nil {
		return reply.Payload, nil
	}
	bare, _, err := w.Unwrap(reply.Payload, s.Limits)
	if err != nil {
		return reply.Payload, err
	}
	return bare, nil
}
