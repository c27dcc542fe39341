package cli

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/assay/assay/reference/userio"
)

func TestJoinSurvivesPrintingAndAShell(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("there is no POSIX shell")
	}
	words := []string{"plain", "", "a b", "-c\n'two'\tlines 100% \\n $HOME\n\n", "##[error]", "::warning::", "\x1b[2J é \xff"}
	line := Join(words...)
	output, err := exec.Command("sh", "-c", `printf '%s|' `+userio.Escape(line)).Output()
	if want := strings.Join(words, "|") + "|"; err != nil || string(output) != want {
		t.Errorf("%s gives %q (error %v)", line, output, err)
	}
}
