package starter

import (
	"path"
	"strings"
	"testing"
)

func TestWithFormat(t *testing.T) {
	tests := []struct{ format, formats, function string }{
		{"nbt", `{"nbt":["rewrite"]}`, "rewrite"},
		{"n2@2026", `{"n2@2026":["rewrite"]}`, "rewrite"},
		{"snbt", `{"nbt":["to-snbt"],"snbt":["to-nbt"]}`, "convert"},
		{"snbt@2025", `{"nbt":["to-snbt@2025"],"snbt@2025":["to-nbt"]}`, "convert"},
	}
	for name, l := range languages {
		source, err := templates.ReadFile(path.Join("internal/template", l.folder, l.files[0]))
		if err != nil {
			t.Fatal(err)
		}
		for _, test := range tests {
			t.Run(name+"/"+test.format, func(t *testing.T) {
				adapter := string(withFormat(source, test.format))
				formats := test.formats
				if name == "c" || name == "java" {
					formats = strings.ReplaceAll(formats, `"`, `\"`)
				}
				if strings.Count(adapter, formats) != 1 {
					t.Errorf("the adapter does not have %s once", formats)
				}
				firstLine, _, _ := strings.Cut(adapter, "\n")
				if !strings.Contains(firstLine, "Fill in "+test.function) {
					t.Errorf("the first line is %q, want it to name %s", firstLine, test.function)
				}
				if strings.Contains(adapter, "ntar") {
					t.Error("the adapter still names the template's format")
				}
			})
		}
	}
}
