package conformance

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// How long a run that has failed may spend on finding out more.
const diagnosisTime = 10 * time.Second

const dialectSample = 80

// dialectHints tries, for each format that failed widely, whether the
// implementation passes another dialect's vectors under that format's name.
func (s *Session) dialectHints(ctx context.Context, results []Result) (hints []string) {
	ctx, cancel := context.WithTimeout(ctx, diagnosisTime)
	defer cancel()
	for _, f := range registry.All() {
		valid, failed := 0, 0
		for _, r := range results {
			if r.Vector.Format == f.Name() && r.Vector.Expect == reference.Valid {
				if valid++; r.Status == Fail {
					failed++
				}
			}
		}
		if failed < 4 || failed*10 < valid {
			continue
		}
		best, bestRate := "", float64(failed)/float64(valid)/3
		for _, sibling := range registry.Siblings(f) {
			if rate := s.failureRateAs(ctx, sibling.Name(), f.Name()); rate < bestRate {
				best, bestRate = sibling.Name(), rate
			}
		}
		if best != "" {
			hints = append(hints, fmt.Sprintf("This looks like %s, not %s: it fails %d of %d valid %s cases, but its answers fit %s. Use that name in the greeting, or with --format.",
				best, f.Name(), failed, valid, f.Name(), best))
		}
	}
	return hints
}

// unjudged points out the skips that are assay's choice, not the implementation's.
func unjudged(results []Result) []string {
	var doubtful []*Result
	for i := range results {
		if results[i].Status == Skip && results[i].Outcome == Accepted {
			doubtful = append(doubtful, &results[i])
		}
	}
	if len(doubtful) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("Readers would disagree on %d of the outputs, so those cases are skipped. The first, %s, %s",
		len(doubtful), doubtful[0].Vector.ID, doubtful[0].Detail)}
}

// failureRateAs asks a sample of a dialect's valid vectors under another name.
func (s *Session) failureRateAs(ctx context.Context, dialect, name string) float64 {
	all, err := vectors.Builtin(dialect, false)
	all = slices.DeleteFunc(all, func(v vectors.Vector) bool {
		return v.Expect != reference.Valid || !s.Offers(name, v.Op) || len(v.Value) > 4096
	})
	if err != nil || len(all) < dialectSample {
		return 1
	}
	asked, judged := make([]vectors.Vector, dialectSample), make([]vectors.Vector, dialectSample)
	for i := range judged {
		judged[i] = all[i*len(all)/dialectSample]
		asked[i] = judged[i]
		asked[i].Format = name
	}
	failed := map[int]bool{}
	if s.checkAs(ctx, asked, judged, func(i int, r Result) {
		if r.Status != Pass {
			failed[i] = true
		}
	}) != nil {
		return 1
	}
	return float64(len(failed)) / dialectSample
}

// attachStderr finds what a stream adapter logs for each rule's first wrong
// answers. Among requests sent ahead, its log cannot be told apart by case.
func (s *Session) attachStderr(ctx context.Context, report *Report) {
	st, ok := s.transport.(*stream)
	if !ok {
		return
	}
	ctx, cancel := context.WithTimeout(ctx, diagnosisTime)
	defer cancel()
	for _, group := range report.Failures() {
		for _, r := range group[:min(len(group), 2)] {
			if r.Stderr == "" && r.Outcome != TimedOut && ctx.Err() == nil {
				r.Stderr = st.logOf(ctx, r.Vector)
			}
		}
	}
}

// logOf asks one case again, and returns what the adapter logs meanwhile.
func (s *stream) logOf(ctx context.Context, v *vectors.Vector) string {
	if s.adapter != nil {
		s.adapter.process.ForgetStderr()
	}
	n, fault, err := s.exchange(ctx, []vectors.Vector{*v}, 0, func(int, reply) {})
	if n == 0 || err != nil || s.adapter == nil {
		return fault.stderr
	}
	time.Sleep(5 * time.Millisecond) // stderr is another pipe, and may lag
	return s.adapter.process.Stderr()
}
