package fuzz_test

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/fuzz"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

var ours = conformance.Reference(nil)

func findings(t *testing.T, impl conformance.Implementation, opts fuzz.Options) (found []conformance.Result) {
	t.Helper()
	opts.OnFinding = func(r conformance.Result) { found = append(found, r) }
	stats, err := fuzz.Run(t.Context(), impl, opts)
	if err != nil || stats.Findings != len(found) || opts.Time == 0 && opts.Shards == 0 && stats.Cases != opts.Cases {
		t.Fatalf("%+v (error %v)", stats, err)
	}
	return found
}

func ids(found []conformance.Result) (ids []string) {
	for _, r := range found {
		ids = append(ids, r.Vector.ID)
	}
	return ids
}

func python(t *testing.T, script string) conformance.Implementation {
	if _, err := exec.LookPath("python3"); err != nil && os.Getenv("CI") == "" {
		t.Skip("python3 is not installed")
	}
	return conformance.Implementation{Adapter: []string{"python3", "-B", script}, Timeout: time.Minute}
}

func TestCorrectImplementationsGetNoFinding(t *testing.T) {
	skipIfShort(t)
	slow(t)
	// Where the reference reads open input, this one refuses it.
	strict := map[string]conformance.Codec{}
	for _, f := range registry.All() {
		strict[f.Name()] = conformance.Codec{Encode: ours[f.Name()].Encode, Decode: func(data []byte) (any, error) {
			if r := reference.Examine(f, data, nil); r.Verdict == reference.Valid {
				return r.Value, nil
			}
			return nil, errors.New("not valid")
		}}
	}
	opts := fuzz.Options{Cases: 20_000, Seed: 1, Jobs: 2}
	if testing.Short() {
		opts.Cases /= 5
	}
	if found := findings(t, conformance.Implementation{Codecs: strict, Timeout: time.Minute}, opts); found != nil {
		t.Errorf("strict: %q", ids(found))
	}
	if found := findings(t, python(t, "../conformance/adapters/python/adapter.py"), opts); found != nil {
		t.Errorf("Python: %q", ids(found))
	}
}

func TestPlantedFaultsAreFoundAndShrunk(t *testing.T) {
	skipIfShort(t)
	slow(t)
	impl := python(t, "testdata/planted.py")
	report, err := conformance.Run(t.Context(), impl, conformance.RunOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if report.Count(conformance.Fail) > 0 {
		t.Fatalf("the built-in vectors already catch a fault: %s", report.Failures()[0][0].Vector.ID)
	}
	for _, format := range []string{"ntar", "oar", "nar", "n2", "nbt", "norbert", "snbt", "region"} {
		cases, small := 15_000, 200
		if format == "region" {
			cases, small = 4000, 6*4096 // its fault needs three chunks
		}
		found := findings(t, impl, fuzz.Options{Formats: []string{format}, Cases: cases, Seed: 1, Jobs: 2})
		if len(found) != 1 || len(found[0].Vector.Bytes) >= small {
			t.Errorf("%s: the findings are %q", format, ids(found))
		}
	}
}

// faulty has three faults: a panic, a missing check, and a lossy encoder.
func faulty() conformance.Implementation {
	return conformance.Implementation{Timeout: time.Minute, Codecs: map[string]conformance.Codec{"oar": {
		Decode: func(data []byte) (any, error) {
			value, err := ours["oar"].Decode(data)
			if err == nil && bytes.Contains(data, []byte("€")) {
				panic("a euro")
			}
			if err != nil && strings.Contains(err.Error(), "oar.size-decimal") {
				return map[string][]int{"members": {}}, nil
			}
			return value, err
		},
		Encode: func(value json.RawMessage) ([]byte, error) {
			return ours["oar"].Encode(bytes.ReplaceAll(value, []byte("ÅÄÖ"), []byte("AAO")))
		},
	}}}
}

func TestFindingsAreGroupedSavedAndRepeatable(t *testing.T) {
	opts := fuzz.Options{Cases: 10_000, Seed: 3, Jobs: 1, Out: t.TempDir()}
	found := findings(t, faulty(), opts)
	var kinds []string
	for _, r := range found {
		kinds = append(kinds, fmt.Sprint(r.Vector.Op, " ", r.Vector.Expect, " ", r.Outcome))
		if len(r.Vector.Bytes) > 16 || len(r.Vector.Value) > 80 {
			t.Errorf("%q and %s are not shrunk", r.Vector.Bytes, r.Vector.Value)
		}
	}
	slices.Sort(kinds)
	if !slices.Equal(slices.Compact(kinds), []string{"decode invalid accepted", "decode valid crashed", "encode valid accepted"}) ||
		len(found) > 4 {
		t.Errorf("the findings are %q", ids(found))
	}

	opts.Jobs = 3
	if again := findings(t, faulty(), opts); !slices.Equal(ids(again), ids(found)) {
		t.Errorf("one job found %q, and three found %q", ids(found), ids(again))
	}
	report, err := conformance.Run(t.Context(), faulty(), conformance.RunOptions{Selection: vectors.Selection{Dir: opts.Out}})
	if err != nil || report.Count(conformance.Fail) != len(found) || len(report.Results) != len(found) {
		t.Fatalf("the replay gave %+v (error %v)", report, err)
	}

	// Once the findings are listed, they are known.
	list := filepath.Join(t.TempDir(), "known")
	if err = opts.Known.Update(list, report); err == nil {
		opts.Known, err = conformance.ReadKnownFailures(list)
	}
	if err != nil {
		t.Fatal(err)
	}
	if again := findings(t, faulty(), opts); again != nil {
		t.Errorf("with known failures, the findings are %q, and the first is %s", ids(again), again[0].Explain())
	}
}

func TestAHangAtTheEndOfTheTimeIsSettled(t *testing.T) {
	slow(t)
	release := make(chan struct{})
	defer close(release)
	began := time.Now()
	impl := conformance.Implementation{Timeout: time.Second, Codecs: map[string]conformance.Codec{"oar": {Check: func(data []byte) error {
		if time.Since(began) > 400*time.Millisecond {
			<-release
		}
		return ours["oar"].Check(data)
	}}}}
	// The time runs out before the first time-out does.
	found := findings(t, impl, fuzz.Options{Time: 700 * time.Millisecond})
	if len(found) == 0 || found[0].Kind() != conformance.Hang {
		t.Errorf("the findings are %q", ids(found))
	}
}

func TestADeadProgramIsNeverKnown(t *testing.T) {
	impl := conformance.Implementation{Codecs: map[string]conformance.Codec{"oar": {Check: func([]byte) error { panic("dead") }}}}
	for _, entry := range []string{"oar/check/valid/empty-file", "*"} {
		if findings(t, impl, fuzz.Options{Cases: 200, Seed: 1, Known: conformance.NewKnownFailures(entry)}) == nil {
			t.Errorf("with %s listed, there is no finding", entry)
		}
	}
}

func TestARunThatShowsNextToNothingIsNotClean(t *testing.T) {
	impl := conformance.Implementation{Codecs: map[string]conformance.Codec{"oar": {Check: func(data []byte) error {
		if len(data) > 4 {
			panic("too long")
		}
		return ours["oar"].Check(data)
	}}}}
	stats, err := fuzz.Run(t.Context(), impl, fuzz.Options{Cases: 2000, Seed: 1, Known: conformance.NewKnownFailures("*")})
	if err == nil || !strings.Contains(err.Error(), "too few") || stats.Findings > 0 {
		t.Errorf("%+v (error %v)", stats, err)
	}
}

func TestGeneratedVectorsAreTheSameEverywhere(t *testing.T) {
	sum := sha256.New()
	for _, format := range registry.Names() {
		all, err := fuzz.Generate(format, 1, 500)
		counts := map[reference.Verdict]int{}
		for _, v := range all {
			counts[v.Expect]++
			_, _ = fmt.Fprintf(sum, "%s %s %x %s\n", v.ID, v.Rule, v.Bytes, v.Value)
		}
		damaged := counts[reference.Invalid]
		if format == "region" {
			damaged += counts[reference.Either] // no file is invalid for its readers
		}
		if err != nil || len(all) != 500 || counts[reference.Valid] < 100 || damaged < 50 {
			t.Errorf("%s: the verdicts are %v (error %v)", format, counts, err)
		}
	}
	// CI also runs this as 32-bit code. A change to a generator or a rule changes it.
	if got := fmt.Sprintf("%.8x", sum.Sum(nil)); got != "1d25b2938fe66db1" {
		t.Errorf("the vectors' digest is %s; if you changed a generator or a rule, put that in this test", got)
	}
}

func TestASlowCaseIsNoFinding(t *testing.T) {
	impl := conformance.Implementation{Timeout: 20 * time.Millisecond, Codecs: map[string]conformance.Codec{"oar": {
		Check: func(data []byte) error {
			time.Sleep(60 * time.Millisecond)
			return ours["oar"].Check(data)
		},
	}}}
	if found := findings(t, impl, fuzz.Options{Cases: 4, Seed: 1, Patience: time.Minute}); found != nil {
		t.Errorf("the findings are %q", ids(found))
	}
}

func TestAKnownCauseDoesNotHideANewOne(t *testing.T) {
	slow(t)
	if testing.Short() {
		t.Skip("this is slow under -race")
	}
	refusing := func(alsoByLength bool) conformance.Implementation {
		return conformance.Implementation{Codecs: map[string]conformance.Codec{"nbt": {Check: func(data []byte) error {
			if alsoByLength && len(data) > 300 && len(data)%7 == 3 {
				return errors.New("the checksum is wrong")
			}
			if len(data) > 32768 {
				return errors.New("the text is too long")
			}
			return ours["nbt"].Check(data)
		}}}}
	}
	list := filepath.Join(t.TempDir(), "known")
	opts := fuzz.Options{Cases: 5000, Seed: 1}
	report, err := conformance.Run(t.Context(), refusing(false), conformance.RunOptions{})
	if err == nil {
		err = opts.Known.Update(list, report)
	}
	if err == nil {
		opts.Known, err = conformance.ReadKnownFailures(list)
	}
	if err != nil {
		t.Fatal(err)
	}
	if found := findings(t, refusing(false), opts); found != nil {
		t.Errorf("the known cause comes back as %q", ids(found))
	}
	if found := findings(t, refusing(true), opts); len(found) != 1 || !strings.Contains(found[0].Detail, "checksum") {
		t.Errorf("the findings are %q", ids(found))
	}
}

// slow skips a test that takes long, except in CI or on request.
func slow(t *testing.T) {
	t.Helper()
	if os.Getenv("CI")+os.Getenv("ASSAY_TEST_SLOW") == "" {
		t.Skip("this is slow; set ASSAY_TEST_SLOW=1")
	}
}

// skipIfShort is for a test that would take minutes under -race.
func skipIfShort(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("this runs many thousands of cases")
	}
}
