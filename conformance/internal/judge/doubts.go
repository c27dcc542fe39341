package judge

import (
	"crypto/sha256"
	"sync"

	"github.com/assay/assay/reference"
)

// A doubt is an output on which readers would disagree, and the value that it stands for.
type doubt struct {
	output [sha256.Size]byte
	id     string
	format reference.Format
	value  reference.Value
	// written is the output itself. Only a skipped case has it.
	written []byte
	detail  string // what the reference finds wrong with it
}

// Doubts remembers, for each such output, up to two unequal values that gave it.
// It is safe for concurrent use.
type Doubts struct {
	mu       sync.Mutex
	byOutput map[doubtKey][]*doubt
}

type doubtKey struct {
	format string
	output [sha256.Size]byte
}

// mostDoubts bounds the memory of a long fuzzing run.
const mostDoubts = 1 << 13

func (d *doubt) key() doubtKey { return doubtKey{d.format.Name(), d.output} }

func (d *doubt) isUnlike(other *doubt) bool { return d.format.Diff(d.value, other.value) != nil }

func (all *Doubts) add(d *doubt) {
	all.mu.Lock()
	defer all.mu.Unlock()
	if all.byOutput == nil || len(all.byOutput) >= mostDoubts {
		all.byOutput = map[doubtKey][]*doubt{}
	}
	earlier := all.byOutput[d.key()]
	if len(earlier) == 0 || len(earlier) == 1 && d.isUnlike(earlier[0]) {
		all.byOutput[d.key()] = append(earlier, d)
	}
}

// Settle fails a skipped case if an unequal value gave the same output, since
// the same bytes cannot stand for both.
func (all *Doubts) Settle(r *Result) {
	if r.Status != Skip || r.doubt == nil {
		return
	}
	all.mu.Lock()
	defer all.mu.Unlock()
	for _, other := range all.byOutput[r.doubt.key()] {
		if r.doubt.isUnlike(other) {
			r.Status, r.Twin = Fail, other.id
			r.Detail = "another value gave the same output, and " + r.doubt.detail
			return
		}
	}
}
