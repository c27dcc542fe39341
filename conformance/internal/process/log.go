package process

import (
	"io"
	"slices"
	"sync"

	"github.com/assay/assay/conformance/internal/message"
)

// How much of a log is kept. A crash is named at the start of its report in
// some languages, and at the end in others.
const (
	headSize = 512
	tailSize = 1536
	pipeSize = 64 << 10
)

// A log keeps the two ends of a stream, and a sanitizer's report wherever it stands.
type log struct {
	mu         sync.Mutex
	head, tail []byte
	cut        bool
	sanitizer  string
	buffer     []byte
}

func (l *log) drain(r io.Reader) {
	l.buffer = make([]byte, 512)
	for {
		n, err := r.Read(l.buffer)
		l.mu.Lock()
		l.add(l.buffer[:n])
		l.mu.Unlock()
		if err != nil {
			return
		}
		if n == len(l.buffer) && n < pipeSize {
			l.buffer = make([]byte, 4*n) // keep up with a flood
		}
	}
}

// add needs the lock.
func (l *log) add(data []byte) {
	// A line may have begun in what came before.
	before := l.tail
	if !l.cut {
		before = slices.Concat(l.head, l.tail)
	}
	if line := message.SanitizerLine(slices.Concat(before, data)); line != "" {
		l.sanitizer = line
	}
	room := min(headSize-len(l.head), len(data))
	l.head, data = append(l.head, data[:room]...), data[room:]
	l.cut = l.cut || len(l.tail)+len(data) > tailSize
	l.tail = append(l.tail, data[max(0, len(data)-tailSize):]...)
	l.tail = l.tail[max(0, len(l.tail)-tailSize):]
}

func (l *log) forget() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.head, l.tail, l.cut = nil, nil, false
}

func (l *log) String() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.cut {
		return string(l.head) + "\n...\n" + string(l.tail)
	}
	return string(l.head) + string(l.tail)
}
