package main

import (
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Both directions use the Go values that the library decodes into an any.

// An outTag is a decoded tag in the form of docs/values.md.
type outTag struct {
	Name  *text  `json:"name,omitempty"`
	Type  string `json:"type"`
	Of    string `json:"of,omitempty"`
	Value any    `json:"value"`
}

// text spells a byte that is not UTF-8 as a lone surrogate. encoding/json
// would write U+FFFD, and so make different names equal.
type text string

func (t text) MarshalJSON() ([]byte, error) {
	out := []byte{'"'}
	for rest := string(t); rest != ""; {
		r, size := utf8.DecodeRuneInString(rest)
		switch {
		case r == utf8.RuneError && size == 1:
			out = fmt.Appendf(out, `\udc%02x`, rest[0])
		case r < ' ' || r == '"' || r == '\\':
			out = fmt.Appendf(out, `\u%04x`, r)
		default:
			out = append(out, rest[:size]...)
		}
		rest = rest[size:]
	}
	return append(out, '"'), nil
}

func named(name string, value any) outTag {
	tag := fromGo(value)
	tag.Name = new(text(name))
	return tag
}

func fromGo(value any) outTag {
	switch v := value.(type) {
	case int8:
		return outTag{Type: "byte", Value: intText(v)}
	case int16:
		return outTag{Type: "short", Value: intText(v)}
	case int32:
		return outTag{Type: "int", Value: intText(v)}
	case int64:
		return outTag{Type: "long", Value: intText(v)}
	case float32:
		return outTag{Type: "float", Value: floatText(float64(v))}
	case float64:
		return outTag{Type: "double", Value: floatText(v)}
	case string:
		return outTag{Type: "string", Value: text(v)}
	case []byte:
		return outTag{Type: "byte_array", Value: hex.EncodeToString(v)}
	case []int32:
		return outTag{Type: "int_array", Value: each(v, intText)}
	case []int64:
		return outTag{Type: "long_array", Value: each(v, intText)}
	case []any:
		elements, of := each(v, fromGo), "end"
		if len(elements) > 0 {
			of = elements[0].Type
		}
		return outTag{Type: "list", Of: of, Value: elements}
	case map[string]any:
		member := func(name string) outTag { return named(name, v[name]) }
		return outTag{Type: "compound", Value: each(slices.Sorted(maps.Keys(v)), member)}
	}
	panic(fmt.Sprintf("in the adapter: no tag for a %T", value))
}

type integer interface{ int8 | int16 | int32 | int64 }

func intText[T integer](n T) string { return strconv.FormatInt(int64(n), 10) }

var infinities = strings.NewReplacer("+Inf", "Infinity", "-Inf", "-Infinity")

func floatText(f float64) string { return infinities.Replace(strconv.FormatFloat(f, 'g', -1, 64)) }

func each[A, B any](in []A, convert func(A) B) []B {
	out := make([]B, len(in))
	for i, a := range in {
		out[i] = convert(a)
	}
	return out
}

// An inTag is a tag to encode.
type inTag struct {
	Name, Type, Of string
	Value          json.RawMessage
}

// escapes matches each escape in JSON, and captures that of a surrogate with no partner.
var escapes = regexp.MustCompile(`(?i)\\ud[89ab]..\\ud[c-f]..|(\\ud[89a-f]..)|\\.`)

// parseRoot fails only with errors.ErrUnsupported.
func parseRoot(request json.RawMessage) (name string, value any, err error) {
	// encoding/json would hand the library U+FFFD in its place.
	if slices.ContainsFunc(escapes.FindAllSubmatch(request, -1), func(match [][]byte) bool { return match[1] != nil }) {
		return "", nil, unsupported("Go's text has no lone surrogate")
	}
	root := must(parse[inTag](request))
	value, err = root.toGo()
	return root.Name, value, err
}

// toGo fails only with errors.ErrUnsupported: rejecting is the library's job.
func (t inTag) toGo() (any, error) {
	switch t.Type {
	case "list":
		return toList(t.Of, must(parse[[]inTag](t.Value)))
	case "compound":
		return toMap(must(parse[[]inTag](t.Value)))
	case "int_array":
		return tryEach(must(parse[[]string](t.Value)), toInt[int32])
	case "long_array":
		return tryEach(must(parse[[]string](t.Value)), toInt[int64])
	}
	s := must(parse[string](t.Value))
	switch t.Type {
	case "byte":
		return toInt[int8](s)
	case "short":
		return toInt[int16](s)
	case "int":
		return toInt[int32](s)
	case "long":
		return toInt[int64](s)
	case "float":
		return toFloat[float32](s, 32)
	case "double":
		return toFloat[float64](s, 64)
	case "string":
		return s, nil
	case "byte_array":
		return must(hex.DecodeString(s)), nil
	}
	return nil, unsupported("no Go type stands for %q", t.Type)
}

func toList(of string, elements []inTag) ([]any, error) {
	// A []any can mix types, but has no element type of its own to contradict.
	isMixed := slices.ContainsFunc(elements, func(e inTag) bool { return e.Type != elements[0].Type })
	if len(elements) > 0 && elements[0].Type != of && !isMixed {
		return nil, unsupported("a []any cannot say that it is a list of %s", of)
	}
	return tryEach(elements, inTag.toGo)
}

func toMap(members []inTag) (map[string]any, error) {
	out := make(map[string]any, len(members))
	for _, member := range members {
		value, err := member.toGo()
		if err != nil {
			return nil, err
		}
		out[member.Name] = value
	}
	if len(out) < len(members) {
		return nil, unsupported("a map cannot repeat a name")
	}
	return out, nil
}

func toInt[T integer](s string) (T, error) {
	n, err := strconv.ParseInt(s, 10, 64)
	if err != nil || int64(T(n)) != n {
		return 0, unsupported("an %T cannot hold %s", T(0), s)
	}
	return T(n), nil
}

func toFloat[T float32 | float64](s string, bits int) (T, error) {
	f, err := strconv.ParseFloat(s, bits)
	if err != nil {
		return 0, unsupported("a %T cannot hold %s", T(0), s)
	}
	return T(f), nil
}

func tryEach[A, B any](in []A, convert func(A) (B, error)) (out []B, err error) {
	out = make([]B, len(in))
	for i, a := range in {
		out[i], err = convert(a)
		if err != nil {
			return nil, err
		}
	}
	return out, nil
}

func unsupported(format string, args ...any) error {
	return fmt.Errorf("%w: %s", errors.ErrUnsupported, fmt.Sprintf(format, args...))
}

func parse[T any](data json.RawMessage) (value T, err error) {
	err = json.Unmarshal(data, &value)
	return value, err
}

// must panics, since an error returned would pass for the library's rejection.
func must[T any](value T, err error) T {
	if err != nil {
		panic("in the adapter: " + err.Error())
	}
	return value
}
