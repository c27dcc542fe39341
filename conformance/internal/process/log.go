package process

import (
	"io"
	"sync"
)

// How much of a log is kept. A crash is named at the start of its report in
// some languages, and at the end in others.
const (
	headSize = 512
	tailSize = 1536
)

// A log keeps the two ends of a stream.
type log struct {
	mu         sync.Mutex
	head, tail []byte
	cut        bool
}

func (l *log) drain(r io.Reader) {
	buffer := make([]byte, 512)
	for {
		n, err := r.Read(buffer)
		l.add(buffer[:n])
		if err != nil {
			return
		}
		if n == len(buffer) && n < 64<<10 {
			buffer = make([]byte, 4*n) // keep up with a flood
		}
	}
}

func (l *log) add(data []byte) {
	l.mu.Lock()
	defer l.mu.Unlock()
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
