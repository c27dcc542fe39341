package fuzz

import (
	"context"

	"github.com/assay/assay/conformance"
)

// freshCopies hands out copies of an implementation that have been asked nothing.
// Once one has been taken, it starts the next ahead, since starting can take longer
// than looking into a failure.
type freshCopies struct {
	life context.Context
	impl conformance.Implementation
	next chan started
}

type started struct {
	session *conformance.Session
	err     error
}

func (f *freshCopies) take() (*conformance.Session, error) {
	if f.next == nil {
		f.next = make(chan started, 1)
		f.startNext()
	}
	ready := <-f.next
	go f.startNext()
	return ready.session, ready.err
}

func (f *freshCopies) startNext() {
	session, err := f.impl.Start(f.life)
	f.next <- started{session, err}
}

func (f *freshCopies) close() {
	if f.next == nil {
		return
	}
	if spare := <-f.next; spare.err == nil {
		spare.session.Close()
	}
}
