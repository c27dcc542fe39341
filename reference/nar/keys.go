package nar

import (
	"crypto/ed25519"
	"encoding/asn1"
	"encoding/pem"
	"errors"
	"fmt"
	"strings"

	"github.com/assay/assay/reference/userio"
)

// The two structures of RFC 8410 are read here because crypto/x509 imports net,
// and so links the C library into every program that uses this package.

type algorithm struct {
	ID         asn1.ObjectIdentifier
	Parameters asn1.RawValue `asn1:"optional"`
}

var ed25519ID = asn1.ObjectIdentifier{1, 3, 101, 112}

// ParseKey reads an Ed25519 key from a PEM file as openssl writes it. From a
// public key's file, the private key is nil.
func ParseKey(file []byte) (ed25519.PublicKey, ed25519.PrivateKey, error) {
	notEd25519 := errors.New("the key is not Ed25519; make one with: openssl genpkey -algorithm ed25519")
	// encoding/pem knows LF and CRLF, but not CR alone.
	text := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(userio.Text(file)))
	block, _ := pem.Decode([]byte(text))
	if block == nil {
		return nil, nil, errors.New("the file holds no PEM block")
	}
	switch block.Type {
	case "PUBLIC KEY":
		var info struct {
			Algorithm algorithm
			Key       asn1.BitString
		}
		_, err := asn1.Unmarshal(block.Bytes, &info)
		if err != nil || !info.Algorithm.ID.Equal(ed25519ID) || len(info.Key.Bytes) != ed25519.PublicKeySize {
			return nil, nil, notEd25519
		}
		return info.Key.Bytes, nil, nil
	case "PRIVATE KEY":
		var info struct {
			Version   int
			Algorithm algorithm
			Key       []byte
		}
		var seed []byte
		_, err := asn1.Unmarshal(block.Bytes, &info)
		if err == nil {
			_, err = asn1.Unmarshal(info.Key, &seed)
		}
		if err != nil || !info.Algorithm.ID.Equal(ed25519ID) || len(seed) != ed25519.SeedSize {
			return nil, nil, notEd25519
		}
		private := ed25519.NewKeyFromSeed(seed)
		return private.Public().(ed25519.PublicKey), private, nil
	}
	return nil, nil, fmt.Errorf("the PEM block is %q, not an unencrypted PRIVATE KEY or a PUBLIC KEY", block.Type)
}
