package fuzz

import (
	"github.com/assay/assay/fuzz/internal/cases"
	"github.com/assay/assay/vectors"
)

// An inputQueue makes a case of each of the user's inputs for each operation. It loads an input only when its turn comes.
type inputQueue struct {
	files []vectors.Vector
	ops   []vectors.Op
}

func (q *inputQueue) left() int { return len(q.files) * len(q.ops) }

// take returns about count cases, or fewer if they are large.
func (q *inputQueue) take(count int) (taken []cases.Case, err error) {
	for len(q.files) > 0 && len(taken) < count && bytesOf(taken) < batchBytes {
		v, err := q.files[0].Load(true)
		if err != nil {
			return nil, err
		}
		q.files = q.files[1:]
		for _, op := range q.ops {
			taken = append(taken, cases.Case{Vector: v.As(op)})
		}
	}
	return taken, nil
}

func bytesOf(all []cases.Case) (size int) {
	for i := range all {
		size += len(all[i].Bytes)
	}
	return size
}

// loadSmallest loads up to count of the smallest inputs, as far as a few megabytes go.
func loadSmallest(inputs []vectors.Vector, count int) (loaded []vectors.Vector, err error) {
	room := 8 << 20
	for _, v := range smallest(inputs, count) {
		if room < 0 {
			break
		}
		room -= v.Size()
		if v, err = v.Load(false); err != nil {
			return nil, err
		}
		loaded = append(loaded, v)
	}
	return loaded, nil
}
