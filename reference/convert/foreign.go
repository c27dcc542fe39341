package convert

import (
	"bytes"
	"encoding/json"
	"errors"
	"regexp"
	"slices"

	"github.com/assay/assay/reference/userio"
)

// A foreignFormat is one that assay does not read, but can tell.
type foreignFormat struct {
	name, advice string
	is           func(file []byte) bool
}

func startsWith(marks ...string) func([]byte) bool {
	return func(file []byte) bool {
		return slices.ContainsFunc(marks, func(mark string) bool { return bytes.HasPrefix(file, []byte(mark)) })
	}
}

var foreignFormats = []foreignFormat{
	{"Nix archive", "this is a Nix archive, which has nothing but its name in common with the NAR that assay reads; " +
		"use `nix nar ls` or `nix-store --restore`", startsWith("\x0d\x00\x00\x00\x00\x00\x00\x00nix-archive-1")},
	{"JSON", "this is JSON; `assay convert --from json` turns it into N2, and `assay encode FORMAT` reads the protocol's form", isJSON},
	{"PNG", "this is a PNG picture", startsWith("\x89PNG\r\n\x1a\n")},
	{"JPEG", "this is a JPEG picture", startsWith("\xff\xd8\xff")},
	{"GIF", "this is a GIF picture", startsWith("GIF87a", "GIF89a")},
	{"RIFF", "this is a picture or a sound in RIFF, such as WebP or WAV", startsWith("RIFF")},
	{"Ogg", "this is an Ogg sound", startsWith("OggS\x00")},
	{"PDF", "this is a PDF document", startsWith("%PDF-")},
	{"zip", "this is a zip archive; unpack it first", startsWith("PK\x03\x04", "PK\x05\x06")},
	{"XML or HTML", "this is XML or HTML", startsWith("<?xml ", "<!doctype html", "<!DOCTYPE html", "<svg ")},
	{"SQLite", "this is an SQLite database", startsWith("SQLite format 3\x00")},
	{"ELF", "this is a program", startsWith("\x7fELF")},
}

func foreignFormatOf(file []byte) foreignFormat {
	for _, f := range foreignFormats {
		if f.is(file) {
			return f
		}
	}
	return foreignFormat{}
}

// Foreign names the format of a file, such as "PNG", if it is one that assay
// does not read but can tell. It returns "" for any other file.
func Foreign(file []byte) string { return foreignFormatOf(file).name }

// foreignAdvice says what such a file is, and what to do with it.
func foreignAdvice(file []byte) string {
	text := userio.Text(file)
	opensAsJSON := regexp.MustCompile(`^\s*(?:\[\s*)*\{\s*"[^"\n]*"\s*:`).Match(text[:min(len(text), 4096)])
	if opensAsJSON {
		if syntax, isBroken := errors.AsType[*json.SyntaxError](json.Unmarshal(text, new(json.RawMessage))); isBroken {
			return "this starts as JSON does, but is broken: " + userio.Locate(text, max(0, int(syntax.Offset)-1), syntax).Error()
		}
	}
	return foreignFormatOf(file).advice
}

func isJSON(file []byte) bool {
	text := bytes.TrimSpace(userio.Text(file))
	return len(text) > 0 && (text[0] == '{' || text[0] == '[') && json.Valid(text)
}
