package target

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/assay/assay/fuzz/internal/choice"
	"github.com/assay/assay/fuzz/internal/generate"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/n2"
)

var n2Codecs = []n2.Codec{{}, {Dialect2026: true}}

// N2View checks that the lazy view finds what the whole decoder does.
func N2View(data []byte) error {
	for _, codec := range n2Codecs {
		view := codec.View(bytes.NewReader(data), int64(len(data)), limits)
		for _, pointer := range []string{"/0", "/1/0", "/a", "/a/0", "/~1"} {
			if found, err := view.Find(pointer); err == nil {
				_, _ = found.Value() // on broken input, it need only not panic
			}
		}
		r := reference.Examine(codec.Format(), data, limits)
		if r.Certain {
			if err := viewAgrees(codec.Format(), view, r.Value.(n2.Value), 3); err != nil {
				return err
			}
		}
	}
	return nil
}

func viewAgrees(f reference.Format, view n2.View, want n2.Value, levels int) error {
	got, err := view.Value()
	if err != nil {
		return err
	}
	if d := f.Diff(want, got); d != nil {
		return fmt.Errorf("the view differs %s", d)
	}
	for i := 0; i < min(len(want.Items), 8) && levels > 0; i++ {
		token := strconv.Itoa(i)
		if want.Kind == n2.Map {
			// A token that is a number might find a Number first.
			if key := want.Items[i&^1]; i%2 == 0 || key.Kind != n2.String || strings.ContainsAny(key.Text, "0123456789") {
				continue
			}
			token = strings.NewReplacer("~", "~0", "/", "~1").Replace(want.Items[i-1].Text)
		}
		child, err := view.Find("/" + token)
		if err == nil {
			err = viewAgrees(f, child, want.Items[i], levels-1)
		}
		if err != nil {
			return fmt.Errorf("/%s: %w", token, err)
		}
	}
	return nil
}

// N2Update appends a new version to a generated document, and rolls it back.
func N2Update(data []byte) error {
	c := choice.From(choice.Steered(data))
	codec := choice.Pick(c, n2Codecs...)
	f := codec.Format()
	document := generate.For(f.Name()).Sample(c).Bytes
	old, err := codec.Decode(document, nil)
	if err != nil {
		return nil
	}
	other, _ := codec.Decode(generate.For(f.Name()).Sample(c).Bytes, nil) // nil will do too
	next := n2.Value{Kind: n2.List, Items: append([]n2.Value{other, old}, old.Items...)}
	added, err := codec.Update(document, next, nil)
	if err != nil {
		return err
	}
	updated := slices.Concat(document, added)
	earlier, err := codec.View(bytes.NewReader(updated), int64(len(updated)), nil).At(int64(len(document)))
	if err != nil {
		return err
	}
	added, err = earlier.Rollback()
	if err != nil {
		return err
	}
	for want, file := range map[*n2.Value][]byte{&next: updated, &old: slices.Concat(updated, added)} {
		got, err := codec.Decode(file, nil)
		if err != nil {
			return fmt.Errorf("%x: %w", file, err)
		}
		if d := f.Diff(*want, got); d != nil {
			return fmt.Errorf("%x differs %s", file, d)
		}
	}
	return nil
}

// PlainJSON checks that ordinary JSON comes back from N2 as the same value.
func PlainJSON(data []byte) error {
	value, err := n2.ParseJSON(data, limits)
	if err != nil {
		return nil
	}
	for _, codec := range n2Codecs {
		encoded, err := codec.Encode(value, limits)
		if err != nil {
			return nil // a repeated key, or a lone surrogate
		}
		back, err := codec.Decode(encoded, nil)
		var text []byte
		if err == nil {
			text, err = back.PlainJSON()
		}
		if err == nil {
			back, err = n2.ParseJSON(text, nil)
		}
		if err != nil {
			return err
		}
		if d := codec.Format().Diff(value, back); d != nil {
			return fmt.Errorf("%s differs %s", text, d)
		}
	}
	return nil
}
