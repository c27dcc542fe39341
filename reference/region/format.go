package region

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/plugin"
	"github.com/assay/assay/reference/internal/watch"
	"github.com/assay/assay/reference/nbt"
)

// Format returns region files as the harness sees them.
func Format() reference.Format { return format(false, false) }

func format(exact, _ bool) reference.Format {
	c := comparer{nbt: reference.TraitsOf(nbt.Java.Format()).Variant(exact, false), times: exact}
	return &plugin.Format[*value]{
		ID: "region", RuleList: book.All(), About: traits(),
		Read: decode, Write: encode, Parse: parse, Compare: c.regions,
	}
}

// portableChunk is the size past which other readers may refuse a chunk.
const portableChunk = 16 << 20

func decode(data []byte, opts *reference.Options) (*value, error) {
	r, err := NewReader(bytes.NewReader(data), int64(len(data)), opts)
	if err != nil {
		return nil, err
	}
	w := watch.New(opts, nil, nil)
	l := layout{data: data, reader: r, watch: &w}
	l.header()
	v := &value{}
	for s := range r.stored() {
		if s.err == nil {
			checkContent(s, opts)
		}
		l.chunk(s)
		r.report(s)
		if err := cmp.Or(v.add(s, &w), w.Charge(chunkSize+int64(len(s.NBT)), s.entry.start())); err != nil {
			return nil, err
		}
	}
	l.unusedUpTo(int64(len(data)))
	slices.SortFunc(v.chunks, func(a, b valueChunk) int { return cmp.Compare(a.index(), b.index()) })
	return v, nil
}

// checkContent adds what is wrong with a chunk's NBT, or doubtful in it.
func checkContent(s *storedChunk, opts *reference.Options) {
	isOpen, err := examineNBT(s.NBT, opts)
	if broken, isBroken := errors.AsType[*reference.Error](err); isBroken {
		err = watch.Fault(ruleNotNBT, s.entry.start()+prefixSize, "it holds no NBT: %v", broken)
	}
	s.err = err
	if isOpen && err == nil {
		s.touched = append(s.touched, ruleOpenNBT)
	}
}

// examineNBT reports whether readers may refuse the data, or must.
func examineNBT(data []byte, opts *reference.Options) (isOpen bool, err error) {
	watching := reference.Options{OnRule: func(rule *reference.Rule, _ int64) {
		isOpen = isOpen || rule.Verdict == reference.Either
	}}
	watching.MaxBytes, watching.MaxDepth = opts.Limits()
	err = nbt.Java.Check(data, &watching)
	return isOpen, err
}

// add takes in a chunk, or the place of one that cannot be read. Only a limit is an error.
func (v *value) add(s *storedChunk, w *watch.Watcher) error {
	if s.err != nil {
		broken, isBroken := errors.AsType[*reference.Error](s.err)
		if !isBroken {
			return s.err
		}
		w.Touch(broken.Rule, broken.Offset)
		v.unchecked = append(v.unchecked, s.Place)
		if broken.Rule == ruleExternal {
			v.external = append(v.external, s.Place)
		}
		return nil
	}
	isEither := func(rule *reference.Rule) bool { return rule.Verdict == reference.Either }
	if slices.Contains(s.touched, ruleOpenNBT) {
		v.unchecked = append(v.unchecked, s.Place)
	} else if slices.ContainsFunc(s.touched, isEither) {
		v.optional = append(v.optional, s.Place)
	}
	if len(s.NBT) > portableChunk {
		w.Touch(ruleExpansion, s.entry.start())
	}
	chunk := s.Chunk
	chunk.NBT = bytes.Clone(chunk.NBT)
	v.chunks = append(v.chunks, valueChunk{Chunk: chunk, hasTime: true})
	return nil
}

func encode(v *value, opts *reference.Options) ([]byte, error) {
	w := watch.New(opts, nil, nil)
	chunks := make([]Chunk, len(v.chunks))
	for i, c := range v.chunks {
		if c.isTimeTooWide {
			return nil, fmt.Errorf("at %s.time: a time is a number of seconds from 0 to 4294967295", chunkPath(i))
		}
		isOpen, err := examineNBT(c.NBT, opts)
		if broken, isBroken := errors.AsType[*reference.Error](err); isBroken {
			err = watch.Under(chunkPath(i), watch.Refusal(ruleNotNBT, "the chunk holds no NBT: %v", broken))
		}
		if err != nil {
			return nil, err
		}
		if isOpen {
			w.Touch(ruleOpenNBT, -1)
		}
		if mayNotFit(c) {
			w.Touch(ruleLargeChunk, -1)
		}
		chunks[i] = c.Chunk
	}
	return layOut(chunks)
}

// mayNotFit reports whether some compressor could make a chunk too large for 255 sectors.
func mayNotFit(c valueChunk) bool { return len(c.NBT) > alwaysFits }

// alwaysFits is under 8/9 of what 255 sectors hold, since deflate's fixed codes take up to 9 bits for a byte.
const alwaysFits = 920_000
