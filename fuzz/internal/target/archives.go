package target

import (
	"bytes"
	"context"
	"crypto/ed25519"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing/fstest"
	"testing/iotest"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/archive"
	"github.com/assay/assay/reference/nar"
	"github.com/assay/assay/reference/ntar"
	"github.com/assay/assay/reference/oar"
)

// A streamer copies an archive through its format's Reader and Writer.
type streamer func(to io.Writer, from io.Reader) error

var streamers = map[string]streamer{
	"ntar": func(to io.Writer, from io.Reader) error {
		return restream(ntar.NewWriter(to), ntar.NewReader(from, nil))
	},
	"oar": func(to io.Writer, from io.Reader) error { return restream(oar.NewWriter(to), oar.NewReader(from, nil)) },
	"nar": func(to io.Writer, from io.Reader) error { return restream(nar.NewWriter(to), nar.NewReader(from, nil)) },
}

var errUnwritable = errors.New("the writer refused a header")

func restream[H any](w interface {
	io.WriteCloser
	WriteHeader(H) error
}, r interface {
	io.Reader
	Next() (H, error)
}) error {
	for {
		header, err := r.Next()
		if err == io.EOF {
			return w.Close()
		}
		if err != nil {
			return err
		}
		if w.WriteHeader(header) != nil {
			return errUnwritable
		}
		if _, err := io.Copy(w, r); err != nil {
			return err
		}
	}
}

// streamsAlike checks that reading byte by byte agrees with reading whole.
func streamsAlike(f reference.Format, copyArchive streamer, data []byte, whole reference.Reading) error {
	var copied bytes.Buffer
	err := copyArchive(&copied, iotest.DataErrReader(iotest.OneByteReader(bytes.NewReader(data))))
	switch {
	case err != nil && whole.Verdict == reference.Valid:
		return fmt.Errorf("streaming fails on valid input: %w", err)
	case err == nil && whole.Err != nil:
		return fmt.Errorf("streaming succeeds, but the whole read fails: %w", whole.Err)
	case err != nil:
		return nil
	}
	streamed, err := f.Decode(copied.Bytes(), nil)
	if err != nil {
		return fmt.Errorf("the streamed copy: %w", err)
	}
	if d := f.Diff(whole.Value, streamed); d != nil {
		return fmt.Errorf("the streamed copy differs %s", d)
	}
	return nil
}

// NarIndex checks that the index accepts what the decoder does, and is a sound fs.FS.
func NarIndex(data []byte) error {
	index, err := nar.Index(bytes.NewReader(data), int64(len(data)), limits)
	if _, unread := nar.Format().Decode(data, limits); err == nil && unread != nil && !isLimit(unread) {
		return fmt.Errorf("the index accepts what the decoder refuses: %w", unread)
	}
	if err != nil {
		return nil
	}
	var names []string
	err = fs.WalkDir(index, ".", func(name string, entry fs.DirEntry, err error) error {
		// TestFS cannot glob every name, and reads every file many times.
		if err == nil && (strings.ContainsAny(name, `\[]^*?`) || len(name) > 64 || len(names) > 8) {
			err = errors.ErrUnsupported
		}
		if err == nil && !entry.IsDir() {
			names = append(names, name)
			_, err = fs.ReadFile(index, name)
		}
		return err
	})
	if err != nil {
		return nil // broken compression shows when the file is read
	}
	return fstest.TestFS(index, names...)
}

var signingKey = ed25519.NewKeyFromSeed(make([]byte, ed25519.SeedSize))

// NarSignature checks that what is signed verifies, and that it stops doing so
// when a byte changes. It also gives the bytes to the reader of keys.
func NarSignature(data []byte) error {
	if public, _, err := nar.ParseKey(data); err == nil && len(public) != ed25519.PublicKeySize {
		return fmt.Errorf("a public key of %d bytes was accepted", len(public))
	}
	public := signingKey.Public().(ed25519.PublicKey)
	var signed bytes.Buffer
	if nar.Verify(bytes.NewReader(data), public) == nil || nar.Sign(&signed, bytes.NewReader(data), signingKey, "sha256") != nil {
		return nil
	}
	if err := nar.Verify(bytes.NewReader(signed.Bytes()), public); err != nil {
		return fmt.Errorf("a signed archive does not verify: %w", err)
	}
	place := 0
	for _, b := range data {
		place = (place*31 + int(b)) % signed.Len()
	}
	signed.Bytes()[place] ^= 1 << (len(data) % 8)
	if nar.Verify(&signed, public) == nil {
		return fmt.Errorf("the archive verifies with byte %d changed", place)
	}
	return nil
}

// Extract unpacks the bytes as each format, and checks that nothing appears
// outside the folder, and nothing unfinished or privileged inside it.
func Extract(data []byte) error {
	var formats []string
	for _, format := range archive.Formats() {
		count := 0
		_ = archive.List(bytes.NewReader(data), archive.Options{Format: format, Limits: limits, OnFile: func(string) { count++ }})
		if count > 0 && count < 16 { // the disk is slow, so only what has members goes on
			formats = append(formats, format)
		}
	}
	if formats == nil {
		return nil
	}
	outer, err := os.MkdirTemp("", "assay-fuzz-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(outer) }()
	inner := filepath.Join(outer, "a", "b")
	for _, format := range formats {
		_ = archive.Extract(context.Background(), bytes.NewReader(data), inner,
			archive.Options{Format: format, Limits: limits, MaxInflation: 1 << 20})
	}
	return filepath.WalkDir(outer, func(path string, entry fs.DirEntry, _ error) error {
		if !strings.HasPrefix(inner, path) && !strings.HasPrefix(path, inner+string(filepath.Separator)) {
			return fmt.Errorf("%s is outside the folder", path)
		}
		if info, err := entry.Info(); err == nil && info.Mode()&(fs.ModeSetuid|fs.ModeSetgid|fs.ModeSymlink) != 0 {
			return fmt.Errorf("%s has the mode %v", path, info.Mode())
		}
		if strings.HasPrefix(entry.Name(), ".assay-") && !bytes.Contains(data, []byte(".assay-")) {
			return fmt.Errorf("%s was left behind", path)
		}
		return nil
	})
}
