package registry_test

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
)

var update = flag.Bool("update", false, "rewrite the tables of rules in docs/formats")

func TestDocsListTheRules(t *testing.T) {
	all, _ := registry.Rules("")
	for _, f := range registry.All() {
		if strings.Contains(f.Name(), "@") {
			continue
		}
		table := "| Rule | Verdict | Section | Requirement |\n|---|---|---|---|\n"
		for _, r := range all {
			if strings.HasPrefix(r.Name, f.Name()+".") {
				table += fmt.Sprintf("| `%s`%s | %s | %s | %s |\n", r.Name, dialectsOf(f, r), r.Label(), r.Section,
					strings.ReplaceAll(r.Summary, `\`, `\\`))
			}
		}
		path := "../../docs/formats/" + f.Name() + ".md"
		page, err := os.ReadFile(path)
		prose, listed, _ := strings.Cut(strings.ReplaceAll(string(page), "\r\n", "\n"), "## Rules")
		listed = strings.TrimLeft(listed, "\n")
		if err == nil && *update {
			err = os.WriteFile(path, []byte(prose+"## Rules\n\n"+table), 0o666)
		} else if listed != table {
			t.Errorf("%s is out of date; run: go test ./reference/registry -update", path)
		}
		if err != nil {
			t.Error(err)
		}
	}
}

// dialectsOf names the dialects that have a rule, unless all do.
func dialectsOf(base reference.Format, rule *reference.Rule) string {
	family, having := append([]reference.Format{base}, registry.Siblings(base)...), []string{}
	for _, f := range family {
		for _, r := range f.Rules() {
			if r == rule {
				having = append(having, f.Name())
			}
		}
	}
	if len(having) == len(family) {
		return ""
	}
	return " (" + strings.Join(having, ", ") + " only)"
}
