package conformance_test

import (
	"bytes"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/reference/nbt"
	"github.com/assay/assay/vectors"
)

// threeFaults is an NBT rewriter that panics on a negative count, refuses empty
// names in a compound, and holds longs as doubles.
func threeFaults(data []byte) ([]byte, error) {
	root, err := nbt.Java.Decode(data, nil)
	if err != nil && strings.Contains(err.Error(), "nbt.array-count") {
		panic("makeslice: len out of range")
	}
	if err == nil {
		err = spoil(&root)
	}
	if err != nil {
		return nil, err
	}
	return nbt.Java.Encode(root, nil)
}

func spoil(tag *nbt.Tag) error {
	if tag.Type == nbt.Long {
		rounded := nbt.OfInt(nbt.Long, int64(min(float64(tag.Int()), math.Nextafter(1<<63, 0))))
		rounded.Name = tag.Name
		*tag = rounded
	}
	for i := range tag.Tags {
		if tag.Type == nbt.Compound && tag.Tags[i].Name == "" {
			return errors.New("a member has no name")
		}
		if err := spoil(&tag.Tags[i]); err != nil {
			return err
		}
	}
	return nil
}

func titles(report *conformance.Report) (all []string) {
	for _, c := range report.Causes {
		all = append(all, string(c.Kind)+": "+c.Title)
	}
	return all
}

func TestEachFaultIsOneCause(t *testing.T) {
	report := runCodec(t, "nbt", conformance.Codec{Rewrite: threeFaults}, conformance.RunOptions{Jobs: 1})
	want := []string{
		"crash: Invalid input crashes the program: an array's count must not be negative",
		"wrong-value: A long that a double cannot hold comes back rounded",
		"refuses-valid: An empty name is refused",
	}
	if !slices.Equal(titles(report), want) {
		t.Errorf("the causes are %#v", titles(report))
	}
	seen := map[*conformance.Result]bool{}
	total := 0
	for _, c := range report.Causes {
		total += len(c.Cases)
		for _, r := range c.Cases {
			seen[r] = true
		}
	}
	if failed := report.Count(conformance.Fail); total != failed || len(seen) != failed {
		t.Errorf("%d cases failed, and the causes hold %d, of which %d differ", failed, total, len(seen))
	}
	again := runCodec(t, "nbt", conformance.Codec{Rewrite: threeFaults}, conformance.RunOptions{Jobs: 3})
	if !reflect.DeepEqual(titles(again), titles(report)) {
		t.Errorf("with three jobs the causes are %q", titles(again))
	}
}

func TestManyHangsAreGivenUpOn(t *testing.T) {
	skipIfShort(t)
	slow(t)
	t.Parallel()
	release := make(chan struct{})
	defer close(release)
	codec := conformance.Codec{Check: func(data []byte) error {
		if len(data)%2 == 0 {
			<-release
		}
		return ours["nbt"].Check(data)
	}}
	impl := conformance.Implementation{Codecs: map[string]conformance.Codec{"nbt": codec}, Timeout: time.Second}
	report, err := conformance.Run(t.Context(), impl, conformance.RunOptions{Jobs: 2})
	if err != nil || report.NotRun == 0 || report.Passed() || report.Causes[0].Kind != conformance.Hang {
		t.Fatalf("%d cases were not run, and the causes are %q (error %v)", report.NotRun, titles(report), err)
	}
	for _, r := range report.Results {
		if r.Status == conformance.Fail && len(r.Vector.Bytes)%2 != 0 {
			t.Errorf("%s is blamed", r.Vector.ID)
		}
	}
}

func TestASlowCaseIsNotTakenForAHang(t *testing.T) {
	slow(t)
	t.Parallel()
	release := make(chan struct{})
	defer close(release)
	codec := conformance.Codec{Decode: func(data []byte) (any, error) {
		if bytes.Equal(data, []byte("1\x41")) {
			<-release
		}
		if bytes.HasSuffix(data, []byte("7\x42")) {
			time.Sleep(400 * time.Millisecond)
		}
		return ours["n2"].Decode(data)
	}}
	impl := conformance.Implementation{Codecs: map[string]conformance.Codec{"n2": codec}, Timeout: 3 * time.Second}
	report, err := conformance.Run(t.Context(), impl, conformance.RunOptions{Selection: numbered(t, 30), Jobs: 1})
	if got := failures(report); err != nil || !slices.Equal(got, []string{"1 timeout"}) || report.NotRun > 0 {
		t.Errorf("%q failed, and %d were not run (error %v)", got, report.NotRun, err)
	}
}

func TestCheckIsAskedOnlyAlone(t *testing.T) {
	codec := conformance.Codec{Rewrite: ours["oar"].Rewrite, Check: func([]byte) error { panic("asked") }}
	report := runCodec(t, "oar", codec, conformance.RunOptions{})
	isNotRewrite := func(r conformance.Result) bool { return r.Vector.Op != vectors.Rewrite }
	if !report.Passed() || slices.ContainsFunc(report.Results, isNotRewrite) {
		t.Errorf("the causes are %q", titles(report))
	}
}
