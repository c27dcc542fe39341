package conformance

import (
	"context"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/assay/assay/conformance/internal/cause"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/reference/userio"
	"github.com/assay/assay/vectors"
)

// greetingHints points out what a greeting offers that assay does not know.
func (s *Session) greetingHints() (hints []string) {
	names := registry.Names()
	for _, name := range slices.Sorted(maps.Keys(s.greeting.Formats)) {
		if !slices.Contains(names, name) {
			hints = append(hints, fmt.Sprintf("The greeting offers %q, which is no format%s.", name, userio.Suggest(name, names)))
		}
		for _, op := range s.greeting.Formats[name] {
			if !slices.Contains(operations, vectors.Op(op)) {
				hints = append(hints,
					fmt.Sprintf("The greeting offers %q for %s, which is not check, rewrite, decode or encode.", op, name))
			}
		}
	}
	command := strings.Join(slices.Concat(s.impl.Checker, s.impl.Rewriter, s.impl.Decoder, s.impl.Encoder), " ")
	for _, guess := range []string{"{input}", "{output}", "{infile}", "{outfile}", "{file}", "{path}", "{IN}", "{OUT}"} {
		if strings.Contains(command, guess) {
			hints = append(hints, "The command has "+guess+", which is passed on as it is. Only {in} and {out} stand for files.")
			break
		}
	}
	if numbers := s.greeting.Numbers; numbers != "" && numbers != "double" {
		hints = append(hints, fmt.Sprintf(`The greeting has "numbers":%q, and assay knows only "double".`, numbers))
	}
	return hints
}

// dialectHints tries, for each format that failed widely, whether the
// implementation passes another dialect's vectors under that format's name.
func (s *Session) dialectHints(ctx context.Context, results []Result) (hints []string) {
	for _, f := range registry.All() {
		valid, failed := 0, 0
		for _, r := range results {
			if r.Vector.Format != f.Name() || r.Vector.Expect != reference.Valid {
				continue
			}
			valid++
			if r.Status == Fail && r.Outcome != TimedOut {
				failed++
			}
		}
		if failed < 4 || failed*10 < valid {
			continue
		}
		if best := s.betterDialect(ctx, f, float64(failed)/float64(valid)/3); best != "" {
			hints = append(hints,
				fmt.Sprintf("This looks like %s, not %s: it fails %d of %d valid %[2]s cases, but its answers fit %[1]s. %[5]s",
					best, f.Name(), failed, valid, dialectAdvice))
		}
	}
	return hints
}

const dialectAdvice = "Use that name in the greeting, or with --format."

// betterDialect returns the sibling of a format that fails least, if that is less than a given rate.
func (s *Session) betterDialect(ctx context.Context, f reference.Format, rate float64) (best string) {
	for _, sibling := range registry.Siblings(f) {
		if siblingRate := s.failureRateAs(ctx, sibling.Name(), f.Name(), rate); siblingRate < rate {
			best, rate = sibling.Name(), siblingRate
		}
	}
	return best
}

// failureRateAs asks a sample of a dialect's valid vectors under another name.
// It stops early once the rate is sure to reach a given one.
func (s *Session) failureRateAs(ctx context.Context, dialect, name string, enough float64) float64 {
	const sampleSize = 80
	all, err := vectors.Builtin(dialect, false)
	all = slices.DeleteFunc(all, func(v vectors.Vector) bool { return v.Expect != reference.Valid || len(v.Value) > 4096 })
	sample := spread(derive(all, func(string) []vectors.Op { return s.Ops(name) }), sampleSize)
	if err != nil || len(sample) < sampleSize {
		return 1
	}
	failed := 0.0
	for judged := range slices.Chunk(sample, 4) {
		asked := slices.Clone(judged)
		for i := range asked {
			asked[i].Format = name
		}
		err := s.checkAll(ctx, asked, judged, s.hastyLimit, func(_ int, r Result) {
			if r.Status != Pass {
				failed++
			}
		})
		if err != nil || failed/sampleSize >= enough {
			return 1
		}
	}
	return failed / sampleSize
}

// spread returns up to count of the cases, evenly spaced.
func spread(cases []vectors.Vector, count int) (sample []vectors.Vector) {
	count = min(count, len(cases))
	for i := range count {
		sample = append(sample, cases[i*len(cases)/count])
	}
	return sample
}

// resultHints points out what the counts of a run would hide.
func (s *Session) resultHints(report *Report) (hints []string) {
	var doubtful, traced []*Result
	answered := false
	for i := range report.Results {
		r := &report.Results[i]
		answered = answered || r.Outcome != TimedOut
		if r.Status == Skip && r.Outcome == Accepted {
			doubtful = append(doubtful, r)
		}
		if r.Outcome == Rejected && r.reply != nil && hasStackTrace(r.reply.Stderr) {
			traced = append(traced, r)
		}
	}
	if !answered && len(report.Results) > 0 && s.impl.Adapter != nil {
		hints = append(hints, "No case was answered in time. Does the adapter read a line at a time, and flush after each reply?")
	}
	if len(doubtful) > 0 {
		hints = append(hints, fmt.Sprintf("Readers would disagree on %d of the outputs, so those cases are skipped. The first, %s, %s",
			len(doubtful), doubtful[0].Vector.ID, doubtful[0].Detail))
	}
	if len(traced) > 0 {
		hints = append(hints, stackTraceHint(traced))
	}
	return hints
}

var stackTrace = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?m)^Traceback \(most recent call last\)|^Exception in thread |^\s+at \S.*[(:].*\d\)?\r?$`)
})

func hasStackTrace(log string) bool { return log != "" && stackTrace().MatchString(log) }

// stackTraceHint names the exceptions, so that the user can tell a library's own from the rest.
func stackTraceHint(traced []*Result) string {
	const mostNamed = 4
	var named, seen []string
	for _, r := range traced {
		headline := strings.TrimPrefix(cause.Headline(r.reply.Stderr), `Exception in thread "main" `)
		exception, _, _ := strings.Cut(headline, ":")
		if !slices.Contains(seen, exception) && len(seen) < mostNamed {
			seen = append(seen, exception)
			named = append(named, fmt.Sprintf("%s (%s)", abridged([]byte(exception)), r.Vector.ID))
		}
	}
	return fmt.Sprintf("%s a stack trace, and may be a crash: "+
		"an uncaught exception exits with the status that counts as a rejection. Seen: %s.",
		counted(len(traced), "rejection came with", "rejections came with"), strings.Join(named, ", "))
}
