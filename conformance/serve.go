package conformance

import (
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/assay/assay/conformance/internal/wire"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/vectors"
)

// Serve speaks the stream protocol for the codecs, which are keyed by the name
// of their format, until its input ends. Called from a main with os.Stdin and
// os.Stdout, it makes an adapter. limits, which may be nil, bounds a request.
func Serve(in io.Reader, out io.Writer, name string, codecs map[string]Codec, limits *reference.Options) error {
	s := server{codecs: codecs}
	w, lines := wire.NewLineWriter(out), wire.NewLineReader(in)
	greeting, err := json.Marshal(greetingOf(name, codecs))
	if err != nil {
		return err
	}
	w.Put(append(greeting, '\n'))
	limit, _ := limits.Limits()
	for number := 1; ; number++ {
		if !lines.Ready() {
			if err := w.Flush(); err != nil {
				return err
			}
		}
		line, err := lines.Next(limit)
		if err == io.EOF && len(line) == 0 {
			return w.Flush()
		}
		if err == wire.ErrTooLong {
			err = &reference.LimitError{Limit: limit}
		}
		if err == nil || err == io.EOF {
			err = s.answer(w, line)
		}
		if err != nil {
			return errors.Join(fmt.Errorf("request %d: %w", number, err), w.Flush())
		}
	}
}

type server struct {
	codecs map[string]Codec
	parser wire.Parser
	reply  []byte
}

var replyFields = map[Outcome]string{Rejected: `,"error":`, Unsupported: `,"unsupported":`, Crashed: `,"crash":`}

func (s *server) answer(w *wire.LineWriter, line []byte) error {
	var m wire.Message
	if err := s.parser.Parse(line, &m); err != nil {
		return err
	}
	if m.ID == nil {
		return errors.New("it has no id")
	}
	out := append(append(s.reply[:0], `{"id":`...), m.ID...)
	codec, r := s.codecs[string(wire.Text(m.Format))], reply{outcome: Unsupported, text: "there is no such op"}
	switch vectors.Op(wire.Text(m.Op)) {
	case vectors.Decode:
		r = reply{outcome: Rejected, text: `the request's "bytes" are not a string of hex digits`}
		if input, ok := wire.Hex(m.Bytes); ok {
			r = codec.call(vectors.Decode, input, append(out, `,"value":`...))
		}
		if r.outcome == Accepted {
			out = r.payload
		}
	case vectors.Encode:
		if r = codec.call(vectors.Encode, m.Value, nil); r.outcome == Accepted {
			out = append(hex.AppendEncode(append(out, `,"bytes":"`...), r.payload), '"')
		}
	}
	if r.stderr != "" {
		r.text += "\n" + r.stderr
	}
	if r.outcome != Accepted {
		out = wire.AppendText(append(out, replyFields[r.outcome]...), r.text)
	}
	s.reply = append(out, "}\n"...)
	w.Put(s.reply)
	return nil
}
