package process

import "time"

// Time is counted in ticks, and a long gap between two counts only as longestTick. So the
// time in which assay itself was stopped, as by Ctrl-Z, is not charged to the program.
const (
	// In one tick a program can fill some 20 MB of memory or disk. Shorter ticks cost more.
	tick        = 10 * time.Millisecond
	longestTick = 100 * time.Millisecond
	// Looking for a program's children costs more than measuring them.
	ticksPerSearch = 5
)

// A watch holds a process to its limits. The process's lock guards it.
type watch struct {
	left    time.Duration
	reading bool
	silence time.Duration // of this Read, since the program exited
	// isCutOff is set once stdout has been closed for a time-out. If the program then dies of that, it is still no crash.
	isCutOff bool

	maxMemory, peak int64
	family          []int // the program, and the descendants that were last seen
	isTooLarge      func() bool
	wasTooLarge     bool
}

// Allow sets the time that Read and Wait may take from now on.
func (p *Process) Allow(limit time.Duration) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.left = limit + tick // as the first tick may come at once
}

// LimitMemory has the program killed once it and its descendants hold more resident memory. 0 is no limit.
func (p *Process) LimitMemory(bytes int64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.maxMemory = bytes
}

// LimitFiles has the program killed once a test of what it has written is true.
func (p *Process) LimitFiles(isTooLarge func() bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.isTooLarge = isTooLarge
}

// PeakMemory returns the most resident memory that the program has been seen to hold.
func (p *Process) PeakMemory() int64 {
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.gone {
		p.peak = max(p.peak, residentMemory(p.family))
	}
	return p.peak
}

// WroteTooMuch reports whether the program was killed for its files.
func (p *Process) WroteTooMuch() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.wasTooLarge
}

func (p *Process) keepWatch() {
	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	for count, last := 0, time.Now(); ; count++ {
		select {
		case <-p.stopped:
			return
		case <-ticker.C:
		}
		now := time.Now()
		p.countTime(min(now.Sub(last), longestTick))
		p.checkResources(count%ticksPerSearch == 0)
		last = now
	}
}

// countTime ends a Read that has waited too long. Closing the pipe does that on
// every system, where a deadline would not.
func (p *Process) countTime(passed time.Duration) {
	p.mu.Lock()
	p.left -= passed
	if p.gone {
		p.silence += passed
	}
	p.isCutOff = p.isCutOff || p.reading && p.hasTimedOut()
	isOverdue := p.isCutOff || p.reading && p.silence > drainGrace
	p.mu.Unlock()
	if isOverdue {
		closeAll(p.stdout)
	}
}

// hasTimedOut needs the lock.
func (p *Process) hasTimedOut() bool { return p.isCutOff || p.left <= 0 && !p.gone }

func (p *Process) checkResources(findsChildren bool) {
	p.mu.Lock()
	limit, isTooLarge, gone := p.maxMemory, p.isTooLarge, p.gone
	p.mu.Unlock()
	if gone {
		return
	}
	if findsChildren {
		family := descendants(p.cmd.Process.Pid)
		p.mu.Lock()
		p.family = family
		p.mu.Unlock()
	}
	if isTooLarge != nil && isTooLarge() {
		p.mu.Lock()
		p.wasTooLarge = true
		p.mu.Unlock()
		p.Kill()
	}
	if peak := p.PeakMemory(); limit > 0 && peak > limit {
		p.Kill()
	}
}

// Await reports whether a channel is closed within the limit, which is counted as a process's time is.
func Await(done <-chan struct{}, limit time.Duration) bool {
	for ; ; limit -= longestTick {
		select {
		case <-done:
			return true
		default:
		}
		if limit <= 0 {
			return false
		}
		select {
		case <-done:
			return true
		case <-time.After(min(limit, longestTick)):
		}
	}
}
