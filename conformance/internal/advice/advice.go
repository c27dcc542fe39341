// Package advice gives hints: the wrong dialect, a missing flag. It reads results
// and changes none. Where it can ask the program in place of guessing, it does.
package advice

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/conformance/internal/known"
	"github.com/assay/assay/conformance/internal/message"
	"github.com/assay/assay/conformance/internal/transport"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/reference/userio"
	"github.com/assay/assay/vectors"
)

// OnOffer points out what a greeting or a command has that assay does not know.
func OnOffer(offer *transport.Offer) (hints []string) {
	names := registry.Names()
	for _, name := range slices.Sorted(maps.Keys(offer.Formats)) {
		if !slices.Contains(names, name) {
			hints = append(hints, fmt.Sprintf("The greeting offers %q, which is no format%s.", name, userio.Suggest(name, names)))
		}
		for _, op := range offer.Formats[name] {
			isAsked := slices.Contains(offer.Ops(name), vectors.Op(op)) || vectors.Op(op) == vectors.Check
			if !isAsked {
				hints = append(hints, fmt.Sprintf("The greeting offers %q for %s, which is not check, rewrite, decode or encode, "+
					"nor \"to-\" and another format with the same values.", op, name))
			}
		}
	}
	words := strings.Join(slices.Concat(slices.Collect(maps.Values(offer.Commands))...), " ")
	for guess := range strings.FieldsSeq("{input} {output} {infile} {outfile} {file} {path} {IN} {OUT} {folder} {archive}") {
		if strings.Contains(words, guess) {
			hints = append(hints, "The command has "+guess+", which is passed on as it is. "+
				"Only {in} and {out} stand for files, and {inout}, {dir} and {files}.")
			break
		}
	}
	if offer.Numbers != "" && offer.Numbers != "double" {
		hints = append(hints, fmt.Sprintf(`The greeting has "numbers":%q, and assay knows only "double".`, offer.Numbers))
	}
	return hints
}

// OnResults points out what the counts of a run would hide.
func OnResults(offer *transport.Offer, results []judge.Result) (hints []string) {
	var doubtful, traced, leaking []*judge.Result
	answered := false
	for i := range results {
		r := &results[i]
		answered = answered || r.Outcome != transport.TimedOut
		if r.Status == judge.Skip && r.Outcome == transport.Accepted {
			doubtful = append(doubtful, r)
		}
		switch {
		case r.Outcome != transport.Rejected || !IsSuspicious(r):
		case message.HasLeakReport(saidIn(r)):
			leaking = append(leaking, r)
		default:
			traced = append(traced, r)
		}
	}
	if !answered && len(results) > 1 && offer.StartCost > 0 {
		hints = append(hints, "No case was answered in time. Does the adapter read a line at a time, and flush after each reply?")
	}
	if len(doubtful) > 0 {
		hints = append(hints, fmt.Sprintf("Readers would disagree on %d of the outputs, so those cases are skipped. The first, %s, %s",
			len(doubtful), doubtful[0].Vector.ID, doubtful[0].Detail))
	}
	if len(traced) > 0 {
		hints = append(hints, stackTraceHint(traced))
	}
	if len(leaking) > 0 {
		hints = append(hints, fmt.Sprintf("%s a report of leaked memory, and may be no rejection: a leak checker exits with a failure. "+
			"The first is %s.", message.Counted(len(leaking), "rejection came with", "rejections came with"), leaking[0].Vector.ID))
	}
	return hints
}

// IsSuspicious reports whether a rejection came with a sign of something worse.
func IsSuspicious(r *judge.Result) bool {
	hasLog := r.Reply.Stderr != "" || r.Reply.Stdout != "" || strings.Contains(r.Detail, "\n")
	return hasLog && (message.HasStackTrace(saidIn(r)) || message.HasLeakReport(saidIn(r)))
}

// saidIn returns all that the program said with a rejection.
func saidIn(r *judge.Result) string { return r.Reply.Stdout + "\n" + r.Reply.Stderr + "\n" + r.Detail }

// stackTraceHint names the exceptions, so that the user can tell a library's own from the rest.
func stackTraceHint(traced []*judge.Result) string {
	const mostNamed = 4
	var named, seen []string
	for _, r := range traced {
		headline := strings.TrimPrefix(message.Headline(saidIn(r)), `Exception in thread "main" `)
		exception, _, _ := strings.Cut(headline, ":")
		if strings.Contains(saidIn(r), "panicked at") {
			exception = "panic"
		}
		if !slices.Contains(seen, exception) && len(seen) < mostNamed {
			seen = append(seen, exception)
			named = append(named, fmt.Sprintf("%s (%s)", message.Abridged(exception), r.Vector.ID))
		}
	}
	return fmt.Sprintf("%s a stack trace, and may be a crash: "+
		"a panic or an uncaught exception can exit with a status that counts as a rejection. Seen: %s.",
		message.Counted(len(traced), "rejection came with", "rejections came with"), strings.Join(named, ", "))
}

// OnKnown says which listed cases fail in another kind than their entry has, and which
// do worse than refuse under an entry that has no kind.
func OnKnown(list *known.List, results []judge.Result) (hints []string) {
	var changed, unrecorded []*judge.Result
	for i := range results {
		r := &results[i]
		isWorse := slices.Index(judge.Kinds, r.Symptom.Kind) < slices.Index(judge.Kinds, judge.RefusesValid)
		switch {
		case r.Status == judge.Fail && list.Lists(r.Vector):
			changed = append(changed, r)
		case r.Status == judge.Known && isWorse && !slices.Contains(list.Kinds(r.Vector), r.Symptom.Kind):
			if slices.Contains(list.Kinds(r.Vector), "") {
				unrecorded = append(unrecorded, r)
			}
		}
	}
	if len(changed) > 0 {
		first := changed[0]
		hints = append(hints, fmt.Sprintf("%s in another way than the known failures say. The first, %s, is listed as %s, and is now %s.",
			message.Counted(len(changed), "case fails", "cases fail"), first.Vector.ID, list.Kinds(first.Vector)[0], first.Symptom.Kind))
	}
	if len(unrecorded) > 0 {
		worst := slices.MinFunc(unrecorded, func(a, b *judge.Result) int {
			return slices.Index(judge.Kinds, a.Symptom.Kind) - slices.Index(judge.Kinds, b.Symptom.Kind)
		})
		hints = append(hints, fmt.Sprintf("%s worse than refuse, under entries that allow any kind of failure. "+
			"The worst is %s: %s. --update-known-failures records the kind of each id.",
			message.Counted(len(unrecorded), "known failure does", "known failures do"), worst.Vector.ID, worst.Symptom.Kind))
	}
	return hints
}
