package cli

import (
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// IsTerminal reports whether a person is watching the file.
func IsTerminal(file *os.File) bool {
	return term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

// Color reports whether stdout is to get colour.
func Color() bool { return IsTerminal(os.Stdout) && os.Getenv("NO_COLOR") == "" }

// A Progress is a bar on stderr. It shows only on a terminal, and is safe for
// concurrent use.
type Progress struct {
	Bytes bool // it counts bytes

	mu  sync.Mutex
	bar *progressbar.ProgressBar
	off bool
}

// Set moves the bar. A total of -1 is unknown.
func (p *Progress) Set(done, total int64, description string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.bar == nil {
		if p.off = p.off || total == 0 || !IsTerminal(os.Stderr); p.off {
			return
		}
		p.bar = progressbar.NewOptions64(total, progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetWidth(24),
			progressbar.OptionShowBytes(p.Bytes), progressbar.OptionShowCount(), progressbar.OptionSetPredictTime(false),
			progressbar.OptionThrottle(80*time.Millisecond), progressbar.OptionClearOnFinish(), progressbar.OptionSetSpinnerChangeInterval(0))
	}
	if description != p.bar.State().Description {
		p.bar.Describe(description)
	}
	_ = p.bar.Set64(done) // a bar that cannot be drawn is no reason to stop
}

// Clear takes the bar off the screen until it next moves.
func (p *Progress) Clear() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
