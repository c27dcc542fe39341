package corpus

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/assay/assay/corpus/internal/gotest"
	"github.com/assay/assay/reference/region"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/reference/userio"
	"github.com/assay/assay/vectors"
)

// Import adds the files at or under the paths, and returns how many inputs
// were new to each target. If any file is unusable, it adds none.
//
// A vector file, such as findings, feeds its format's decode target. Any other
// file is one input, raw or in Go's corpus format, for the given target or,
// if that is "", the one that its folder is named after.
func (s Store) Import(target string, paths []string) (added map[string]int, err error) {
	return s.importFor(nil, target, paths)
}

// Import is [Store.Import] for the checkout's first target, if it names one. It
// refuses a target that is neither in the checkout, nor in its store, nor assay's own.
func (c Checkout) Import(paths []string) (added map[string]int, err error) {
	known, err := targetsIn(builtin())
	if err != nil {
		return nil, err
	}
	stored, _ := targetsIn(os.DirFS(string(c.Store))) // the store need not exist yet
	known = append(known, stored...)
	if c.Dir != "" {
		declared, err := gotest.Find(c.Dir)
		if err != nil {
			return nil, err
		}
		for _, t := range declared {
			known = append(known, t.Name)
		}
	}
	return c.Store.importFor(known, append(slices.Clip(c.Targets), "")[0], paths)
}

// importFor takes inputs only for the known targets, or with nil for any.
func (s Store) importFor(known []string, target string, paths []string) (added map[string]int, err error) {
	if target != "" && !gotest.IsTargetName(target) {
		return nil, fmt.Errorf("%q is not the name of a fuzz target", target)
	}
	found := map[string][][]byte{}
	for _, root := range paths {
		err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() {
				return err
			}
			isExportedDictionary := path != root && filepath.Ext(path) == ".dict"
			if isExportedDictionary || entry.Name() == "vectors.schema.json" || entry.Name() == ".lock" {
				return nil
			}
			if err := importFile(found, target, path); err != nil {
				return fmt.Errorf("%s: %w", path, err)
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	for _, target := range slices.Sorted(maps.Keys(found)) {
		if known != nil && !slices.Contains(known, target) {
			return nil, fmt.Errorf("there is no fuzz target %q%s", target, userio.Suggest(target, known))
		}
	}
	added = map[string]int{}
	for target, inputs := range found {
		added[target], err = s.add(target, inputs)
		if err != nil {
			return added, err
		}
	}
	return added, nil
}

func importFile(found map[string][][]byte, target, path string) error {
	if target == DecodeTarget("nbt") && region.IsFile(path) {
		return importChunks(found, target, path)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	if filepath.Ext(path) == ".json" && bytes.Contains(userio.Text(data), []byte(`"vectors"`)) {
		return importVectors(found, data)
	}
	if target == "" {
		target = filepath.Base(filepath.Dir(path))
	}
	if !gotest.IsTargetName(target) {
		return errors.New("there is no telling which target this is for: give --target or --format")
	}
	if gotest.IsEntry(data) {
		data, err = gotest.ParseEntry(data)
	}
	found[target] = append(found[target], data)
	return err
}

// importChunks takes each chunk of a region file that can be read.
func importChunks(found map[string][][]byte, target, path string) error {
	r, err := region.Open(path, nil)
	if err != nil {
		return err
	}
	for chunk, err := range r.All() {
		if err == nil {
			found[target] = append(found[target], bytes.Clone(chunk.NBT))
		}
	}
	return r.Close()
}

func importVectors(found map[string][][]byte, file []byte) error {
	all, err := vectors.Parse(file)
	for _, v := range all {
		target := DecodeTarget(v.Format)
		if v.Op == vectors.Decode {
			found[target] = append(found[target], v.Bytes)
		} else {
			found[valueTarget] = append(found[valueTarget], v.Value)
		}
	}
	return err
}

// valueTarget gives any JSON to every format's encoder.
const valueTarget = "FuzzValueJSON"

// Export writes raw seeds as DIR/TARGET/HASH, and dictionaries as
// DIR/TARGET.dict, for libFuzzer and AFL++. With no targets it takes all. The
// Store "" stands for the inputs that are built in. It returns the number of seeds.
func (s Store) Export(dir string, targets []string) (count int, err error) {
	store := builtin()
	if s != "" {
		store = os.DirFS(string(s))
	}
	known, err := targetsIn(store)
	if err != nil {
		return 0, err
	}
	if len(targets) == 0 {
		targets = known
	}
	for _, target := range targets {
		if !slices.Contains(known, target) {
			return count, fmt.Errorf("there are no inputs for %q%s", target, userio.Suggest(target, known))
		}
		inputs, err := withVectors(store, target)
		errs := []error{err, os.MkdirAll(filepath.Join(dir, target), 0o777)}
		for _, input := range inputs {
			errs = append(errs, os.WriteFile(filepath.Join(dir, target, fmt.Sprintf("%.8x", sha256.Sum256(input))), input, 0o666))
		}
		if words := dictionary(target); words != nil {
			errs = append(errs, os.WriteFile(filepath.Join(dir, target+".dict"), words, 0o666))
		}
		if err := cmp.Or(errs...); err != nil {
			return count, err
		}
		count += len(inputs)
	}
	return count, nil
}

func targetsIn(store fs.FS) ([]string, error) {
	entries, err := fs.ReadDir(store, ".")
	names := map[string]bool{}
	for _, entry := range entries {
		if name, ok := strings.CutSuffix(entry.Name(), extension); ok && gotest.IsTargetName(name) {
			names[name] = true
		}
	}
	for _, format := range registry.Names() {
		names[DecodeTarget(format)] = true
	}
	return slices.Sorted(maps.Keys(names)), err
}

func dictionary(target string) []byte {
	base, _, _ := strings.Cut(formatOf(target), "@")
	words, _ := files.ReadFile("dictionaries/" + base + ".dict") // not every target has one
	if words == nil {
		return nil
	}
	return bytes.ReplaceAll(words, []byte("\r"), nil)
}
