package transport

import (
	"slices"

	"github.com/assay/assay/conformance/internal/wire"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// Operations returns every operation that a format has, in the order in which a run asks them.
func Operations(format string) []vectors.Op {
	ops := []vectors.Op{vectors.Decode, vectors.Encode, vectors.Rewrite}
	for _, target := range registry.Targets(format) {
		ops = append(ops, vectors.To(target))
	}
	ops = append(ops, vectors.Check)
	if f, err := registry.Lookup(format); err == nil && reference.TraitsOf(f).Archiving != nil {
		ops = append(ops, vectors.Extract, vectors.Create)
	}
	return ops
}

// An Offer is what an implementation may be asked, and what asking costs.
type Offer struct {
	wire.Greeting
	// Commands holds the words of each operation that is given as a command.
	Commands map[vectors.Op][]string
	// StandsFor maps each other dialect that a command may well read too to the one that it was given for.
	StandsFor map[string]string
	// CaseCost is the cost of one case, in requests to a program that is already running.
	CaseCost int
	// StartCost is what a case that ends the program adds to that.
	StartCost int
	// StartsEachCase says that a case's time and log include those of a start.
	StartsEachCase bool
	// MeasuresMemory says that a limit on memory has an effect.
	MeasuresMemory bool
}

// These costs are round figures, and not measured, so that a run with a budget is repeatable.
const (
	commandCost = 12
	restartCost = 150
)

// Has reports whether the implementation may be asked this.
func (o *Offer) Has(format string, op vectors.Op) bool {
	return slices.Contains(o.Formats[format], string(op))
}

// Ops returns the operations to test in a format. These are the ones on offer. Check is
// left out beside another that reads, which shows all that it does, unless it is a command of its own.
func (o *Offer) Ops(format string) (ops []vectors.Op) {
	for _, op := range Operations(format) {
		isRedundant := op == vectors.Check && o.Commands[op] == nil && slices.ContainsFunc(ops, vectors.Op.Reads)
		if o.Has(format, op) && !isRedundant && (!op.IsArchivers() || o.Commands[op] != nil) {
			ops = append(ops, op)
		}
	}
	return ops
}

// CommandOps returns, in order, the operations that are given as commands.
func (o *Offer) CommandOps() (ops []vectors.Op) {
	for _, format := range o.Names() {
		ops = append(ops, o.Ops(format)...)
	}
	return slices.DeleteFunc(ops, func(op vectors.Op) bool { return o.Commands[op] == nil })
}

// Names returns the formats that have an operation to test.
func (o *Offer) Names() []string {
	return slices.DeleteFunc(registry.Names(), func(name string) bool { return o.Ops(name) == nil })
}

// Cases returns the cases that vectors give for the implementation.
func (o *Offer) Cases(all []vectors.Vector) []vectors.Vector {
	cases := Cases(all, o.Ops)
	if o.Streams {
		return WithShortReads(cases)
	}
	return cases
}

func countCases(all []vectors.Vector, ops []vectors.Op) (count int) {
	for i := range all {
		for _, op := range ops {
			if op == all[i].Op || op.Reads() && all[i].Op == vectors.Decode {
				count++
			}
		}
	}
	return count
}

// Cases returns the cases that vectors give for some operations. It keeps each
// format's cases together, with those made from decode vectors last.
func Cases(all []vectors.Vector, opsOf func(format string) []vectors.Op) (cases []vectors.Vector) {
	for len(all) > 0 {
		format := all[0].Format
		end := slices.IndexFunc(all, func(v vectors.Vector) bool { return v.Format != format })
		if end < 0 {
			end = len(all)
		}
		ops := opsOf(format)
		cases = slices.Grow(cases, countCases(all[:end], ops))
		for _, v := range all[:end] {
			if slices.Contains(ops, v.Op) {
				cases = append(cases, v)
			}
		}
		for _, op := range ops {
			// The vectors that are built in for reading may lead anywhere, so archivers have their own.
			if op.IsArchivers() && all[0].Origin == vectors.FromBuiltin {
				cases = append(cases, vectors.ForArchivers(format, op)...)
				continue
			}
			for _, v := range all[:end] {
				if v.Op == vectors.Decode && op != vectors.Decode && op.Reads() {
					cases = append(cases, v.As(op))
				}
			}
		}
		all = all[end:]
	}
	return cases
}
