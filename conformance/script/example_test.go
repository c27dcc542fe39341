package script_test

import (
	"context"
	"os"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/conformance/script"
)

func ExampleRun() {
	impl := conformance.Implementation{Codecs: conformance.Reference(nil)}
	_, _ = script.Run(context.Background(), impl, script.Options{Files: []string{"scenarios/nar.txtar"}, Log: os.Stdout})
	// Output: PASS scenarios/nar.txtar
}
