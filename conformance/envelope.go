package conformance

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/assay/assay/conformance/internal/transport"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// wrapper returns the format as a Wrapper, if it takes the session's envelope.
func (s *Session) wrapper(format string) (reference.Wrapper, error) {
	f, err := registry.Lookup(format)
	if err != nil {
		return nil, err
	}
	wrapper, ok := f.(reference.Wrapper)
	if !ok {
		return nil, fmt.Errorf("%s has no envelopes", format)
	}
	kind, _, _ := strings.Cut(s.impl.Envelope, ":")
	if kind == "gzip" || kind == "zlib" {
		return wrapper, nil // and is spared a compressor
	}
	_, err = wrapper.Wrap(nil, s.impl.Envelope)
	return wrapper, err
}

// checkEnvelope refuses an envelope that none of the offered formats has.
func (s *Session) checkEnvelope() (err error) {
	if s.impl.Envelope == "" {
		return nil
	}
	for _, format := range slices.Sorted(maps.Keys(s.greeting.Formats)) {
		var wrapper reference.Wrapper
		wrapper, err = s.wrapper(format)
		if err == nil {
			_, err = wrapper.Wrap(nil, s.impl.Envelope)
		}
		if err == nil {
			return nil
		}
	}
	return fmt.Errorf("--envelope %s: %w", s.impl.Envelope, err)
}

func (s *Session) wrapInputs(cases []vectors.Vector) []vectors.Vector {
	if s.impl.Envelope == "" {
		return cases
	}
	wrapped := slices.Clone(cases)
	for i, v := range wrapped {
		if wrapper, err := s.wrapper(v.Format); err == nil && v.Op.Reads() {
			wrapped[i].Bytes, _ = wrapper.Wrap(v.Bytes, s.impl.Envelope) // the envelope has been checked
		}
	}
	return wrapped
}

// unwrapOutput takes a writer's output out of its envelope. It lets bare output
// through, since many tools inflate what they read but do not compress again.
func (s *Session) unwrapOutput(v *vectors.Vector, reply transport.Reply) ([]byte, error) {
	if s.impl.Envelope == "" || !v.Op.Writes() || reply.Outcome != transport.Accepted {
		return reply.Payload, nil
	}
	wrapper, err := s.wrapper(v.Format)
	if err != nil {
		return reply.Payload, nil
	}
	bare, _, err := wrapper.Unwrap(reply.Payload, s.impl.Limits)
	if err != nil {
		return reply.Payload, err
	}
	return bare, nil
}
