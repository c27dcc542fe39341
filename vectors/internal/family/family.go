// Package family builds vectors by code, and holds what each dialect needs to
// read its text files.
//
// A family lays out bytes and writes down the value as the specification says.
// It must not call a reference codec.
package family

import "github.com/assay/assay/vectors/internal/source"

// Dialects holds an entry for each format name, added by that format's file.
var Dialects = map[string]source.Dialect{}
