package script

import (
	"fmt"
	"strings"

	"github.com/rogpeppe/go-internal/testscript"
)

// A recorder stands in for testing.T, so that no Go toolchain is needed.
type recorder struct {
	log             strings.Builder
	failed, skipped bool
}

// stopped unwinds a scenario that has failed or been skipped.
type stopped struct{}

func (t *recorder) Run(_ string, f func(testscript.T)) {
	defer func() {
		if cause := recover(); cause != nil && cause != (stopped{}) {
			panic(cause)
		}
	}()
	f(t)
}

func (t *recorder) Log(args ...any)   { fmt.Fprintln(&t.log, args...) }
func (t *recorder) Fatal(args ...any) { t.Log(args...); t.FailNow() }
func (t *recorder) FailNow()          { t.failed = true; panic(stopped{}) }
func (t *recorder) Skip(...any)       { t.skipped = true; panic(stopped{}) }
func (t *recorder) Parallel()         {}
func (t *recorder) Verbose() bool     { return false }
