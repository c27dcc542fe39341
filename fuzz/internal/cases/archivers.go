package cases

import (
	"fmt"
	"slices"
	"strings"

	"github.com/assay/assay/fuzz/internal/choice"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/vectors"
)

// Archiving makes the case with this number for an extractor or a creator. Its names
// are put together from safe parts, and its bytes are never mutated, only cut.
func (m *Maker) Archiving(op vectors.Op, number uint64) Case {
	source := choice.NewSeeded()
	for attempt := uint64(0); ; attempt++ {
		source.Seed(m.Seed, number<<8+attempt)
		v, ok := archiving(m.Format, op, choice.From(source))
		if ok && v.CheckSafe(limits) == nil {
			return Case{Vector: v}
		}
	}
}

func archiving(f reference.Format, op vectors.Op, c *choice.Chooser) (v vectors.Vector, ok bool) {
	files := someFiles(c)
	if op == vectors.Create {
		return vectors.ForFolder(f.Name(), someFolder(c, files)), true
	}
	if c.OneIn(12) {
		files = append(files, reference.File{Name: choice.Pick(c, "", files[0].Name), Data: someData(c)})
	}
	data, err := someArchive(f, c, files)
	if err != nil {
		return v, false
	}
	if c.OneIn(8) {
		data = data[:c.Below(len(data))]
	}
	return vectors.ForArchive(f, data, limits), true
}

func someArchive(f reference.Format, c *choice.Chooser, files []reference.File) ([]byte, error) {
	if f.Name() == "oar" && c.OneIn(2) {
		return oarWithOtherHeaders(c, files), nil
	}
	return reference.TraitsOf(f).Archiving.Pack(files)
}

// oarWithOtherHeaders leaves out the lines that a member can do without, and adds lines that mean nothing.
func oarWithOtherHeaders(c *choice.Chooser, files []reference.File) (data []byte) {
	for _, f := range files {
		var lines []string
		add := func(line string) { lines = slices.Insert(lines, c.Below(len(lines)+1), line+"\x00") }
		if len(f.Data) == 0 || !c.OneIn(24) {
			add("filename=" + f.Name)
		}
		if len(f.Data) > 0 || c.OneIn(2) {
			add(fmt.Sprintf("size=%0*d", choice.Pick(c, 0, 0, 8, 24), len(f.Data)))
		}
		for i := range c.Below(choice.Pick(c, 1, 3, 40)) {
			add(fmt.Sprintf("x-note-%d=%s", i, strings.Repeat("n", c.Below(choice.Pick(c, 1, 20, 20, 5000)))))
		}
		data = append(data, strings.Join(lines, "")+"\x00"...)
		data = append(data, f.Data...)
	}
	return data
}

func someFolder(c *choice.Chooser, files []reference.File) vectors.Folder {
	folder := vectors.FolderOf(files...)
	if c.OneIn(2) {
		for i, path := range folder.Paths {
			folder.Paths[i], _, _ = strings.Cut(path, "/")
		}
		slices.Sort(folder.Paths)
		folder.Paths = slices.Compact(folder.Paths)
	}
	if c.OneIn(12) {
		folder.Paths = slices.Insert(folder.Paths, c.Below(len(folder.Paths)+1), "missing-file")
	}
	return folder
}

// someFiles returns files that any file system can hold together.
func someFiles(c *choice.Chooser) (files []reference.File) {
	isPlain := !c.OneIn(3)
	for count := 1 + c.Below(choice.Pick(c, 2, 5, 24)); len(files) < count; {
		name := someName(c, isPlain)
		if len(files) > 0 && c.OneIn(4) { // a near twin
			last := files[len(files)-1].Name
			name = choice.Pick(c, last[:len(last)-1]+"z", strings.ReplaceAll(last, "/", "_"), last+".x")
		}
		clashes := func(f reference.File) bool {
			a, b := strings.ToLower(f.Name)+"/", strings.ToLower(name)+"/"
			return strings.HasPrefix(a, b) || strings.HasPrefix(b, a)
		}
		if len(name) < 250 && !slices.ContainsFunc(files, clashes) {
			files = append(files, reference.File{Name: name, Data: someData(c)})
		}
	}
	return files
}

func someName(c *choice.Chooser, isPlain bool) string {
	parts := []string{"a", "b", "Z", "0", "7", "-", "_", ".x", "name"}
	if !isPlain {
		parts = append(parts, " b", "=", "%d", ",", "+", "@", "ß", "€", "/d", "/e")
	}
	name := choice.Pick(c, "a", "d", "F")
	for length := c.Below(choice.Pick(c, 4, 12, 96, 96, 230)); len(name) < length && (!isPlain || len(name) < 96); {
		name += choice.Pick(c, parts...)
	}
	return name + fmt.Sprint(c.Below(3))
}

func someData(c *choice.Chooser) []byte {
	size := c.Below(choice.Pick(c, 1, 10, 10, 100, 3000))
	if c.OneIn(8) {
		size = (1+c.Below(4))<<(6+c.Below(10)) + c.Below(3) - 1 // about a buffer's size
	}
	alphabet := choice.Pick(c, "abc", "a \n", "a\r\n", "\x00", "a\x00=", "")
	data := make([]byte, size)
	for i := range data {
		if alphabet == "" {
			data[i] = byte(c.Below(256)) &^ 0x04 // which leaves out the characters of a path
		} else {
			data[i] = alphabet[c.Below(len(alphabet))]
		}
	}
	return data
}
