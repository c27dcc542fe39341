package conformance

import (
	"testing"

	"github.com/assay/assay/conformance/internal/transport"
	"github.com/assay/assay/conformance/internal/wire"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/vectors"
)

func TestVerdicts(t *testing.T) {
	const (
		table  = `{"entries":[{"key":"a","value":""}]}`
		stream = "000000016100000008789c030000000001"
		tree   = `{"name":"","type":"compound","value":[{"name":"a","type":"string","value":"\u0000"}]}`
	)
	for _, c := range []struct {
		format, op, expect, value, reply string
		status                           Status
		outcome                          Outcome
	}{
		{"ntar", "decode", "valid", table, `{"value":{"entries":[{"key":"a","value":"ff"},{"value":"","key":"a"}]}}`, Pass, Accepted},
		{"ntar", "decode", "valid", table, `{"value":{"entries":[]}}`, Fail, Accepted},
		{"ntar", "decode", "valid", table, `{"value":[]}`, Fail, Malformed},
		{"ntar", "decode", "valid", table, `{"error":"no"}`, Fail, Rejected},
		{"ntar", "decode", "valid", table, `{"unsupported":""}`, Skip, Unsupported},
		{"ntar", "decode", "valid", table, `{"value":` + table + `,"error":null,"crash":""}`, Pass, Accepted},
		{"ntar", "decode", "valid", table, `{"value":` + table + `,"error":"both"}`, Fail, Malformed},
		{"ntar", "decode", "invalid", "", `{"error":"no","value":null}`, Pass, Rejected},
		{"ntar", "decode", "invalid", "", `{"error":7}`, Fail, Malformed},
		{"ntar", "decode", "invalid", "", `{}`, Fail, Malformed},
		{"ntar", "decode", "invalid", "", `{"crash":"boom"}`, Fail, Crashed},
		{"ntar", "decode", "invalid", "", `{"value":` + table + `}`, Fail, Accepted},
		{"ntar", "decode", "either", "", `{"value":{"entries":[]}}`, Pass, Accepted},
		{"ntar", "decode", "either", "", `{"crash":"boom"}`, Fail, Crashed},
		{"ntar", "decode", "either", table, `{"value":{"entries":[]}}`, Fail, Accepted},
		{"ntar", "decode", "either", table, `{"error":"no"}`, Pass, Rejected},
		{"n2", "decode", "valid", "null", `{"value":null}`, Pass, Accepted},
		{"n2", "decode", "invalid", "", `{"value":null}`, Fail, Accepted},
		{"n2", "decode", "valid", `{"num":"1"}`, `{"value":{"num":"1e99999999999999999999"}}`, Fail, Accepted},

		{"ntar", "encode", "valid", table, `{"bytes":"` + stream + `"}`, Pass, Accepted},
		{"ntar", "encode", "valid", table, `{"bytes":""}`, Fail, Accepted},
		{"ntar", "encode", "valid", table, `{"bytes":"0"}`, Fail, Malformed},
		{"ntar", "encode", "valid", table, `{"bytes":"000000016100000009789c03000000000100"}`, Fail, Accepted}, // marked W
		{"ntar", "encode", "either", table, `{"error":"no"}`, Pass, Rejected},
		{"ntar", "encode", "either", table, `{"bytes":"00"}`, Fail, Accepted},
		{"ntar", "encode", "invalid", table, `{"bytes":"` + stream + `"}`, Fail, Accepted},
		// ",a = (TAG_String) \x00", then "\0", then no lines: each touches an unmarked rule.
		{"norbert", "encode", "valid", tree, `{"bytes":"2c61203d20285441475f537472696e6729205c783030"}`, Pass, Accepted},
		{"norbert", "encode", "valid", tree, `{"bytes":"2c61203d20285441475f537472696e6729205c30"}`, Skip, Accepted},
		{"norbert", "encode", "valid", tree, `{"bytes":""}`, Fail, Accepted},
		// A header of the magic line alone is open, but holds no data.
		{"oar", "encode", "valid", `{"members":[{"header":[],"data":"00"}]}`, `{"bytes":"782d4f523d6d616769630000"}`, Fail, Accepted},
		{"n2@2026", "encode", "valid", "null", `{"bytes":"e3"}`, Skip, Accepted},
		// Modified UTF-8 in Bedrock's place is not Unicode.
		{"nbt@bedrock", "encode", "valid", tree, `{"bytes":"0a0000080100610200c08000"}`, Fail, Accepted},
		{"nbt@bedrock", "encode", "valid", tree, `{"bytes":"0a0000080100610200c080"}`, Fail, Accepted},
	} {
		v := vectors.Vector{Format: c.format, Op: vectors.Op(c.op), Expect: reference.Verdict(c.expect)}
		if c.value != "" {
			v.Value = []byte(c.value)
		}
		var m wire.Message
		if err := new(wire.Parser).Parse([]byte(c.reply), &m); err != nil {
			t.Fatal(err)
		}
		r, err := transport.Interpret(&m, v.Op)
		if err != nil {
			r = transport.Reply{Outcome: transport.Malformed}
		}
		got, err := (&judge{doubts: new(doubts)}).judge(&v, r, nil)
		if err != nil || got.Status != c.status || got.Outcome != c.outcome {
			t.Errorf("%+v: got %s, %s (%s; error %v)", c, got.Status, got.Outcome, got.Detail, err)
		}
	}
}

func TestABrokenVectorIsNotTheImplementationsFault(t *testing.T) {
	v := vectors.Vector{ID: "mine", Format: "ntar", Op: vectors.Decode, Expect: reference.Valid, Value: []byte(`{"entrys":[]}`)}
	if _, err := new(judge).judge(&v, transport.Reply{Outcome: transport.Accepted, Payload: []byte(`{"entries":[]}`)}, nil); err == nil {
		t.Error("the case was judged")
	}
}
