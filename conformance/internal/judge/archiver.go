package judge

import (
	"bytes"
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/assay/assay/conformance/internal/message"
	"github.com/assay/assay/conformance/internal/transport"
	"github.com/assay/assay/reference"
)

// What may become of a file. Each completes "A file ...".
const (
	renamed     = "comes back under another name"
	merged      = "becomes one with another file"
	lineEnds    = "comes back with other line ends"
	escaped     = "is written outside the folder"
	appears     = "appears, though it is in no member"
	stored      = "is stored, though there is no such file"
	storedEmpty = "is stored as an empty file"
)

// A fate is what became of one file.
type fate struct {
	subject, name, change string
	want, got             string
}

func (t *trial) failFile(kind Kind, f *fate) {
	t.Place, t.Difference = f.name, &reference.Difference{Path: Quoted(f.name), Want: f.want, Got: f.got}
	t.fail(Symptom{Kind: kind, Subject: cmp.Or(f.subject, "file"), Change: f.change}, t.Difference.String())
}

// breakRule makes the failure one of a rule that holds for every case, so that it can be waived by that rule.
func (t *trial) breakRule(rule string) {
	t.Vector = new(*t.Vector)
	t.Vector.Rule = rule
}

// Quoted spells a file's name, without the middle of a long one.
func Quoted(name string) string {
	const shown = 24 // at each end
	if len(name) > 3*shown {
		name = name[:shown] + "..." + name[len(name)-shown:]
	}
	return fmt.Sprintf("%q", name)
}

func describe(data []byte) string {
	const shown = 24
	if len(data) > shown {
		return fmt.Sprintf("%d bytes, %q...", len(data), data[:shown])
	}
	return fmt.Sprintf("%s, %q", message.Counted(len(data), "byte", "bytes"), data)
}

// extracted judges the files that an extractor left, whether it accepted the archive or not.
func (t *trial) extracted() {
	v, found := t.Vector, t.reply.Files
	if len(t.reply.Outside) > 0 {
		name := t.reply.Outside[len(t.reply.Outside)-1]
		t.failFile(BadOutput, &fate{name: name, change: escaped, want: "nothing", got: "a file or a folder"})
		t.breakRule("extract.stay-inside")
		return
	}
	reading := reference.Examine(t.format, v.Bytes, t.Limits)
	if t.Status != Pass || !reading.Certain {
		return // there is no telling what the members are
	}
	members := v.Files(t.Limits)
	isWhole := t.Outcome == transport.Accepted
	if lost := t.findLoss(members, found); lost != nil && isWhole {
		t.failFile(WrongValue, lost)
	} else if stray := t.findStray(members, found, isWhole); stray != nil {
		t.failFile(BadOutput, &fate{name: stray.Name, change: appears, want: "no such file", got: describe(stray.Data)})
		t.breakRule("extract.only-members")
	}
}

// created judges the archive that a creator wrote.
func (t *trial) created() {
	value, err := t.format.Decode(t.reply.Payload, t.Limits)
	if err != nil {
		t.fail(Symptom{Kind: BadOutput, Message: "the archive cannot be read"}, "the archive cannot be read: "+err.Error())
		t.breakRule("create.readable-archive")
		return
	}
	files := t.Vector.Files(t.Limits)
	archiving := reference.TraitsOf(t.format).Archiving
	members := slices.DeleteFunc(archiving.Files(value, t.Limits), isNoFile)
	if archiving.LastWins {
		members = withoutReplaced(members)
	}
	for i := range members {
		members[i].Name = strings.TrimPrefix(members[i].Name, "./")
		if name := members[i].Name; len(members[i].Data) == 0 && isFolderIn(files, name) {
			t.failFile(WrongValue, &fate{"folder", name, storedEmpty, "the folder's files", "a file of 0 bytes"})
			return
		}
	}
	if slices.ContainsFunc(members, func(m reference.File) bool { return m.IsOpaque }) {
		t.createdOpaque(files, members)
	} else if lost := t.findLoss(files, members); lost != nil {
		t.failFile(WrongValue, lost)
	} else if stray := t.findStray(files, members, true); stray != nil {
		t.failFile(BadOutput, &fate{name: stray.Name, change: stored, want: "no such member", got: describe(stray.Data)})
		t.breakRule("create.only-files")
	}
}

// withoutReplaced drops each member that a later one of its name replaces, as no reader gives it back.
func withoutReplaced(members []reference.File) (kept []reference.File) {
	seen := map[string]bool{}
	for _, m := range slices.Backward(members) {
		if !seen[m.Name] {
			kept = append(kept, m)
		}
		seen[m.Name] = true
	}
	slices.Reverse(kept)
	return kept
}

// createdOpaque can only count the members, as their compression is the tool's own.
func (t *trial) createdOpaque(files, members []reference.File) {
	files = slices.DeleteFunc(files, isNoFile)
	if len(members) < len(files) {
		t.failFile(WrongValue, &fate{name: files[len(members)].Name, change: lost, want: "a member", got: "none"})
		return
	}
	t.Status, t.Detail = Skip, "cannot be judged, since the specification does not say how members are compressed"
}

// isNoFile is true of an entry for a folder, and of a member that has neither name nor data.
func isNoFile(f reference.File) bool {
	return f.IsFolder || len(f.Data) == 0 && (f.Name == "" || strings.HasSuffix(f.Name, "/"))
}

func isFolderIn(files []reference.File, name string) bool {
	return slices.ContainsFunc(files, func(f reference.File) bool {
		return f.IsFolder && f.Name == name || strings.HasPrefix(f.Name, name+"/")
	})
}

// findLoss returns what became of the first wanted file that is not among those found.
// In a valid case it must have kept its name too.
func (t *trial) findLoss(wanted, found []reference.File) *fate {
	var names []string
	choices := map[string][]reference.File{} // of a repeated name, any will do
	for _, f := range wanted {
		name := path.Clean(f.Name)
		if f.Name == "" || isNoFile(f) {
			continue
		}
		if choices[name] == nil {
			names = append(names, name)
		}
		if reference.TraitsOf(t.format).Archiving.LastWins {
			choices[name] = nil
		}
		choices[name] = append(choices[name], f)
	}
	pairs := pairing{choices: choices, unused: map[string]int{}, takers: map[string][]string{}}
	for _, f := range found {
		pairs.unused[string(f.Data)]++
	}
	for _, name := range names {
		want := choices[name]
		hasName := func(f reference.File) bool { return f.Name == name && bytes.Equal(f.Data, want[0].Data) }
		if !pairs.take(name, map[string]bool{}) || t.Vector.Expect == reference.Valid && !slices.ContainsFunc(found, hasName) {
			return fateOf(want[len(want)-1], wanted, found)
		}
	}
	return nil
}

// A pairing gives each wanted name a found file of its own. It is a bipartite matching,
// since a repeated name may have any of its members' data, and so may another name.
type pairing struct {
	choices map[string][]reference.File // by name
	unused  map[string]int              // how many found files are left, by data
	takers  map[string][]string         // the names that have a found file, by data
}

func (p *pairing) take(name string, tried map[string]bool) bool {
	for _, choice := range p.choices[name] {
		data := string(choice.Data)
		if tried[data] {
			continue
		}
		tried[data] = true
		if p.unused[data] > 0 {
			p.unused[data]--
			p.takers[data] = append(p.takers[data], name)
			return true
		}
		for i, other := range p.takers[data] {
			if p.take(other, tried) {
				p.takers[data][i] = name
				return true
			}
		}
	}
	return false
}

func fateOf(want reference.File, wanted, found []reference.File) *fate {
	f := &fate{name: want.Name, change: lost, want: describe(want.Data), got: "no such file"}
	isWanted := func(name string) bool {
		return slices.ContainsFunc(wanted, func(w reference.File) bool { return w.Name == name })
	}
	for _, got := range found {
		other := slices.IndexFunc(wanted, func(w reference.File) bool { return w.Name != want.Name && bytes.Equal(w.Data, got.Data) })
		switch {
		case got.Name == want.Name && (other < 0 || len(got.Data) == 0 || len(found) >= len(wanted)):
			f.change, f.got = dataChange(want.Data, got.Data), describe(got.Data)
			return f
		case bytes.Equal(got.Data, want.Data) && !isWanted(got.Name):
			f.change, f.want, f.got = renamed, "that name", Quoted(got.Name)
			return f
		case other >= 0 && (got.Name == want.Name || got.Name != wanted[other].Name || isAlike(got.Name, want.Name)):
			f.change, f.got = merged, fmt.Sprintf("only %s, with the data of %s", Quoted(got.Name), Quoted(wanted[other].Name))
		}
	}
	return f
}

// isAlike reports whether two names differ only in their punctuation or case.
func isAlike(a, b string) bool {
	letters := func(name string) string {
		return strings.Join(strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return strings.ContainsRune(`/\_ -.`, r) }), "")
	}
	return letters(a) == letters(b)
}

func dataChange(want, got []byte) string {
	lines := strings.NewReplacer("\r\n", "\n", "\r", "\n")
	if lines.Replace(string(want)) == lines.Replace(string(got)) {
		return lineEnds
	}
	return textChange(string(want), string(got))
}

// findStray returns a file that stands for none of those wanted. One that was cut short does,
// unless the job was done whole.
func (t *trial) findStray(wanted, found []reference.File, isWhole bool) *reference.File {
	names, data := map[string]bool{}, map[string]bool{}
	for _, w := range wanted {
		names[w.Name] = true
		data[string(w.Data)] = data[string(w.Data)] || t.Vector.Expect != reference.Valid && !w.IsFolder
	}
	for i, f := range found {
		isStart := func(w reference.File) bool { return bytes.HasPrefix(w.Data, f.Data) }
		if !names[f.Name] && !data[string(f.Data)] && (isWhole || !slices.ContainsFunc(wanted, isStart)) {
			return &found[i]
		}
	}
	return nil
}
