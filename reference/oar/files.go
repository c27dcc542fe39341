package oar

import (
	"cmp"
	"strings"

	"github.com/assay/assay/reference"
)

func files(v reference.Value, _ *reference.Options) (all []reference.File) {
	for _, m := range v.(archive) {
		header := Header{Fields: m.fields}
		name, _ := header.Get("filename")
		oldName, _ := header.Get("file") // as in the specification's sample
		mode, _ := header.Get("posix-file-mode")
		f := reference.File{Name: cmp.Or(name, oldName), Data: m.data, IsFolder: strings.HasPrefix(mode, "d")}
		for _, field := range m.fields {
			f.Aliases = append(f.Aliases, field.Value)
		}
		all = append(all, f)
	}
	return all
}

func pack(files []reference.File) ([]byte, error) {
	var members archive
	for _, f := range files {
		members = append(members, member{fields: []Field{{"filename", f.Name}}, data: f.Data})
	}
	return encode(members, false, nil)
}
