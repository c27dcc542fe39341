//go:build !linux

package process

import "os"

// MeasuresMemory reports whether this system tells how much memory a program holds.
func MeasuresMemory() bool { return false }

func descendants(pid int) []int                { return []int{pid} }
func residentMemory([]int) int64               { return 0 }
func peakAtExit(*os.ProcessState, int64) int64 { return 0 }
