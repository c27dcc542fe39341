package process

import (
	"bytes"
	"os"
	"strconv"
	"strings"
	"syscall"
)

// MeasuresMemory reports whether this system tells how much memory a program holds.
func MeasuresMemory() bool { return residentMemory([]int{os.Getpid()}) > 0 }

// descendants returns a process, its children, and theirs.
func descendants(pid int) []int {
	family := []int{pid}
	for i := 0; i < len(family); i++ {
		tasks := "/proc/" + strconv.Itoa(family[i]) + "/task/"
		threads, _ := os.ReadDir(tasks) // any of them may have just ended
		for _, thread := range threads {
			children, _ := os.ReadFile(tasks + thread.Name() + "/children")
			for child := range strings.FieldsSeq(string(children)) {
				if number, err := strconv.Atoi(child); err == nil {
					family = append(family, number)
				}
			}
		}
	}
	return family
}

// residentMemory returns what some processes hold together now, or the most that one has ever held.
func residentMemory(family []int) int64 {
	var together, highest int64
	var buffer [4096]byte
	for _, pid := range family {
		// This is read very often, and os.Open would triple the cost.
		file, err := syscall.Open("/proc/"+strconv.Itoa(pid)+"/status", syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
		if err != nil {
			continue
		}
		n, _ := syscall.Read(file, buffer[:])
		_ = syscall.Close(file)
		status := buffer[:max(n, 0)]
		together += kibibytes(status, "\nVmRSS:")
		highest = max(highest, kibibytes(status, "\nVmHWM:"))
	}
	return max(together, highest) << 10
}

func kibibytes(status []byte, field string) int64 {
	_, rest, _ := bytes.Cut(status, []byte(field))
	digits, _, _ := bytes.Cut(rest, []byte("kB"))
	n, _ := strconv.ParseInt(string(bytes.TrimSpace(digits)), 10, 64)
	return n
}

// peakAtExit returns the peak of a program that passed the limit between two ticks, or else 0.
// The kernel's figure starts from our own peak, so only one above that is the program's.
func peakAtExit(state *os.ProcessState, limit int64) int64 {
	if state == nil || limit == 0 {
		return 0
	}
	peak := int64(state.SysUsage().(*syscall.Rusage).Maxrss) << 10 //nolint:unconvert // it has 32 bits on some systems
	const slack = 8 << 20                                          // the kernel's counts are approximate
	if peak <= limit || peak <= residentMemory([]int{os.Getpid()})+slack {
		return 0
	}
	return peak
}
