// Package choice is where generators get their decisions: from a seed, from a
// coverage fuzzer's bytes, or from a tape that is being shrunk.
//
// Zero is always the simplest choice, so that shrinking and an exhausted
// source both lead to small inputs.
package choice

import (
	"math/bits"
	"math/rand/v2"

	headers "github.com/AdaLogics/go-fuzz-headers"
	gofuzz "github.com/google/gofuzz"
)

// A Source gives raw choices.
type Source interface {
	// Below returns a number from 0 up to, but not including, n.
	Below(n int) int
	// Word returns any 64 bits.
	Word() uint64
	// Rarely is true about once in n times, for a choice that is too costly to make often.
	Rarely(n int) bool
}

// Seeded is a Source that depends on its seed alone, on every machine.
type Seeded struct {
	state  pcg
	random gofuzz.Continue
}

// pcg is reseeded for each case, which gofuzz's default source is too slow for.
type pcg struct{ rand.PCG }

func (p *pcg) Int63() int64 { return int64(p.Uint64() >> 1) }
func (p *pcg) Seed(n int64) { p.PCG.Seed(uint64(n), 0) }

// NewSeeded returns a source that is ready for Seed.
func NewSeeded() *Seeded {
	s := new(Seeded)
	// Going through reflection for each choice would cost more than the case.
	gofuzz.New().NilChance(0).RandSource(&s.state).Funcs(func(_ *int, c gofuzz.Continue) { s.random = c }).Fuzz(new(int))
	return s
}

// Seed starts the sequence of one case of one run.
func (s *Seeded) Seed(run, index uint64) { s.state.PCG.Seed(Mix(run), Mix(index)) }

// Word implements Source.
func (s *Seeded) Word() uint64 { return s.random.Uint64() }

// Below implements Source.
func (s *Seeded) Below(n int) int {
	high, _ := bits.Mul64(s.Word(), uint64(n))
	return int(high)
}

// Rarely implements Source.
func (s *Seeded) Rarely(n int) bool { return s.Below(n) == 0 }

// Mix scrambles a number, as SplitMix64 does.
func Mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

type steered struct{ consumer *headers.ConsumeFuzzer }

// Steered returns a Source that spends a fuzzer's bytes, as few as each choice
// needs, so that a small change to them is a small change to the result.
func Steered(data []byte) Source { return steered{headers.NewConsumer(data)} }

// take reads byte by byte: GetInt has only eight bits, and the wider getters
// spend a byte on choosing their byte order.
func (s steered) take(count int) (n uint64) {
	for i := range count {
		b, _ := s.consumer.GetByte() // zero once the bytes run out
		n |= uint64(b) << (8 * i)
	}
	return n
}

// Rarely is never true, since a coverage fuzzer would learn to make it common.
func (steered) Rarely(int) bool { return false }

func (s steered) Word() uint64 { return s.take(8) }

func (s steered) Below(n int) int { return int(s.take((bits.Len(uint(n-1))+7)/8) % uint64(n)) }
