package message

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"sync"
)

var signs = sync.OnceValue(func() (p struct{ stackTrace, sanitizer, summary *regexp.Regexp }) {
	p.stackTrace = regexp.MustCompile(`(?m)^Traceback \(most recent call last\)|^Exception in thread |^\s+at \S.*[(:].*\d\)?\r?$` +
		`|^goroutine \d+ .*\[|^panic: |^thread '.*panicked at`)
	// A leak's summary names AddressSanitizer too, but goes on with a number.
	p.sanitizer = regexp.MustCompile(`(?m)(?:ERROR|WARNING|SUMMARY): ` +
		`(?:(?:HW)?Address|Memory|Thread|UndefinedBehavior)Sanitizer: [A-Za-z].*` +
		`|^(?:\S+:\d+(?::\d+)?|<unknown>): runtime error: .*`)
	p.summary = regexp.MustCompile(`Sanitizer: ([A-Za-z -]*[A-Za-z])(?: \S+( in \S+))?`)
	return p
})

// HasStackTrace reports whether a log shows a panic, or an exception that was not caught.
func HasStackTrace(log string) bool { return log != "" && signs().stackTrace.MatchString(log) }

// HasLeakReport reports whether a log has a report of LeakSanitizer's.
func HasLeakReport(log string) bool {
	return strings.Contains(log, "ERROR: LeakSanitizer") || strings.Contains(log, "byte(s) leaked in")
}

// SanitizerLine returns the last line of a log in which a sanitizer reports an error other than a leak, or "".
func SanitizerLine(log []byte) string {
	if !bytes.Contains(log, []byte("Sanitizer: ")) && !bytes.Contains(log, []byte(": runtime error: ")) {
		return ""
	}
	lines := signs().sanitizer.FindAll(log, -1)
	if lines == nil {
		return ""
	}
	return Abridged(bytes.TrimSpace(lines[len(lines)-1]))
}

// SanitizerWords returns the part of such a line that tells one fault from another.
func SanitizerWords(line string) string {
	if found := signs().summary.FindStringSubmatch(line); found != nil {
		return strings.ReplaceAll(strings.TrimSuffix(found[1], " on address"), " ", "-") + found[2]
	}
	return line
}

// WithoutLines returns a log without the lines of another, such as a banner.
func WithoutLines(log, unwanted string) string {
	lines := slices.Collect(strings.Lines(unwanted))
	kept := slices.DeleteFunc(slices.Collect(strings.Lines(log)), func(line string) bool { return slices.Contains(lines, line) })
	return strings.Join(kept, "")
}

// ErrorFirst returns the few lines of a log that say most, with the error first.
func ErrorFirst(log string) []string {
	const most = 4
	headline := Headline(log)
	lines := []string{headline}
	for line := range strings.Lines(log) {
		isFrame := patterns().frame.MatchString(line) || HasStackTrace(line)
		line = strings.TrimSpace(line)
		if !isFrame && !slices.Contains(lines, line) && len(lines) < most {
			lines = append(lines, line)
		}
	}
	return lines
}
