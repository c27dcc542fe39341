package cli

import (
	"fmt"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"
)

// IsTerminal reports whether a person is watching the file.
func IsTerminal(file *os.File) bool {
	return term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

// Color reports whether stdout is to get colour.
func Color() bool { return IsTerminal(os.Stdout) && os.Getenv("NO_COLOR") == "" }

// A Progress is a bar on stderr. It shows only on a terminal, and is safe for
// concurrent use. It is drawn here because the usual library links in net/http,
// which every command would pay for as it starts.
type Progress struct {
	Bytes bool // it counts bytes

	mu    sync.Mutex
	drawn time.Time
	shown bool
}

const barWidth = 24

// Set moves the bar. With a total of -1 it shows only the count.
func (p *Progress) Set(done, total int64, label string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if time.Since(p.drawn) < 80*time.Millisecond {
		return
	}
	p.drawn = time.Now()
	if !IsTerminal(os.Stderr) {
		return
	}
	line := label
	if p.Bytes {
		line = fmt.Sprintf("%s %.1f MiB", label, float64(done)/(1<<20))
	}
	if total > 0 {
		part := min(float64(done)/float64(total), 1)
		line = fmt.Sprintf("%3d%% [%-*s] %s", int(100*part), barWidth, strings.Repeat("#", int(barWidth*part)), line)
	}
	if width, _, err := term.GetSize(int(os.Stderr.Fd())); err == nil && width > 0 && len(line) >= width {
		line = line[:width-1] // a line that wraps cannot be drawn over
	}
	fmt.Fprint(os.Stderr, "\r", line, eraseRest)
	p.shown = true
}

const eraseRest = "\x1b[K"

// Clear takes the bar off the screen until it next moves.
func (p *Progress) Clear() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.shown {
		fmt.Fprint(os.Stderr, "\r", eraseRest)
	}
	p.shown = false
}

// Counted puts a number before a noun whose plural ends in "s".
func Counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprint(n, " ", noun, "s")
}
