package main

import "io"

// A memoryFile is a file for a library that seeks. It is read through open, and so perhaps in short reads.
type memoryFile struct {
	data []byte
	open opener
	at   int
}

func (f *memoryFile) Read(into []byte) (int, error) {
	n, err := f.open(f.data[min(f.at, len(f.data)):]).Read(into)
	f.at += n
	return n, err
}

func (f *memoryFile) Write(from []byte) (int, error) {
	if missing := f.at + len(from) - len(f.data); missing > 0 {
		f.data = append(f.data, make([]byte, missing)...)
	}
	f.at += copy(f.data[f.at:], from)
	return len(from), nil
}

func (f *memoryFile) Seek(offset int64, whence int) (int64, error) {
	switch whence {
	case io.SeekCurrent:
		offset += int64(f.at)
	case io.SeekEnd:
		offset += int64(len(f.data))
	}
	f.at = int(offset)
	return offset, nil
}
