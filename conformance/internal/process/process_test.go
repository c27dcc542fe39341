//go:build unix

package process

import (
	"context"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"testing/iotest"
	"time"
)

// The test binary doubles as an assay that is stopped, along with its program, for longer than the limit.
func TestMain(m *testing.M) {
	if os.Getenv("STOPPED_ASSAY") == "" {
		os.Exit(m.Run())
	}
	p, _ := Start(context.Background(), []string{"sh", "-c", "kill -STOP $PPID; sleep 1.5; kill -CONT $PPID; sleep 0.1; echo done"}, "")
	p.Allow(time.Second)
	if _, err := p.Read(make([]byte, 8)); err != nil || p.Wait() == nil {
		os.Exit(1)
	}
}

func TestTimeInWhichAssayIsStoppedDoesNotCount(t *testing.T) {
	cmd := exec.Command(os.Args[0])
	cmd.Env, cmd.SysProcAttr = append(os.Environ(), "STOPPED_ASSAY=1"), &syscall.SysProcAttr{Setpgid: true}
	if err := cmd.Run(); err != nil {
		t.Errorf("the program was taken to hang: %v", err)
	}
}

func TestAProgramThatDiesOfItsTimeOutDidNotCrash(t *testing.T) {
	// It writes only once its stdin is closed, and by then so is its stdout.
	p, err := Start(t.Context(), []string{"sh", "-c", "read line; echo late"}, "")
	if err != nil {
		t.Fatal(err)
	}
	defer p.Stop()
	p.Allow(200 * time.Millisecond)
	p.LogStdout()
	p.Send(nil, true)
	<-p.exited
	if _, err := p.Read(make([]byte, 8)); err != ErrTimeout || p.Wait() != nil {
		t.Errorf("reading gives %v, and the program ended with %v", err, p.Wait())
	}
}

func TestALogKeepsAReportFromItsMiddle(t *testing.T) {
	const line = "SUMMARY: AddressSanitizer: heap-buffer-overflow a.c:3 in read_name"
	var l log
	l.drain(iotest.HalfReader(strings.NewReader(strings.Repeat("before\n", 999) + line + "\n" + strings.Repeat("after\n", 999))))
	if l.sanitizer != line || strings.Contains(l.String(), "SUMMARY") {
		t.Errorf("the report is %q", l.sanitizer)
	}
}
