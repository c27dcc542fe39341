package cause

import (
	"slices"

	"github.com/assay/assay/conformance/internal/feature"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
)

// adopter looks for a parent for a fragment that no trigger ties to another. Weaker
// signs will do here, but only if the fragment shows no clear fault of its own.
func (e *Evidence) adopter(f *fragment, larger []*fragment) *fragment {
	if f.symptom.NotAlone {
		return nil
	}
	isFew := e.distinctInputs(f.cases) <= 2
	var signs []func(other *fragment) bool
	if isFew {
		signs = append(signs, func(other *fragment) bool { return e.shareRareFeature(f, other) })
	}
	if !e.isTelling(f.trigger) {
		signs = append(signs, f.isSpoiltLike)
	}
	if isFew && !e.isTelling(f.trigger) {
		signs = append(signs, f.mayBeGarbledBy)
	}
	for _, sign := range signs {
		if at := slices.IndexFunc(larger, sign); at >= 0 {
			return larger[at]
		}
	}
	return nil
}

// isTelling reports whether a trigger is of a sort that faults commonly depend on.
func (e *Evidence) isTelling(t *trigger) bool {
	return t != nil && len(t.ids) == 1 && e.features[t.ids[0]].Rank <= feature.Uses
}

// shareRareFeature reports whether f has a rare feature that goes with the other's failures.
func (e *Evidence) shareRareFeature(f, other *fragment) bool {
	const rare = 0.08
	if !e.mayBeOneFault(f, other) || f.blamesReader() != other.blamesReader() {
		return false
	}
	return slices.ContainsFunc(f.common, func(id int) bool {
		matched := e.having[id]
		var passes uint
		for _, l := range other.lanes {
			passes += overlap(matched, l.passed)
		}
		failures := overlap(matched, other.cases)
		isBorneOut := e.features[id].Rank <= feature.Uses || e.distinctInputs(other.cases) >= 2
		isRare := share(matched, f.lanes) < rare && share(matched, other.lanes) < rare
		return most(failures, other.count) && failures >= passes && isBorneOut && isRare
	})
}

// blamesReader reports whether the fragment shows a fault on the reading side.
func (f *fragment) blamesReader() bool {
	return slices.ContainsFunc(f.lanes, func(l *lane) bool { return !l.Op.Writes() })
}

// isSpoiltLike reports whether two fragments are wrong values from the same
// operations, with the same part or the same change.
func (f *fragment) isSpoiltLike(other *fragment) bool {
	a, b := f.symptom, other.symptom
	areVague := a.Kind == WrongValue && b.Kind == WrongValue && a.isVague() && b.isVague()
	areAlike := a.Subject == b.Subject || a.Change == b.Change
	return areVague && areAlike && f.blamesReader() == other.blamesReader() && f.sharesLaneWith(other)
}

// mayBeGarbledBy reports whether f is bad output beside other output that cannot be read at all.
func (f *fragment) mayBeGarbledBy(other *fragment) bool {
	rule := registry.Rule(other.symptom.Rule)
	isUnreadable := other.symptom.Kind == BadOutput && rule != nil && rule.Verdict == reference.Invalid
	return isUnreadable && alike(f.symptom.Kind, BadOutput) && !f.blamesReader() && f.sharesLaneWith(other)
}
