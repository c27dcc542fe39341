package nar

import (
	"crypto/ed25519"
	"crypto/sha256"
	"crypto/sha512"
	"errors"
	"fmt"
	"hash"
	"io"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/compare"
)

const signatureAlgorithm = "ed25519"

func newHash(name string) (hash.Hash, error) {
	switch name {
	case "sha256":
		return sha256.New(), nil
	case "sha512":
		return sha512.New(), nil
	}
	return nil, fmt.Errorf("the hash %s is unknown: use sha256 or sha512", compare.Quote(name))
}

// Sign copies an archive, byte for byte, between a Signature Start and a
// Signature End item. The hash is "sha256" or "sha512".
func Sign(signed io.Writer, archive io.Reader, key ed25519.PrivateKey, hashName string) error {
	digest, err := newHash(hashName)
	if err != nil {
		return err
	}
	w, r := NewWriter(signed), NewReader(archive, nil)
	if err := w.WriteHeader(&Header{Magic: SignatureStart, Data1: hashName}); err != nil {
		return err
	}
	r.in.Tap = io.MultiWriter(digest, unframed{w})
	for w.out.Err == nil {
		header, err := r.Next()
		if err == io.EOF {
			break
		}
		if err != nil {
			return err
		}
		if header.Magic == SignatureStart || header.Magic == SignatureEnd {
			return errors.New("the archive is already signed")
		}
	}
	_, _ = r.in.Tap.Write(zeros[:padding(r.in.Offset)]) // an error sticks in w
	signature := ed25519.Sign(key, digest.Sum(nil))
	if err := w.WriteHeader(&Header{Magic: SignatureEnd, Data1: signatureAlgorithm, Size: int64(len(signature))}); err != nil {
		return err
	}
	_, _ = w.Write(signature)
	return w.Close()
}

// unframed writes whole items that are already encoded.
type unframed struct{ w *Writer }

func (u unframed) Write(p []byte) (int, error) { return len(p), u.w.out.Put(p) }

// Verify checks that every item of an archive lies between one Signature Start
// and one Signature End item, that the key signed them, and that no byte of
// the file has changed.
func Verify(archive io.Reader, key ed25519.PublicKey) error {
	// The two items are outside the digest, so nothing in them may be free to change.
	var r *Reader
	var loose error
	r = NewReader(archive, &reference.Options{OnRule: func(rule *reference.Rule, offset int64) {
		if rule.NotWritten && r.in.Tap == nil && loose == nil {
			loose = fmt.Errorf("byte %d: a signature item has been changed (%s)", offset, rule.Name)
		}
	}})
	start, err := r.Next()
	switch {
	case err != nil && err != io.EOF:
		return err
	case err == io.EOF || start.Magic != SignatureStart:
		return errors.New("the archive does not begin with a Signature Start item: it is unsigned, or has an item outside the signed range")
	}
	digest, err := newHash(start.Data1)
	if err != nil {
		return err
	}
	end, err := r.digestItems(digest)
	if err != nil {
		return err
	}
	if start.Flags != 0 || start.Size != 0 || end.Flags != 0 {
		return errors.New("a signature item has been changed: it has flags or data that it must not have")
	}
	if end.Data1 != signatureAlgorithm || end.Size != ed25519.SignatureSize {
		return fmt.Errorf("the signature is %s of %d bytes, not ed25519 of 64", compare.Quote(end.Data1), end.Size)
	}
	signature, err := io.ReadAll(r)
	if err != nil {
		return err
	}
	if _, err := r.in.Peek(1); err == nil {
		return fmt.Errorf("byte %d: there is more after the Signature End item, outside the signed range", r.in.Offset)
	} else if err != io.EOF {
		return err
	}
	if loose == nil && !ed25519.Verify(key, digest.Sum(nil), signature) {
		return errors.New("the signature does not match: the archive has been changed, or another key signed it")
	}
	return loose
}

// digestItems hashes the items up to a Signature End item, and returns its header.
func (r *Reader) digestItems(digest hash.Hash) (*Header, error) {
	for {
		if err := r.endItem(); err != nil {
			return nil, err
		}
		next, _ := r.in.Peek(wordSize) // beginItem meets any error again
		isEnd := len(next) >= wordSize && Magic(next[:wordSize]) == SignatureEnd
		r.in.Tap = digest
		if isEnd {
			r.in.Tap = nil
		}
		header, err := r.beginItem()
		if err == io.EOF {
			return nil, errors.New("the archive has no Signature End item")
		}
		if err != nil || isEnd {
			return header, err
		}
	}
}
