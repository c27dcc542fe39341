package registry_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/assay/assay/corpus"
	"github.com/assay/assay/reference/registry"
)

// The steps are those of "Adding a format" in docs/maintainers/architecture.md.
func TestNoFormatLacksAPart(t *testing.T) {
	for _, name := range registry.Names() {
		x := registry.Family(name)
		for _, part := range []struct{ what, path, text string }{
			{"a test of its vectors", "reference/" + x + "/vectors_test.go", "codectest.Vectors("},
			{"a generator", "fuzz/internal/generate/" + x + ".go", "generators["},
			{"a native fuzz target", "fuzz/native_test.go", corpus.DecodeTarget(name) + "("},
			{"a dictionary", "corpus/dictionaries/" + x + ".dict", "="},
			{"a scenario", "conformance/script/scenarios/" + x + ".txtar", "decode " + x},
			{"a page", "docs/formats/" + x + ".md", "## Rules"},
			{"a link to its page", "README.md", "docs/formats/" + x + ".md"},
			{"its name in the protocol", "docs/protocol.md", "`" + name + "`"},
			{"a Python implementation", "conformance/adapters/python/adapter.py", x},
			{"a test of its limits", "reference/registry/limits_test.go", `"` + x + "/"},
			{"mutation testing", ".ci/mutation", x},
		} {
			content, _ := os.ReadFile(filepath.Join("..", "..", part.path))
			if !strings.Contains(string(content), part.text) {
				t.Errorf("%s lacks %s: %s should have %q", name, part.what, part.path, part.text)
			}
		}
	}
}
