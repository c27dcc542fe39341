package conformance_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/fuzz"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/n2"
	"github.com/assay/assay/reference/nbt"
	"github.com/assay/assay/vectors"
)

// sharingBy returns an N2 encoder that takes two values for the same if they have one key.
func sharingBy(key func(n2.Value) string) conformance.Codec {
	return conformance.Codec{Encode: func(text json.RawMessage) ([]byte, error) {
		data, err := ours["n2"].Encode(text)
		if err != nil {
			return nil, err
		}
		root, err := n2.Codec{}.Decode(data, nil)
		if err != nil {
			return data, nil
		}
		return n2.Codec{}.Encode(share(root, key, map[string]n2.Value{}), nil)
	}}
}

func share(v n2.Value, key func(n2.Value) string, cache map[string]n2.Value) n2.Value {
	if earlier, ok := cache[key(v)]; ok && key(v) != "" {
		return earlier
	}
	v.Items = slices.Clone(v.Items)
	for i, item := range v.Items {
		v.Items[i] = share(item, key, cache)
	}
	cache[key(v)] = v
	return v
}

func joinedBy(separator string) func(n2.Value) string {
	return func(v n2.Value) string {
		var texts []string
		for _, item := range v.Items {
			if item.Kind != n2.String || v.Kind != n2.List {
				return ""
			}
			texts = append(texts, item.Text)
		}
		return strings.Join(texts, separator)
	}
}

func TestCarelessCacheKeysAreCaught(t *testing.T) {
	skipIfShort(t)
	onlyTwins := conformance.RunOptions{Selection: vectors.Selection{Run: []string{"n2/encode/valid/*twin*"}}}
	for name, key := range map[string]func(n2.Value) string{
		"joined by commas":  joinedBy(","),
		"joined by NUL":     joinedBy("\x00"),
		"joined by nothing": joinedBy(""),
		"in lower case":     func(v n2.Value) string { return strings.ToLower(v.Text) },
		"trimmed":           func(v n2.Value) string { return strings.TrimSpace(v.Text) },
		"first 32 bytes":    func(v n2.Value) string { return v.Text[:min(len(v.Text), 32)] },
		"as a double": func(v n2.Value) string {
			if v.Kind != n2.Number {
				return ""
			}
			return fmt.Sprint(float64(v.Int), v.Power)
		},
	} {
		if runCodec(t, "n2", sharingBy(key), onlyTwins).Passed() {
			t.Errorf("a key that is %s passes", name)
		}
	}
	exact := func(v n2.Value) string { return string(v.AppendJSON(nil)) }
	if report := runCodec(t, "n2", sharingBy(exact), onlyTwins); !report.Passed() {
		t.Errorf("an exact key fails: %s", report.Causes[0].Title)
	}
}

// toFifteenDigits is an N2 encoder that prints a double with too few digits, and only in one range.
func toFifteenDigits(text json.RawMessage) ([]byte, error) {
	numbers := regexp.MustCompile(`"num":"[^"]*"`)
	return ours["n2"].Encode(numbers.ReplaceAllFunc(text, func(field []byte) []byte {
		number, _ := strconv.ParseFloat(strings.Trim(string(field[len(`"num":`):]), `"`), 64)
		if number < 1e20 || number >= 1e21 {
			return field
		}
		return fmt.Appendf(nil, `"num":"%.15g"`, number)
	}))
}

func TestVectorsAndTheFuzzerBothCatchCarelessEncoders(t *testing.T) {
	skipIfShort(t)
	slow(t)
	for name, codec := range map[string]conformance.Codec{
		"a key joined by commas": sharingBy(joinedBy(",")),
		"fifteen digits":         {Encode: toFifteenDigits},
	} {
		impl := conformance.Implementation{Codecs: map[string]conformance.Codec{"n2": codec}, Doubles: true, Timeout: time.Minute}
		if report, err := conformance.Run(t.Context(), impl, conformance.RunOptions{}); err != nil || report.Passed() {
			t.Errorf("%s passes the vectors (error %v)", name, err)
		}
		stats, err := fuzz.Run(t.Context(), impl, fuzz.Options{Cases: 20_000, Seed: 1})
		if err != nil || stats.Findings < 1 || stats.Findings > 3 {
			t.Errorf("%s gives %d findings (error %v)", name, stats.Findings, err)
		}
	}
}

func TestRefusingAnEmptySchemaKeyIsCaught(t *testing.T) {
	skipIfShort(t)
	codec := conformance.Codec{Check: func(data []byte) error {
		usesSchema := false
		opts := &reference.Options{OnRule: func(r *reference.Rule, _ int64) { usesSchema = usesSchema || r.Name == "n2.schema" }}
		value, err := n2.Codec{}.Decode(data, opts)
		if err == nil && usesSchema && bytes.Contains(value.AppendJSON(nil), []byte(`"map":[["",`)) {
			return errors.New("an empty key")
		}
		return err
	}}
	if runCodec(t, "n2", codec, conformance.RunOptions{}).Passed() {
		t.Error("it passes")
	}
}

func TestAnOverflowingStackIsCaught(t *testing.T) {
	slow(t)
	skipIfShort(t)
	stress := conformance.RunOptions{Selection: vectors.Selection{Stress: true, Run: []string{"*/*/either/*-levels"}}}
	for _, format := range []string{"nbt", "nbt@varint", "n2", "norbert"} {
		for _, stack := range []int{4000, 90_000} {
			shallow := conformance.Reference(&reference.Options{MaxDepth: stack})[format]
			overflowing := conformance.Codec{Check: func(data []byte) error {
				err := shallow.Check(data)
				if limit, ok := errors.AsType[*reference.LimitError](err); ok && limit.Depth {
					panic("stack overflow")
				}
				return err
			}}
			if runCodec(t, format, overflowing, stress).Passed() {
				t.Errorf("%s: a stack of %d levels passes", format, stack)
			}
		}
	}
}

func TestAnEncoderMayBoxAMixedList(t *testing.T) {
	const mixed = `{"name":"","type":"compound","value":[{"name":"v","type":"list","of":"byte","value":[` +
		`{"type":"byte","value":"1"},{"type":"short","value":"2"}]}]}`
	dir := t.TempDir()
	v := vectors.Vector{
		ID: "nbt/encode/either/mixed", Format: "nbt", Op: vectors.Encode, Expect: reference.Either, Rule: "nbt.list-one-type",
		Value: []byte(mixed),
	}
	if err := vectors.Write(dir, []vectors.Vector{v}); err != nil {
		t.Fatal(err)
	}
	for second, passes := range map[any]bool{int16(2): true, int16(3): false, int8(2): false} {
		codec := conformance.Codec{Encode: func(json.RawMessage) ([]byte, error) {
			return nbt.Marshal(map[string]any{"v": []map[string]any{{"": int8(1)}, {"": second}}})
		}}
		report := runCodec(t, "nbt", codec, conformance.RunOptions{Selection: vectors.Selection{Dir: dir}})
		if report.Passed() != passes {
			t.Errorf("boxing the %T %[1]v: %+v", second, report.Results[0])
		}
	}
}

func TestAReaderMayGiveAVeryDeepValue(t *testing.T) {
	report, err := conformance.Run(t.Context(), conformance.Implementation{Adapter: actor("deep", "")}, conformance.RunOptions{
		Selection: vectors.Selection{Stress: true, Run: []string{"n2/decode/either/*-100000-levels"}},
	})
	if err != nil || !report.Passed() {
		t.Errorf("%q failed (error %v)", failures(report), err)
	}
}
