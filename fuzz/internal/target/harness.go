package target

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/conformance/report"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/convert"
	"github.com/assay/assay/reference/nbt"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// ValueJSON gives any JSON to every format's encoder. What one writes must read back equal.
func ValueJSON(data []byte) error {
	for _, f := range registry.All() {
		value, err := f.ParseValue(data, limits)
		if err != nil {
			continue
		}
		if err := survives(f, value, reference.Reading{}); err != nil {
			return fmt.Errorf("%s: %w", f.Name(), err)
		}
	}
	return nil
}

// NbtEnvelope checks that unwrapping is bounded, and undoes wrapping.
func NbtEnvelope(data []byte) error {
	f := nbt.Bedrock.Format()
	inner, envelope, err := convert.Unwrap(f, data, limits)
	if err != nil || envelope == "" {
		return nil
	}
	wrapped, err := nbt.Bedrock.Wrap(inner, envelope)
	if err != nil {
		return err
	}
	if back, name, err := convert.Unwrap(f, wrapped, limits); err != nil || name != envelope || !bytes.Equal(back, inner) {
		return fmt.Errorf("%x in %s came back as %x in %q (error %v)", inner, envelope, back, name, err)
	}
	return nil
}

var codecs = conformance.Reference(limits)

// ProtocolRequests gives any bytes to the server. Each line that it writes
// must be JSON, and none may report a crash.
func ProtocolRequests(data []byte) error {
	var out bytes.Buffer
	_ = conformance.Serve(bytes.NewReader(data), &out, "fuzz", codecs, limits) // a bad request ends it
	for line := range bytes.Lines(out.Bytes()) {
		var reply map[string]json.RawMessage
		if err := json.Unmarshal(line, &reply); err != nil || reply["crash"] != nil {
			return fmt.Errorf("the server wrote %q (error %v)", line, err)
		}
	}
	return nil
}

// VectorFile checks that a vector file that is accepted has what the runner needs.
func VectorFile(data []byte) error {
	all, _ := vectors.Parse(data) // an error gives none
	for _, v := range all {
		if _, err := registry.Lookup(v.Format); err != nil || v.ID == "" || v.Op == vectors.Encode && v.Value == nil {
			return fmt.Errorf("the vector %+v was accepted", v)
		}
		if v.Value != nil && (!json.Valid(v.Value) || bytes.ContainsAny(v.Value, "\r\n")) {
			return fmt.Errorf("the value %q is not one line of JSON", v.Value)
		}
	}
	_, _ = vectors.ParseHex(string(bytes.ReplaceAll(data, []byte("*"), []byte("*0 ")))) // without repeats, which may be huge
	return nil
}

// ReportFile checks that a report that is accepted can be shown, with nothing
// in it that acts on a terminal, and stored again.
func ReportFile(data []byte) error {
	r, err := report.Parse(data)
	if err != nil {
		return nil
	}
	var text, stored bytes.Buffer
	if err := errors.Join(report.Text(&text, r, report.TextOptions{}), report.JUnit(io.Discard, r), report.JSON(&stored, r)); err != nil {
		return err
	}
	if bytes.ContainsAny(text.Bytes(), "\x1b\r\x07\x08") {
		return fmt.Errorf("the text %q has a control character", text.Bytes())
	}
	again, err := report.Parse(stored.Bytes())
	if err != nil || len(again.Results) != len(r.Results) {
		return fmt.Errorf("the stored report %s does not read back (error %v)", stored.Bytes(), err)
	}
	return nil
}
