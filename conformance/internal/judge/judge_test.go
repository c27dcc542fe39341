package judge

import (
	"testing"

	"github.com/assay/assay/conformance/internal/transport"
	"github.com/assay/assay/conformance/internal/wire"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/vectors"
)

const accepted = transport.Accepted

func TestVerdicts(t *testing.T) {
	const (
		table  = `{"entries":[{"key":"a","value":""}]}`
		stream = "000000016100000008789c030000000001"
		tree   = `{"name":"","type":"compound","value":[{"name":"a","type":"string","value":"\u0000"}]}`
	)
	for _, c := range []struct {
		format, op, expect, value, reply string
		status                           Status
		outcome                          transport.Outcome
	}{
		{"ntar", "decode", "valid", table, `{"value":{"entries":[{"key":"a","value":"ff"},{"value":"","key":"a"}]}}`, Pass, accepted},
		{"ntar", "decode", "valid", table, `{"value":{"entries":[]}}`, Fail, accepted},
		{"ntar", "decode", "valid", table, `{"value":[]}`, Fail, transport.Malformed},
		{"ntar", "decode", "valid", table, `{"error":"no"}`, Fail, transport.Rejected},
		{"ntar", "decode", "valid", table, `{"unsupported":""}`, Skip, transport.Unsupported},
		{"ntar", "decode", "valid", table, `{"value":` + table + `,"error":null,"crash":""}`, Pass, accepted},
		{"ntar", "decode", "valid", table, `{"value":` + table + `,"error":"both"}`, Fail, transport.Malformed},
		{"ntar", "decode", "invalid", "", `{"error":"no","value":null}`, Pass, transport.Rejected},
		{"ntar", "decode", "invalid", "", `{"error":7}`, Fail, transport.Malformed},
		{"ntar", "decode", "invalid", "", `{}`, Fail, transport.Malformed},
		{"ntar", "decode", "invalid", "", `{"crash":"boom"}`, Fail, transport.Crashed},
		{"ntar", "decode", "invalid", "", `{"value":` + table + `}`, Fail, accepted},
		{"ntar", "decode", "either", "", `{"value":{"entries":[]}}`, Pass, accepted},
		{"ntar", "decode", "either", "", `{"crash":"boom"}`, Fail, transport.Crashed},
		{"ntar", "decode", "either", table, `{"value":{"entries":[]}}`, Fail, accepted},
		{"ntar", "decode", "either", table, `{"error":"no"}`, Pass, transport.Rejected},
		{"n2", "decode", "valid", "null", `{"value":null}`, Pass, accepted},
		{"n2", "decode", "invalid", "", `{"value":null}`, Fail, accepted},
		{"n2", "decode", "valid", `{"num":"1"}`, `{"value":{"num":"1e99999999999999999999"}}`, Fail, accepted},

		{"ntar", "encode", "valid", table, `{"bytes":"` + stream + `"}`, Pass, accepted},
		{"ntar", "encode", "valid", table, `{"bytes":""}`, Fail, accepted},
		{"ntar", "encode", "valid", table, `{"bytes":"0"}`, Fail, transport.Malformed},
		{"ntar", "encode", "valid", table, `{"bytes":"000000016100000009789c03000000000100"}`, Fail, accepted}, // marked W
		{"ntar", "encode", "either", table, `{"error":"no"}`, Pass, transport.Rejected},
		{"ntar", "encode", "either", table, `{"bytes":"00"}`, Fail, accepted},
		{"ntar", "encode", "invalid", table, `{"bytes":"` + stream + `"}`, Fail, accepted},
		// ",a = (TAG_String) \x00", then "\0", then no lines: each touches an unmarked rule.
		{"norbert", "encode", "valid", tree, `{"bytes":"2c61203d20285441475f537472696e6729205c783030"}`, Pass, accepted},
		{"norbert", "encode", "valid", tree, `{"bytes":"2c61203d20285441475f537472696e6729205c30"}`, Skip, accepted},
		{"norbert", "encode", "valid", tree, `{"bytes":""}`, Fail, accepted},
		// A header of the magic line alone is open, but holds no data.
		{"oar", "encode", "valid", `{"members":[{"header":[],"data":"00"}]}`, `{"bytes":"782d4f523d6d616769630000"}`, Fail, accepted},
		{"n2@2026", "encode", "valid", "null", `{"bytes":"e3"}`, Skip, accepted},
		// Modified UTF-8 in Bedrock's place is not Unicode.
		{"nbt@bedrock", "encode", "valid", tree, `{"bytes":"0a0000080100610200c08000"}`, Fail, accepted},
		{"nbt@bedrock", "encode", "valid", tree, `{"bytes":"0a0000080100610200c080"}`, Fail, accepted},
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
		got, err := (&Judge{Settings: Settings{Doubts: new(Doubts)}}).Result(&v, r)
		if err != nil || got.Status != c.status || got.Outcome != c.outcome {
			t.Errorf("%+v: got %s, %s (%s; error %v)", c, got.Status, got.Outcome, got.Detail, err)
		}
	}
}

func TestABrokenVectorIsNotTheImplementationsFault(t *testing.T) {
	v := vectors.Vector{ID: "mine", Format: "ntar", Op: vectors.Decode, Expect: reference.Valid, Value: []byte(`{"entrys":[]}`)}
	if _, err := new(Judge).Result(&v, transport.Reply{Outcome: transport.Accepted, Payload: []byte(`{"entries":[]}`)}); err == nil {
		t.Error("the case was judged")
	}
}
