package message

import "testing"

func TestGist(t *testing.T) {
	for message, want := range map[string]string{
		"bad length 12 at offset 0x40":                                               "bad length at offset",
		`Error: in "level": in "Data": unknown tag type 13`:                          "Error unknown tag type",
		"Traceback (most recent call last):\n  File \"a.py\"\nKeyError: no such key": "KeyError no such key",
		"TypeError: x is not iterable\n    at read (a.js:1:2)":                       "TypeError x is not iterable",
	} {
		if got := Gist(message); got != want {
			t.Errorf("%q gives %q; want %q", message, got, want)
		}
	}
}

func TestHeadline(t *testing.T) {
	for log, want := range map[string]string{
		"thread 'main' panicked at a.rs:1:2:\ncapacity overflow\nstack backtrace:\n   0: main\nnote: more": "capacity overflow",
		"usage: tool FILE\ntool: error: FILE is required":                                                  "tool: error: FILE is required",
		"terminate called after throwing an instance of 'std::out_of_range'\n  what():  stod\n":            "std::out_of_range: stod",
		"terminate called after throwing an instance of 'Oops'\n":                                          "Oops",
		"libc++abi: terminating due to uncaught exception of type std::out_of_range: stod":                 "std::out_of_range: stod",
		"unknown flag --x\nSee 'tool --help'":                                                              "unknown flag --x",
	} {
		if got := Headline(log); got != want {
			t.Errorf("%q gives %q; want %q", log, got, want)
		}
	}
}
