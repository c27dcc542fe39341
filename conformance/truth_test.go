package conformance_test

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/vectors"
)

// A fault spoils a rewrite of the inputs that meet its condition.
type fault struct {
	when  func(data []byte, err error) bool
	spoil func(data, output []byte) ([]byte, error)
}

func randomFault(random *rand.Rand) fault {
	size, b := 1<<random.IntN(12), []byte{0, '\n', '=', 0x80, 0xff, 'A'}[random.IntN(6)]
	conditions := []func([]byte, error) bool{
		func(data []byte, _ error) bool { return len(data) >= size },
		func(data []byte, _ error) bool { return len(data) >= size && len(data) < 2*size },
		func(data []byte, _ error) bool { return bytes.Count(data, []byte{b}) == 1 },
		func(data []byte, err error) bool { return err != nil && len(data)%3 == 0 },
		func(_ []byte, err error) bool { return err != nil && len(err.Error())%5 == size%5 },
	}
	effects := []func(data, output []byte) ([]byte, error){
		func([]byte, []byte) ([]byte, error) { panic("out of range") },
		func([]byte, []byte) ([]byte, error) { return nil, errors.New("no") },
		func(data, _ []byte) ([]byte, error) { return data, nil },
		func(_, output []byte) ([]byte, error) { return output[:len(output)/2], nil },
		func(_, output []byte) ([]byte, error) { return bytes.ReplaceAll(output, []byte("a"), []byte("b")), nil },
	}
	return fault{conditions[random.IntN(len(conditions))], effects[random.IntN(len(effects))]}
}

func TestCausesAreTrueOfAnyMixOfFaults(t *testing.T) {
	skipIfShort(t)
	slow(t)
	t.Parallel()
	formats, causes := []string{"ntar", "oar", "nar", "n2", "nbt", "norbert"}, 0
	for seed := range uint64(24) {
		random, format := rand.New(rand.NewPCG(seed, 0)), formats[seed%6]
		var faults []fault
		for range 1 + random.IntN(4) {
			faults = append(faults, randomFault(random))
		}
		rewrite := func(data []byte) ([]byte, error) {
			output, err := ours[format].Rewrite(data)
			if at := slices.IndexFunc(faults, func(f fault) bool { return f.when(data, err) }); at >= 0 {
				return faults[at].spoil(data, output)
			}
			return output, err
		}
		report := runCodec(t, format, conformance.Codec{Rewrite: rewrite}, conformance.RunOptions{})
		if err := report.Verify(); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
		causes += len(report.Causes)
	}
	if causes < 50 {
		t.Errorf("only %d causes were checked", causes)
	}
}

func TestAListedCaseMayNotChangeItsKind(t *testing.T) {
	path, opts := filepath.Join(t.TempDir(), "known"), conformance.RunOptions{Selection: vectors.Selection{Run: []string{"oar.magic"}}}
	failing := func(how func() ([]byte, error)) conformance.Codec {
		return conformance.Codec{Rewrite: func(data []byte) ([]byte, error) {
			if bytes.Contains(data, []byte("x-OR")) {
				return how()
			}
			return ours["oar"].Rewrite(data)
		}}
	}
	refuser := failing(func() ([]byte, error) { return nil, os.ErrInvalid })
	report := runCodec(t, "oar", refuser, opts)
	heading := "# refuses-valid: " + report.Causes[0].Title + "\n"
	opts.Listing = true
	err := opts.Known.Update(path, runCodec(t, "oar", refuser, opts))
	if text, _ := os.ReadFile(path); err != nil || !strings.HasPrefix(string(text), heading) {
		t.Fatalf("the list is %q (error %v)", text, err)
	}
	opts.Known, _ = conformance.ReadKnownFailures(path)
	opts.Listing = false
	if !runCodec(t, "oar", refuser, opts).Passed() {
		t.Error("the listed refusals fail the run")
	}
	if runCodec(t, "oar", failing(func() ([]byte, error) { return []byte("junk"), nil }), opts).Passed() {
		t.Error("bad output passes for a listed refusal")
	}
}
