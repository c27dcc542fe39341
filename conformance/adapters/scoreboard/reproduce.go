package main

import (
	"context"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"time"
)

// A reproduction is a few lines in a library's own API that show a cause.
type reproduction struct {
	Code string
	// Gives is a part of what the lines print. It is "" if they never end.
	Gives string
}

// The name of the lines that all of a file's reproductions need.
const setup = "setup"

var marker = regexp.MustCompile(`^\s*(?:#|//) (setup|end of setup|cause|gives|never ends)(?:: (.+))?$`)

// parseReproductions finds the lines between "cause: NAME" and "gives: TEXT" or "never ends", by their names.
func parseReproductions(source string) map[string]reproduction {
	found := map[string]reproduction{}
	var name string
	var lines []string
	for line := range strings.SplitSeq(source, "\n") {
		match := marker.FindStringSubmatch(strings.TrimRight(line, "\r"))
		switch {
		case match == nil:
			lines = append(lines, line)
		case match[1] == setup:
			name, lines = setup, nil
		case match[1] == "cause":
			name, lines = match[2], nil
		default:
			found[name] = reproduction{Code: dedent(lines), Gives: match[2]}
		}
	}
	return found
}

func dedent(lines []string) string {
	if len(lines) == 0 {
		return ""
	}
	indent := lines[0][:len(lines[0])-len(strings.TrimLeft(lines[0], " \t"))]
	var text strings.Builder
	for _, line := range lines {
		text.WriteString(strings.TrimPrefix(line, indent) + "\n")
	}
	return strings.TrimSpace(text.String())
}

// run checks that the lines still do what they say.
func (r reproduction) run(command []string, name string) error {
	const patience, endless = time.Minute, 1500 * time.Millisecond
	limit := patience
	if r.Gives == "" {
		limit = endless
	}
	ctx, stop := context.WithTimeout(context.Background(), limit)
	defer stop()
	// a crash may be the point
	output, _ := exec.CommandContext(ctx, command[0], append(slices.Clone(command[1:]), name)...).CombinedOutput()
	switch {
	case r.Gives == "" && ctx.Err() == nil:
		return fmt.Errorf("the lines for %s should never end, but gave:\n%.2000s", name, output)
	case !strings.Contains(string(output), r.Gives):
		return fmt.Errorf("the lines for %s should give %q, but gave:\n%.2000s", name, r.Gives, output)
	}
	return nil
}
