// Package slab hands out the nodes of a decoded tree in runs, since most lists
// are small, and lets a tree that is soon dropped reuse the memory of the last.
package slab

import "sync"

// A Slab is room for nodes. The zero Slab is empty, and ready to use.
type Slab[T any] struct {
	free []T
	// borrowed, if set, is the block that free started as, and taken counts all that was asked for.
	borrowed *[]T
	taken    int
}

// Take returns n zero nodes. If there is no room, it first makes room for ahead nodes.
func (s *Slab[T]) Take(n, ahead int) []T {
	s.taken += n
	if n > len(s.free) {
		if n > ahead/4 {
			return make([]T, n)
		}
		s.free = make([]T, ahead)
	}
	nodes := s.free[:n:n]
	s.free = s.free[n:]
	return nodes
}

// A Pool lends blocks of nodes. It is safe for concurrent use.
type Pool[T any] struct{ blocks sync.Pool }

// largestLent bounds the nodes of one block.
const largestLent = 1 << 15

// Lend gives an empty slab a block. Nothing that is taken from it may be used after Reclaim.
func (p *Pool[T]) Lend(s *Slab[T]) {
	block, ok := p.blocks.Get().(*[]T)
	if !ok {
		block = new([]T)
	}
	*s = Slab[T]{free: *block, borrowed: block}
}

// Reclaim takes a block back, and grows it if it proved too small.
func (p *Pool[T]) Reclaim(s *Slab[T]) {
	block := s.borrowed
	if s.taken > len(*block) && len(*block) < largestLent {
		*block = make([]T, min(2*s.taken, largestLent))
	} else {
		clear((*block)[:min(s.taken, len(*block))])
	}
	p.blocks.Put(block)
	*s = Slab[T]{}
}
