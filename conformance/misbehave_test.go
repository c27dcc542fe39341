package conformance_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/assay/assay/conformance"
)

// Only a behaviour that hangs waits for the time-out, so the others get plenty.
func timeoutFor(outcome string) time.Duration {
	if strings.HasSuffix(outcome, "timeout") {
		return 700 * time.Millisecond
	}
	return 30 * time.Second
}

func TestAFaultCostsOnlyTheGuiltyCase(t *testing.T) {
	selection := numbered(t, caseCount)
	for behaviour, outcome := range map[string]string{
		"crash": "crashed", "close-stdout": "crashed", "exit-after": "crashed", "child-and-crash": "crashed", "undefined": "crashed",
		"hang": "timeout", "no-reply": "timeout", "child-and-hang": "timeout", "endless-blank-lines": "timeout",
		"garbage": "malformed", "garbage-after": "malformed", "wrong-id": "malformed", "endless-line": "malformed",
		"wrong-value": "accepted", "flood-stderr": "", "child": "",
	} {
		for _, mode := range []string{"stream", "buffered"} {
			t.Run(behaviour+"/"+mode, func(t *testing.T) {
				t.Parallel()
				children := t.TempDir()
				impl := conformance.Implementation{Adapter: actor(mode, behaviour, children), Timeout: timeoutFor(outcome)}
				report, err := conformance.Run(t.Context(), impl, conformance.RunOptions{Selection: selection, Jobs: 2})
				if err != nil {
					t.Fatal(err)
				}
				var want []string
				if outcome != "" {
					want = []string{"137 " + outcome}
				}
				if got := failures(report); !slices.Equal(got, want) || len(report.Results) != caseCount {
					t.Errorf("of %d cases, %q failed; want %q", len(report.Results), got, want)
				}
				log := map[string]string{"crash": "last words", "wrong-value": "thinking hard"}[behaviour]
				if !strings.Contains(report.Results[guilty].Stderr, log) {
					t.Errorf("stderr is %q; want %q", report.Results[guilty].Stderr, log)
				}
				expectGone(t, children)
			})
		}
	}
}

// expectGone checks the processes whose ids are the names in a folder.
func expectGone(t *testing.T, dir string) {
	entries, _ := os.ReadDir(dir)
	if runtime.GOOS != "linux" {
		return
	}
	for _, entry := range entries {
		for wait := time.Millisecond; ; wait *= 2 {
			stat, err := os.ReadFile(filepath.Join("/proc", entry.Name(), "stat"))
			if err != nil || strings.Contains(string(stat), ") Z ") {
				break
			}
			time.Sleep(wait)
			if wait > 5*time.Second {
				t.Fatalf("process %s was left behind", entry.Name())
			}
		}
	}
}

func TestAFaultThatDoesNotRecurIsStillReported(t *testing.T) {
	impl := conformance.Implementation{Adapter: actor("stream", "crash-once", filepath.Join(t.TempDir(), "done"))}
	report, err := conformance.Run(t.Context(), impl, conformance.RunOptions{Selection: numbered(t, caseCount), Jobs: 1})
	if got := failures(report); err != nil || !slices.Equal(got, []string{"137 crashed"}) {
		t.Errorf("%q failed (error %v)", got, err)
	}
}

func TestAnAdapterThatNeverAnswersTimesOutWithAHint(t *testing.T) {
	for _, behaviour := range []string{"never-read", "never-flush"} {
		impl := conformance.Implementation{Adapter: actor("stream", behaviour), Timeout: 100 * time.Millisecond}
		report, err := conformance.Run(t.Context(), impl, conformance.RunOptions{Selection: numbered(t, 3), Jobs: 1})
		if got := failures(report); err != nil || !slices.Equal(got, []string{"0 timeout", "1 timeout", "2 timeout"}) {
			t.Fatalf("%s: %q failed (error %v)", behaviour, got, err)
		}
		if len(report.Hints) != 1 || !strings.Contains(report.Hints[0], "flush") {
			t.Errorf("%s: the hints are %q", behaviour, report.Hints)
		}
	}
}

func TestAMissingGreetingIsExplained(t *testing.T) {
	for behaviour, want := range map[string]string{"sleep": "did not greet within", "bad-greeting": `not a greeting: "hello"`} {
		impl := conformance.Implementation{Adapter: actor("stream", behaviour)}
		if behaviour == "sleep" {
			impl.StartTimeout = 200 * time.Millisecond
		}
		_, err := impl.Start(t.Context())
		for _, part := range []string{want, "flush", "--decoder"} {
			if err == nil || !strings.Contains(err.Error(), part) {
				t.Errorf("%s: the error %v lacks %q", behaviour, err, part)
			}
		}
	}
}

func TestStartingIsNotChargedToACase(t *testing.T) {
	skipIfShort(t)
	slow(t)
	for name, impl := range map[string]conformance.Implementation{
		"stream":     {Adapter: actor("stream", "start-slowly")},
		"one-shot":   {Format: "n2", Decoder: actor("one-shot", "start-slowly")},
		"with files": {Format: "n2", Checker: actor("one-shot", "start-slowly", "{in}")},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			impl.Timeout = time.Second
			report, err := conformance.Run(t.Context(), impl, conformance.RunOptions{Selection: numbered(t, 2), Jobs: 1})
			if err != nil || failures(report) != nil {
				t.Errorf("%q failed (error %v)", failures(report), err)
			}
		})
	}
}

func TestOneShotFaults(t *testing.T) {
	for behaviour, want := range map[string]string{
		"crash": "3 crashed", "hang": "3 timeout", "garbage": "3 malformed", "no-reply": "3 malformed", "endless-line": "3 malformed",
		"child-and-crash": "3 crashed", "child": "", "flood-stderr": "",
	} {
		t.Run(behaviour, func(t *testing.T) {
			t.Parallel()
			children := t.TempDir()
			impl := conformance.Implementation{Format: "n2", Decoder: actor("one-shot", behaviour, children), Timeout: 2 * timeoutFor(want)}
			report, err := conformance.Run(t.Context(), impl, conformance.RunOptions{Selection: numbered(t, 5)})
			if got := strings.Join(failures(report), ","); err != nil || got != want {
				t.Errorf("%q failed; want %q (error %v)", got, want, err)
			}
			expectGone(t, children)
		})
	}
}

func TestMemoryIsCapped(t *testing.T) {
	slow(t)
	if runtime.GOOS != "linux" || testing.Short() {
		t.Skip("memory is measured on Linux, and the race detector multiplies it")
	}
	for want, impls := range map[string][]conformance.Implementation{
		"137 crashed": {{Adapter: actor("stream", "hog")}, {Adapter: actor("buffered", "hog")}},
		"3 crashed":   {{Format: "n2", Decoder: actor("one-shot", "hog")}},
		// What a trivial case takes is not charged, and neither is a heap that grows from case to case.
		"": {{Adapter: actor("stream", "start-large")}, {Adapter: actor("stream", "grow")}},
	} {
		for _, impl := range impls {
			impl.MaxMemory = 64 << 20
			count := map[bool]int{true: 5, false: caseCount}[impl.Adapter == nil]
			report, err := conformance.Run(t.Context(), impl, conformance.RunOptions{Selection: numbered(t, count)})
			if got := strings.Join(failures(report), ","); err != nil || got != want {
				t.Fatalf("%q: %q failed; want %q (error %v)", impl.Adapter, got, want, err)
			}
			if want != "" && !strings.Contains(report.Causes[0].Title, "too much memory") {
				t.Errorf("the title is %q", report.Causes[0].Title)
			}
		}
	}
}

func TestAnEndlessFileIsCutShort(t *testing.T) {
	impl := conformance.Implementation{Format: "n2", Checker: actor("one-shot", "fill-disk", "{out}"), Timeout: time.Minute}
	report, err := conformance.Run(t.Context(), impl, conformance.RunOptions{Selection: numbered(t, 4)})
	if err != nil || report.Count(conformance.Fail) != 1 || !strings.Contains(report.Results[3].Detail, "passes the limit") {
		t.Errorf("%q failed (error %v)", failures(report), err)
	}
}

func TestCancellingKeepsTheResultsAndLeavesNoProcess(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	children := t.TempDir()
	go func() {
		for entries, _ := os.ReadDir(children); len(entries) == 0 && ctx.Err() == nil; entries, _ = os.ReadDir(children) {
			time.Sleep(10 * time.Millisecond)
		}
		cancel()
	}()
	impl := conformance.Implementation{Adapter: actor("stream", "child-and-hang", children), Timeout: time.Minute}
	report, err := conformance.Run(ctx, impl, conformance.RunOptions{Selection: numbered(t, caseCount), Jobs: 1})
	if !errors.Is(err, context.Canceled) || len(report.Results) != guilty || report.NotRun != caseCount-guilty || failures(report) != nil {
		t.Errorf("%d results, of which %q failed (error %v)", len(report.Results), failures(report), err)
	}
	expectGone(t, children)
}
