package conformance

import (
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/assay/assay/conformance/internal/transport"
	"github.com/assay/assay/conformance/internal/wire"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/vectors"
)

// Serve speaks the stream protocol for the codecs, which are keyed by the name
// of their format, until its input ends. Called from a main with os.Stdin and
// os.Stdout, it makes an adapter. limits, which may be nil, bounds a request.
func Serve(in io.Reader, out io.Writer, name string, codecs map[string]Codec, limits *reference.Options) error {
	s := server{codecs: codecs}
	lines := wire.NewLineReader(in)
	greeting, err := json.Marshal(greetingOf(name, codecs))
	if err != nil {
		return err
	}
	s.reply = append(greeting, '\n')
	limit, _ := limits.Limits()
	for number := 1; ; number++ {
		// A reply that was held back would be lost if the next case killed the process.
		if _, err := out.Write(s.reply); err != nil {
			return err
		}
		line, err := lines.Next(limit)
		if err == io.EOF && len(line) == 0 {
			return nil
		}
		if err == wire.ErrTooLong {
			err = &reference.LimitError{Limit: limit}
		}
		if err == nil || err == io.EOF {
			err = s.answer(line)
		}
		if err != nil {
			return fmt.Errorf("request %d: %w", number, err)
		}
	}
}

type server struct {
	codecs map[string]Codec
	parser wire.Parser
	reply  []byte
}

var replyFields = map[transport.Outcome]string{
	transport.Rejected: `,"error":`, transport.Unsupported: `,"unsupported":`, transport.Crashed: `,"crash":`,
}

func (s *server) answer(line []byte) error {
	var m wire.Message
	if err := s.parser.Parse(line, &m); err != nil {
		return err
	}
	if m.ID == nil {
		return errors.New("it has no id")
	}
	out := append(s.reply[:0], `{"id":`...)
	out = append(out, m.ID...)
	op := vectors.Op(wire.Text(m.Op))
	// A value is written straight into the reply.
	r := s.call(&m, op, append(out, `,"value":`...))
	switch {
	case r.Outcome != transport.Accepted:
		out = append(out, replyFields[r.Outcome]...)
		out = wire.AppendText(out, strings.TrimSuffix(r.Text+"\n"+r.Stderr, "\n"))
	case op == vectors.Decode:
		out = r.Payload
	case op == vectors.Check:
		out = append(out, `,"ok":true`...)
	default:
		out = append(out, `,"bytes":"`...)
		out = hex.AppendEncode(out, r.Payload)
		out = append(out, '"')
	}
	s.reply = append(out, "}\n"...)
	return nil
}

func (s *server) call(m *wire.Message, op vectors.Op, dst []byte) transport.Reply {
	codec := s.codecs[string(wire.Text(m.Format))]
	if !codec.offers(op) {
		return transport.Reply{Outcome: transport.Unsupported, Text: "this format and operation are not offered"}
	}
	input := m.Value
	if op.Reads() {
		var isHex bool
		input, isHex = wire.Hex(m.Bytes)
		if !isHex {
			return transport.Reply{Outcome: transport.Rejected, Text: `the request's "bytes" are not a string of hex digits`}
		}
	}
	readSize, _ := strconv.Atoi(string(m.ReadSize)) // most requests have none
	return codec.inReadsOf(readSize).function(op).Call(dst, input)
}
