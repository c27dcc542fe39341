package conformance_test

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/vectors"
)

// The test binary doubles as a badly behaved program: PROGRAM act MODE BEHAVIOUR [ARG].
func TestMain(m *testing.M) {
	if len(os.Args) > 3 && os.Args[1] == "act" {
		switch os.Args[2] {
		case "extract":
			actExtractor(os.Args[3], os.Args[4], os.Args[5])
		case "create":
			actCreator(os.Args[3], os.Args[4], os.Args[5:])
		default:
			act(os.Args[2], os.Args[3], append(os.Args[4:], "")[0])
		}
		os.Exit(0)
	}
	m.Run()
}

func actor(words ...string) []string {
	self, _ := os.Executable()
	return append([]string{self, "act"}, words...)
}

const caseCount, guilty = 300, 137

// numbered writes vectors in which case i decodes the N2 string that spells i.
func numbered(t *testing.T, count int) vectors.Selection {
	var all []vectors.Vector
	for i := range count {
		text := strconv.Itoa(i)
		all = append(all, vectors.Vector{
			ID: "n2/decode/valid/" + text, Format: "n2", Op: vectors.Decode, Expect: reference.Valid, Rule: "n2.string",
			Bytes: append([]byte(text), 0x40|byte(len(text))), Value: []byte(strconv.Quote(text)),
		})
	}
	dir := t.TempDir()
	if err := vectors.Write(dir, all); err != nil {
		t.Fatal(err)
	}
	return vectors.Selection{Dir: dir}
}

func act(mode, behaviour, arg string) {
	switch behaviour {
	case "sleep":
		time.Sleep(time.Minute)
	case "start-slowly":
		time.Sleep(1500 * time.Millisecond)
	case "start-large":
		hoard = bytes.Repeat([]byte{1}, 200<<20)
	case "bad-greeting":
		fmt.Println("hello")
		return
	}
	if mode == "one-shot" {
		input := bufio.NewScanner(os.Stdin)
		input.Buffer(nil, 1<<20)
		input.Scan()
		text := input.Text()[:max(0, len(input.Text())-1)]
		if text != "3" || misbehave(behaviour, arg, 0) {
			fmt.Printf("%q\n", text)
		}
		return
	}
	fmt.Println(`{"protocol":1,"name":"actor","formats":{"n2":["decode"]}}`)
	out, in := bufio.NewWriter(os.Stdout), bufio.NewReader(os.Stdin)
	if behaviour == "never-read" {
		time.Sleep(time.Minute)
	}
	for {
		line, err := in.ReadBytes('\n')
		var request struct {
			ID    int
			Bytes string
		}
		if err != nil || json.Unmarshal(line, &request) != nil {
			return
		}
		if mode == "deep" {
			fmt.Printf(`{"id":%d,"value":%s"]\""%s}`+"\n", request.ID, strings.Repeat("[", 100_000), strings.Repeat("]", 100_000))
			continue
		}
		data, _ := vectors.ParseHex(request.Bytes)
		text := string(data[:len(data)-1])
		if behaviour == "grow" {
			hoard = append(hoard, bytes.Repeat([]byte{1}, 1<<19)...)
		}
		isGuilty := text == strconv.Itoa(guilty)
		if isGuilty && behaviour == "wrong-value" {
			_ = out.Flush() // it is a reply, and keeps its place
		}
		if !isGuilty || misbehave(behaviour, arg, request.ID) {
			_, _ = fmt.Fprintf(out, "{\"id\":%d,\"value\":%q,\"note\":1}\r\n", request.ID, text)
		}
		// In "buffered" mode the replies before the guilty case are lost with it.
		if behaviour != "never-flush" && (mode != "buffered" || in.Buffered() == 0 || isGuilty) {
			_ = out.Flush()
		}
		switch {
		case isGuilty && behaviour == "garbage-after":
			fmt.Println("done!")
		case isGuilty && behaviour == "exit-after":
			return
		}
	}
}

var hoard []byte

// misbehave returns whether to give the right answer as well.
func misbehave(behaviour, arg string, id int) bool {
	switch behaviour {
	case "crash":
		fmt.Fprintln(os.Stderr, "last words")
		os.Exit(3)
	case "crash-once":
		if file, err := os.OpenFile(arg, os.O_CREATE|os.O_EXCL, 0o600); err == nil {
			_ = file.Close()
			os.Exit(3)
		}
	case "hog":
		hoard = bytes.Repeat([]byte{1}, 200<<20)
	case "fill-disk":
		file, _ := os.Create(arg)
		for block := make([]byte, 1<<20); ; time.Sleep(time.Millisecond) {
			_, _ = file.Write(block)
		}
	case "undefined":
		fmt.Fprintln(os.Stderr, "a.c:1:2: runtime error: shift exponent 70 is too large")
	case "hang":
		time.Sleep(time.Minute)
	case "close-stdout":
		_ = os.Stdout.Close()
		time.Sleep(time.Minute)
	case "garbage":
		fmt.Println("\x1b[2J<b>garbage")
		return false
	case "wrong-id":
		fmt.Printf("{\"id\":%d,\"value\":null}\n", id+1)
		return false
	case "wrong-value":
		fmt.Fprintln(os.Stderr, "thinking hard")
		fmt.Printf("{\"id\":%d,\"value\":\"other\"}\n", id)
		return false
	case "no-reply":
		return false
	case "endless-line":
		for block := strings.Repeat("x", 1<<16); ; {
			fmt.Print(block)
		}
	case "endless-blank-lines":
		for block := strings.Repeat("\n", 1<<16); ; {
			fmt.Print(block)
		}
	case "flood-stderr":
		fmt.Fprint(os.Stderr, strings.Repeat("log line\n", 1<<20))
	case "child-and-crash", "child-and-hang", "child":
		words := actor("stream", "sleep")
		child := exec.Command(words[0], words[1:]...)
		child.Stdout, child.Stderr = os.Stdout, os.Stderr
		if child.Start() == nil {
			_ = os.WriteFile(filepath.Join(arg, strconv.Itoa(child.Process.Pid)), nil, 0o600)
		}
		if then, ok := strings.CutPrefix(behaviour, "child-and-"); ok {
			return misbehave(then, arg, id)
		}
	}
	return true
}

func failures(report *conformance.Report) (ids []string) {
	for _, r := range report.Results {
		if r.Status != conformance.Pass {
			ids = append(ids, strings.TrimPrefix(r.Vector.ID, "n2/decode/valid/")+" "+string(r.Outcome))
		}
	}
	return ids
}

// need skips a test whose tool is missing, except in CI.
func need(t *testing.T, tool string) {
	t.Helper()
	if _, err := exec.LookPath(tool); err != nil && os.Getenv("CI") != "" {
		t.Fatalf("%s is missing in CI", tool)
	} else if err != nil {
		t.Skipf("%s is not installed", tool)
	}
}

// skipIfShort is for a test that runs whole suites in one goroutine, which is slow under -race and shows it nothing.
func skipIfShort(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("this runs whole suites")
	}
}

// slow skips a test that takes long, except in CI or on request.
func slow(t *testing.T) {
	t.Helper()
	if os.Getenv("CI")+os.Getenv("ASSAY_TEST_SLOW") == "" {
		t.Skip("this is slow; set ASSAY_TEST_SLOW=1")
	}
}
