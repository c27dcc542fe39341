package vectors

import (
	"bytes"
	_ "embed"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/userio"
)

//go:embed vectors.schema.json
var schema []byte

// A record is a vector as a file spells it.
type record struct {
	ID          string            `json:"id"`
	Op          Op                `json:"op"`
	Expect      reference.Verdict `json:"expect"`
	Rule        string            `json:"rule"`
	Description string            `json:"description"`
	Bytes       *string           `json:"bytes,omitzero"`
	ReadSize    int               `json:"read_size,omitzero"`
	Value       jsontext.Value    `json:"value,omitzero"`
}

// Write writes DIR/<format>.json for each format among the vectors, one vector
// to a line, and their JSON Schema as DIR/schema/vectors.schema.json. Each
// file is replaced whole or not at all.
func Write(dir string, all []Vector) error {
	if err := os.MkdirAll(filepath.Join(dir, "schema"), 0o777); err != nil {
		return err
	}
	var formats []string
	for i := range all {
		if !slices.Contains(formats, all[i].Format) {
			formats = append(formats, all[i].Format)
		}
	}
	for _, format := range formats {
		err := userio.WriteFile(filepath.Join(dir, format+".json"), func(w io.Writer) error { return writeFile(w, format, all) })
		if err != nil {
			return err
		}
	}
	return os.WriteFile(filepath.Join(dir, "schema", "vectors.schema.json"), bytes.ReplaceAll(schema, []byte("\r"), nil), 0o666)
}

// WriteFile writes one vector file, under any name. The vectors must be of one format.
func WriteFile(path string, all []Vector) error {
	if len(all) == 0 || slices.ContainsFunc(all, func(v Vector) bool { return v.Format != all[0].Format }) {
		return errors.New("a vector file holds vectors of exactly one format")
	}
	return userio.WriteFile(path, func(w io.Writer) error { return writeFile(w, all[0].Format, all) })
}

func writeFile(w io.Writer, format string, all []Vector) error {
	version, sequence := firstSchema, ""
	if !slices.ContainsFunc(all, func(v Vector) bool { return v.Format == format && v.Origin != FromSequence }) {
		version, sequence = latestSchema, `"sequence":true,`
	}
	if slices.ContainsFunc(all, func(v Vector) bool { return v.Format == format && (v.Op.IsArchivers() || v.ReadSize > 0) }) {
		version = latestSchema
	}
	if _, err := fmt.Fprintf(w, `{"schema":%d,"format":%q,%s"vectors":[`, version, format, sequence); err != nil {
		return err
	}
	separator := "\n"
	for _, v := range all {
		if v.Format != format {
			continue
		}
		r := record{ID: v.ID, Op: v.Op, Expect: v.Expect, Rule: v.Rule, Description: v.Description, ReadSize: v.ReadSize, Value: v.Value}
		if v.Op.Reads() {
			r.Bytes = new(hex.EncodeToString(v.Bytes))
		}
		line, err := json.Marshal(r, jsonOptions)
		if err != nil {
			return fmt.Errorf("%s: %w", v.ID, err)
		}
		if _, err := fmt.Fprintf(w, "%s%s", separator, line); err != nil {
			return err
		}
		separator = ",\n"
	}
	_, err := io.WriteString(w, "\n]}\n")
	return err
}

// WritePlain writes each vector as plain files: DIR/<id>.bin for its bytes and
// DIR/<id>.json for its value, where it has them.
func WritePlain(dir string, all []Vector) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	root, err := os.OpenRoot(dir) // an id from a file may be any text
	if err != nil {
		return err
	}
	defer func() { _ = root.Close() }()
	for _, v := range all {
		err := root.MkdirAll(filepath.Dir(v.ID), 0o777)
		if err == nil && v.Op.Reads() {
			err = root.WriteFile(v.ID+".bin", v.Bytes, 0o666)
		}
		if err == nil && v.Value != nil {
			err = root.WriteFile(v.ID+".json", append(slices.Clip(v.Value), '\n'), 0o666)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
