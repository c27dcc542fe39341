package main

import (
	"runtime"
	"runtime/debug"
)

// limitMemory keeps a false count from hurting the machine, or a later case.
func limitMemory() error {
	debug.SetGCPercent(-1) // see collect
	return capAddressSpace()
}

// collect frees memory between cases only. A library may allocate a gigabyte for
// a false count, and clearing it for reuse would time out a later case.
func collect() {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	if stats.HeapAlloc > 64<<20 {
		debug.FreeOSMemory()
	}
}
