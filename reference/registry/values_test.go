package registry_test

import (
	"cmp"
	"strings"
	"testing"

	"github.com/assay/assay/reference/internal/codectest"
	"github.com/assay/assay/reference/registry"
)

// tag spells a tree whose one member, "a", has these fields.
func tag(fields string) string {
	return `{"name":"","type":"compound","value":[{"name":"a",` + fields + `}]}`
}

func TestValuesAreComparedByMeaning(t *testing.T) {
	const file, other = `{"type":"file","path":"61","data":""`,
		`{"type":"other","magic":"0000000000000000","flags":"0","data1":"","data2":""}`
	items := func(items string) string { return `{"items":[` + items + `]}` }
	for _, c := range []struct{ format, want, got, path string }{
		{"ntar", `{"entries":[{"key":"a","value":"0A"},{"key":"b","value":""}]}`,
			`{"entries":[{"key":"b","value":"00"},{"key":"a","value":"0a"},{"key":"b","value":""}]}`, ""},
		{"ntar", `{"entries":[{"key":"a","value":"00"}]}`, `{"entries":[{"key":"a","value":"00"},{"key":"a","value":""}]}`,
			`$.entries["a"].value`},
		{"ntar", `{"entries":[]}`, `{"entries":[{"key":"","value":""}]}`, `$.entries[""]`},
		{"oar", `{"members":[{"header":[["a","1"],["b","2"]],"data":""}]}`,
			`{"members":[{"header":[["x-OR","magic"],["b","2"],["size",0],["a","1"]],"data":""}]}`, ""},
		{"oar", `{"members":[{"header":[],"data":""}]}`, `{"members":[{"header":[["x-OR","other"]],"data":""}]}`,
			`$.members[0].header["x-OR"]`},
		{"oar", `{"members":[{"header":[["a","1"]],"data":""}]}`, `{"members":[{"header":[["a","1"],["a","1"]],"data":""}]}`,
			`$.members[0].header["a"]`},
		{"oar", `{"members":[{"header":[["a","1"]],"data":""}]}`, `{"members":[{"header":[["a","2"]],"data":""}]}`,
			`$.members[0].header["a"]`},
		{"oar", `{"members":[{"header":[],"data":""}]}`, `{"members":[{"header":[],"data":"00"}]}`, `$.members[0].data`},
		{"oar", `{"members":[{"header":[],"data":""}]}`, `{"members":[]}`, `$.members.length`},
		{"nar", items(file + `}`), items(file + `,"executable":false}`), ""},
		{"nar", items(file + `}`), items(file + `,"executable":true}`), "$.items[0].executable"},
		{"nar", items(file + `}`), items(file + `,"path_compressed":true}`), "$.items[0].path_compressed"},
		{"nar", items(file + `}`), items(other), "$.items[0].type"},
		{"nar", items(other), items(strings.Replace(other, `"0"`, `18446744073709551615`, 1)), "$.items[0].flags"},
		{"nar", items(other), items(strings.Replace(other, `"data2":""`, `"data2":"00"`, 1)), "$.items[0].data2"},
		{"nar", items(`{"type":"init","version":1}`), items(`{"type":"init","version":"2"}`), "$.items[0].version"},
		{"n2", `[{"num":"1000"},{"num":"0"},{"num":"10e9223372036854775807"}]`,
			`[{"num":1.0e3},{"num":"-0e99"},{"num":"1e9223372036854775808"}]`, ""},
		{"n2", `{"num":"9007199254740993"}`, `{"num":9007199254740992}`, "$"},
		{"n2", `{"map":[[{"map":[[true,null],[false,null]]},"x"],["b","y"]]}`,
			`{"map":[["b","y"],[{"map":[[false,null],[true,null]]},"x"]]}`, ""},
		{"n2", `{"map":[["a",["x"]]]}`, `{"map":[["a",[{"bin":"78"}]]]}`, "$.a[0]"},
		{"n2", `{"map":[[{"num":"1"},null]]}`, `{"map":[["1",null]]}`, "$[key 1]"},
		{"n2", `{"ref":"1"}`, `{"ref":2}`, "$"},
		{"nbt", tag(`"type":"float","value":"0.1"`), tag(`"type":"float","value":0.10000000149011612`), ""},
		{"nbt", tag(`"type":"double","value":"0.1"`), tag(`"type":"double","value":"0.10000000149011612"`), "$.a"},
		{"nbt", tag(`"type":"float","value":"0"`), tag(`"type":"float","value":"-0"`), "$.a"},
		{"nbt", tag(`"type":"long","value":"9007199254740993"`), tag(`"type":"long","value":9007199254740993`), ""},
		{"nbt", tag(`"type":"long","value":"1"`), tag(`"type":"int","value":"1"`), "$.a"},
		{"nbt", tag(`"type":"int_array","value":["1","2"]`), tag(`"type":"int_array","value":["1","3"]`), "$.a[1]"},
		{"nbt", tag(`"type":"string","value":"\ud800"`), tag(`"type":"string","value":"\ufffd"`), "$.a"},
		{"nbt", tag(`"type":"list","of":"end","value":[]`), tag(`"type":"list","of":"int","value":[]`), ""},
		{"norbert", tag(`"type":"list","of":"end","value":[]`), tag(`"type":"list","of":"int","value":[]`), "$.a.of"},
		{"norbert", `{"name":"a","type":"compound","value":[]}`, `{"name":"b","type":"compound","value":[]}`, "$ (its name)"},
	} {
		f := codectest.Must(registry.Lookup(c.format))
		d := f.Diff(codectest.Must(f.ParseValue([]byte(c.want), nil)), codectest.Must(f.ParseValue([]byte(c.got), nil)))
		if d == nil && c.path != "" || d != nil && d.Path != c.path {
			t.Errorf("%s against %s: the difference is %v; want %s", c.want, c.got, d, cmp.Or(c.path, "none"))
		}
	}
}
