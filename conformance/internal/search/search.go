// Package search looks for new causes of failure among cases that a fuzzer makes.
// It uses the runner and the definition of a cause that a run does.
package search

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/assay/assay/conformance/internal/advice"
	"github.com/assay/assay/conformance/internal/cause"
	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/conformance/internal/runner"
	"github.com/assay/assay/conformance/internal/shrink"
	"github.com/assay/assay/conformance/internal/suite"
	"github.com/assay/assay/conformance/internal/transport"
	"github.com/assay/assay/vectors"
)

// ShrinkSteps is the budget for one failure. With much less, large inputs stay large.
const ShrinkSteps = 8000

// Counts has the fields of conformance.SearchCounts, which describes them.
type Counts struct {
	Passed, Failed, Known, Skipped, LeftOut int
	Inputs, Unconfirmed, Findings           int
}

// A Finding is a failure with a new cause.
type Finding struct {
	Title  string
	Result judge.Result
	// Sequence, for a failure that needs earlier requests, holds cases whose last fails.
	Sequence []vectors.Vector
}

// A Batch is cases for the runner.
type Batch struct {
	runner.Batch
	// Propose, if set, offers smaller forms of a case to try.
	Propose func(index int, try func(vectors.Vector) bool)
}

// A failure is a case of a batch that has failed once.
type failure struct {
	*judge.Result
	batch *Batch
	index int
}

// A Search is for one goroutine.
type Search struct {
	*Triage
	Counts
	Copy   *runner.Copy
	Runner *runner.Runner
	// conformance.SearchOptions describes these.
	Time, Patience time.Duration
	Repeats        bool
	OnFinding      func(Finding) error

	batchSize int
	waiting   []failure
	// looks counts, by kind, the searches for a sequence of requests.
	looks map[judge.Kind]int
	// sample holds the first results, and later ones that came with a log, for advice.
	sample      []judge.Result
	sampleBytes int
}

// Start learns what the known failures mean, from the cases that they may list. It
// returns hints on how the implementation is called.
func (s *Search) Start(ctx context.Context, listable []vectors.Vector) (hints []string, err error) {
	began := time.Now()
	s.Limits = s.Copy.Judge.Limits
	cases := s.Copy.Cases(listable)
	probed := suite.Probe(ctx, s.Copy, cases, s.Triage.Known)
	hints = slices.Concat(advice.OnOffer(&s.Copy.Offer), advice.OnCommands(ctx, s.Copy, probed))
	s.looks = map[judge.Kind]int{}
	s.Runner.MayHang = func(v *vectors.Vector) bool { return v.ID != "" && s.Triage.Known.Covers(v, judge.Hang) }
	// A listed case that is not run comes back as a finding, so they get time even in a short run.
	s.Runner.Until = began.Add(max(s.Time/2, 30*time.Second))
	err = s.Learn(ctx, s.Runner, s.Copy, cases)
	s.Runner.Until = time.Time{}
	if s.Time > 0 {
		s.Runner.Until = time.Now().Add(max(s.Time-time.Since(began), s.Time/2))
	}
	return hints, err
}

// BatchSize returns how many cases a batch should have next, or 0 once the time has run out.
// It starts small, so that a hang is understood before much time has gone on others like it.
func (s *Search) BatchSize() int {
	const largest = 512 // for an adapter. Beyond it, a round takes memory and gains no speed.
	if s.Runner.IsLate() {
		return 0
	}
	s.batchSize = min(max(2*s.batchSize, 2), max(largest/s.Copy.CaseCost/s.Copy.CaseCost, 8))
	return s.batchSize
}

// Try asks the batches side by side, and then looks into their failures in order.
// So the timing of the jobs changes nothing.
func (s *Search) Try(ctx context.Context, batches []*Batch) error {
	s.Runner.LeaveOut = s.Avoider(s.Copy)
	var round []*runner.Batch
	for _, b := range batches {
		round = append(round, &b.Batch)
	}
	err := s.Runner.Sample(ctx, round)
	if s.Copy.Streams && err == nil {
		short := shortReadsOf(round)
		err = s.Runner.Sample(ctx, []*runner.Batch{&short.Batch})
		batches = append(slices.Clip(batches), short)
	}
	for _, b := range batches {
		for i := range b.Results {
			s.count(failure{&b.Results[i], b, i})
		}
	}
	// Causes are told apart by the cases that pass, so cheap failures wait for some of those.
	isCostly := func(f failure) bool { return s.Copy.CostOf(f.Result) > 1 }
	canWait := s.Passed+s.Failed < passesKept && s.sampleBytes < mostKeptBytes && !s.Repeats && !slices.ContainsFunc(s.waiting, isCostly)
	if err != nil || canWait {
		return err
	}
	return s.settle(ctx)
}

// shortReadsOf returns some of the cases that have passed, to be read again in pieces.
func shortReadsOf(round []*runner.Batch) *Batch {
	const oneIn = 8
	sizes := []int{1, 2, 3, 5, 7, 64}
	short, passed := &Batch{}, 0
	for _, r := range runner.Results(round) {
		if r.Status != judge.Pass || !transport.CanBeReadInPieces(r.Vector) {
			continue
		}
		passed++
		if passed%oneIn == 0 {
			v := r.Vector.InReadsOf(sizes[len(short.Cases)%len(sizes)])
			v.Origin = 0 // the user's input has been counted
			short.Cases = append(short.Cases, v)
		}
	}
	return short
}

func (s *Search) count(f failure) {
	const sampled = 2000
	if f.Status != "" && len(s.sample) < sampled && s.sampleBytes < mostKeptBytes &&
		(len(s.sample) < sampled/2 || f.Outcome == transport.Rejected && advice.IsSuspicious(f.Result)) {
		s.sample = append(s.sample, detach(*f.Result))
		s.sampleBytes += bytesOf(f.Vector)
	}
	switch {
	case f.Status == "" && s.Runner.IsLate() && !s.Runner.LeaveOut(&f.batch.Cases[f.index]):
		return // the time ran out before its turn, so it is no case of this run
	case f.Status == "":
		s.LeftOut++
	case f.Status == judge.Skip:
		s.Skipped++
	case f.Status == judge.Pass:
		s.Passed++
		s.Keep(*f.Result)
	case s.IsKnown(f.Result):
		s.Counts.Known++
	default:
		s.Failed++
		s.Keep(*f.Result)
		s.waiting = append(s.waiting, f)
	}
	if f.batch.Cases[f.index].Origin == vectors.FromInputs {
		s.Inputs++
	}
}

// End looks into the last failures, ends the copies, and returns advice on the results.
func (s *Search) End(ctx context.Context) (hints []string, err error) {
	err = s.settle(ctx)
	hints = slices.Concat(advice.OnStatuses(s.sample), advice.OnResults(&s.Copy.Offer, s.sample))
	if !s.Copy.MeasuresMemory && s.Copy.StartCost+s.Copy.CaseCost > 1 {
		hints = append(hints, "Memory was not measured, as this system does not tell.")
	}
	if complaint := s.Runner.Finish(); complaint != "" {
		hints = append(hints, complaint)
	}
	return hints, err
}

// settle looks into the failures that are waiting, smallest first.
func (s *Search) settle(ctx context.Context) error {
	waiting := s.waiting
	s.waiting = nil
	slices.SortStableFunc(waiting, func(a, b failure) int { return cmp.Compare(cause.Size(a.Vector), cause.Size(b.Vector)) })
	for _, f := range waiting {
		// Past the time, it only matters whether the run is clean.
		if s.Findings > 0 && s.isOvertime() {
			break
		}
		if !s.Repeats && s.IsReported(f.Result) {
			continue
		}
		if err := cmp.Or(ctx.Err(), s.examine(ctx, f)); err != nil {
			return err
		}
	}
	return nil
}

// isOvertime reports whether even the time for looking into the last failures has run out.
func (s *Search) isOvertime() bool {
	const grace = 3 * time.Second
	return s.Runner.IsLate() && time.Since(s.Runner.Until) > grace
}

// examine shrinks a failure, and reports it if its cause is new and it recurs on a fresh process.
func (s *Search) examine(ctx context.Context, f failure) error {
	if f.Symptom.NotAlone {
		return s.examineUnrepeatable(ctx, f)
	}
	smallest := s.shrink(ctx, f)
	if s.Triage.Known.NamesID(named(*smallest.Vector), smallest.Symptom.Kind) {
		s.Failed--
		s.Counts.Known++
		return nil
	}
	own, isReported := s.Group(&smallest)
	if isReported && !s.Repeats {
		return nil
	}
	for _, v := range slices.Compact([]*vectors.Vector{smallest.Vector, f.Vector}) {
		s.Copy.Restart()
		began := time.Now()
		// A finding is kept even if the run has been interrupted.
		again, err := s.Copy.CheckTwice(ctx, *v, max(s.Patience, s.Copy.Timeout))
		switch {
		case ctx.Err() != nil && f.Symptom.Kind != judge.Hang:
			return s.report(Finding{Title: own.TitleFor(&smallest).String(), Result: smallest})
		case err != nil:
			return err
		case again.Status == judge.Fail && again.Symptom.Kind == f.Symptom.Kind:
			s.Report(&smallest, own)
			s.Copy.FetchLog(ctx, &again)
			return s.report(Finding{Title: own.TitleFor(&again).String(), Result: again})
		case again.Status == judge.Fail && f.Symptom.Kind == judge.Hang:
			// It was slow to fail in another way.
			s.Failed--
			s.count(failure{&again, f.batch, f.index})
			return s.settle(ctx)
		case f.Symptom.Kind == judge.Hang && v == f.Vector && (f.Reply.Waited < s.Copy.Timeout || time.Since(began) > s.Copy.Timeout):
			s.Failed--
			s.Passed++ // it was only slow
			return nil
		}
	}
	return s.examineUnrepeatable(ctx, f)
}

func (s *Search) shrink(ctx context.Context, f failure) judge.Result {
	const longest = 3 * time.Second // in a run with a time limit, so that one failure does not use it up
	began := time.Now()
	k := shrink.Shrinker{Limits: s.Limits, Steps: ShrinkSteps, Best: *f.Result}
	k.Check = func(v vectors.Vector) (judge.Result, int, error) {
		if !s.Runner.Until.IsZero() && time.Since(began) > longest {
			return judge.Result{}, 0, context.DeadlineExceeded
		}
		r, cost, err := s.Copy.Try(ctx, v)
		// To shrink into a known failure that looks the same would hide this one.
		if r.Status == judge.Fail && s.IsKnown(&r) {
			r.Status = judge.Known
		}
		return r, cost, err
	}
	k.Shrink(func(try func(vectors.Vector) bool) {
		if f.batch.Propose != nil {
			f.batch.Propose(f.index, try)
		}
	})
	return k.Best
}

func (s *Search) report(f Finding) error {
	s.Findings++
	f.Result.Vector = named(*f.Result.Vector)
	f.Result.Vector.Description = "Found by fuzzing " + s.Copy.Name + ": " + string(f.Result.Outcome) + ": " + f.Result.Detail
	return s.OnFinding(f)
}

// named gives a case the id of a finding, which depends on its input alone.
func named(v vectors.Vector) *vectors.Vector {
	v.ID = v.DigestID("fuzz")
	return &v
}
