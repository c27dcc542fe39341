package archive

import (
	"bufio"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"hash"
	"io"
	"io/fs"
	"mime"
	"os"
	"path"
	"strconv"
	"strings"
	"time"

	"github.com/assay/assay/reference/internal/compare"
	"github.com/assay/assay/reference/oar"
)

// The keys that the specification defines.
const (
	keyName      = "filename"
	keyOldName   = "file"
	keyMIME      = "mime-type"
	keyHash      = "data-hash"
	keyAlgorithm = "data-hash-algorithm"
	keyMode      = "posix-file-mode"
	keySeconds   = "posix-modification-time-seconds"
	keyNanos     = "posix-modification-time-nanos"

	hashAlgorithm = "SHA-256"
)

func writeOar(to io.Writer, opts *Options) (func(source, io.Reader) error, func() error) {
	w, owners := oar.NewWriter(to), ownerNames{}
	w.Magic = true
	return func(s source, content io.Reader) error {
		header := oar.Header{Size: s.info.Size()}
		header.Fields = oarFields(s, opts, owners)
		if opts.Hash {
			// The hash comes before the data, so the file is read twice.
			sum, err := hashFile(s.path)
			if err != nil {
				return err
			}
			header.Fields = append(header.Fields, oar.Field{Key: keyAlgorithm, Value: hashAlgorithm}, oar.Field{Key: keyHash, Value: sum})
			content = &checkedReader{content, sha256.New(), sum}
		}
		return copyMember(w, &header, content)
	}, w.Close
}

func oarFields(s source, opts *Options, owners ownerNames) (fields []oar.Field) {
	set := func(key, value string) { fields = append(fields, oar.Field{Key: key, Value: value}) }
	set(keyName, s.name)
	if opts.MIME {
		mediaType, _, _ := strings.Cut(mime.TypeByExtension(path.Ext(s.name)), ";")
		set(keyMIME, cmp.Or(mediaType, "application/octet-stream"))
	}
	if opts.POSIX {
		set(keyMode, s.info.Mode().Perm().String())
		set(keySeconds, strconv.FormatInt(s.info.ModTime().Unix(), 10))
		set(keyNanos, strconv.Itoa(s.info.ModTime().Nanosecond()))
		owners.describe(s.info, set)
	}
	return fields
}

func copyMember(w *oar.Writer, header *oar.Header, content io.Reader) error {
	err := w.WriteHeader(header)
	if err == nil {
		_, err = io.Copy(w, content)
	}
	return err
}

func hashFile(name string) (string, error) {
	file, err := os.Open(name)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }()
	sum := sha256.New()
	_, err = io.Copy(sum, file)
	return hex.EncodeToString(sum.Sum(nil)), err
}

// A checkedReader fails at the end of content that does not have the hash.
type checkedReader struct {
	from io.Reader
	sum  hash.Hash
	want string
}

func (c *checkedReader) Read(p []byte) (int, error) {
	n, err := c.from.Read(p)
	c.sum.Write(p[:n])
	if err == io.EOF {
		if got := hex.EncodeToString(c.sum.Sum(nil)); !strings.EqualFold(got, c.want) {
			err = fmt.Errorf("the data-hash is %s, but the data's SHA-256 is %s", compare.Quote(c.want), got)
		}
	}
	return n, err
}

func readOar(from io.Reader, opts *Options) func() (member, error) {
	r := oar.NewReader(from, opts.Limits)
	return func() (member, error) { return nextOarMember(r, opts) }
}

func nextOarMember(r *oar.Reader, opts *Options) (m member, err error) {
	for {
		header, err := r.Next()
		if err != nil {
			return m, err
		}
		name, _ := header.Get(keyName)
		oldName, _ := header.Get(keyOldName)
		m.name = cmp.Or(name, oldName)
		if m.name == "" && header.Size == 0 {
			continue // a member with neither name nor data only carries keys
		}
		m.mode, m.modified = readMode(header, m.name, opts), readTime(header, m.name, opts)
		m.open = func() (io.Reader, error) { return withHashCheck(r, header, m.name, opts), nil }
		return m, nil
	}
}

func withHashCheck(data io.Reader, header *oar.Header, name string, opts *Options) io.Reader {
	sum, hasHash := header.Get(keyHash)
	if !hasHash {
		return data
	}
	algorithm, _ := header.Get(keyAlgorithm)
	if algorithm != "" && !strings.EqualFold(algorithm, hashAlgorithm) {
		opts.warn("%s: the hash algorithm %s is unknown, so the data is not checked", compare.Quote(name), compare.Quote(algorithm))
		return data
	}
	return &checkedReader{data, sha256.New(), sum}
}

// readMode reads a mode as ls prints it. Of the special bits it keeps only the
// execute permission that they imply.
func readMode(header *oar.Header, name string, opts *Options) *fs.FileMode {
	text, ok := header.Get(keyMode)
	if !ok {
		return nil
	}
	var mode fs.FileMode
	letters := strings.NewReplacer("s", "x", "t", "x", "S", "-", "T", "-").Replace(text)
	for i := 1; i < len(letters); i++ {
		mode <<= 1
		if letters[i] != '-' {
			mode |= 1
		}
	}
	if len(letters) != 10 || mode.Perm().String()[1:] != letters[1:] {
		opts.warn("%s: the mode %s is not of the form -rw-r--r--, and is ignored", compare.Quote(name), compare.Quote(text))
		return nil
	}
	return &mode
}

func readTime(header *oar.Header, name string, opts *Options) time.Time {
	secondsText, ok := header.Get(keySeconds)
	if !ok {
		return time.Time{}
	}
	nanosText, _ := header.Get(keyNanos)
	seconds, err := strconv.ParseInt(secondsText, 10, 34) // as far as a file's time reaches
	nanos, nanosErr := strconv.ParseUint(cmp.Or(nanosText, "0"), 10, 30)
	if err != nil || nanosErr != nil {
		opts.warn("%s: the modification time is not usable, and is ignored", compare.Quote(name))
		return time.Time{}
	}
	return time.Unix(seconds, int64(nanos))
}

// An Input is an archive, and its name for messages.
type Input struct {
	Name string
	io.Reader
}

// JoinOar writes one oar archive with the members of all the inputs, and every
// key of theirs. It has one magic line.
func JoinOar(ctx context.Context, to io.Writer, inputs []Input, opts Options) error {
	buffered := bufio.NewWriterSize(to, 64<<10)
	w, progress := oar.NewWriter(buffered), meter{ctx: ctx, total: -1, report: opts.OnProgress}
	w.Magic = true
	for _, in := range inputs {
		progress.from = in
		r := oar.NewReader(&progress, opts.Limits)
		header, err := r.Next()
		for ; err == nil; header, err = r.Next() {
			name, _ := header.Get(keyName)
			opts.announce(name)
			if err = copyMember(w, header, r); err != nil {
				break
			}
		}
		if err != io.EOF {
			return fmt.Errorf("%s: %w", in.Name, err)
		}
	}
	if err := w.Close(); err != nil {
		return err
	}
	return buffered.Flush()
}
