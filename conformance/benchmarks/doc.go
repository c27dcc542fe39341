// Package benchmarks measures assay beside its peers, each pair in one run. It
// is a module of its own so that users do not depend on the peers.
package benchmarks
