package reference

import "fmt"

// An Error reports input that breaks a rule, or a value that a format cannot
// hold. Its rule is an Either rule where the input has no sensible reading.
type Error struct {
	Rule   *Rule // nil only for a value that a target with no rules, plain JSON, cannot hold
	Detail string

	// Offset is the first byte of the field at fault, or -1 for a value.
	Offset int64
	// Line and Column, counted from 1, are set by text formats.
	Line, Column int
	// Path locates the fault in a value.
	Path string
}

func (e *Error) Error() string {
	place := ""
	switch {
	case e.Line > 0:
		place = fmt.Sprintf("line %d, column %d: ", e.Line, e.Column)
	case e.Offset >= 0:
		place = fmt.Sprintf("byte %d: ", e.Offset)
	case e.Path != "":
		place = "at " + e.Path + ": "
	}
	if e.Rule == nil {
		return place + e.Detail
	}
	return place + e.Detail + " (" + e.Rule.Name + ")"
}

// A LimitError reports input that passes one of the limits in [Options]. It
// says nothing about whether the input is valid.
type LimitError struct {
	Depth bool // MaxDepth was passed, rather than MaxBytes
	Limit int64
}

func (e *LimitError) Error() string {
	if e.Depth {
		return fmt.Sprintf("nesting passes the depth limit of %d levels (raise it with --max-depth or Options.MaxDepth)", e.Limit)
	}
	size := fmt.Sprintf("%d bytes", e.Limit)
	if e.Limit%(1<<20) == 0 {
		size = fmt.Sprintf("%d MiB", e.Limit>>20)
	}
	return "the value passes the memory limit of " + size + " (raise it with --max-bytes or Options.MaxBytes)"
}
