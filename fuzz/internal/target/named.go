package target

import (
	"strings"

	"github.com/assay/assay/corpus"
	"github.com/assay/assay/reference/registry"
)

var others = map[string]func([]byte) error{
	"FuzzNbtNorbertAgree":  NbtNorbertAgree,
	"FuzzNbtStructs":       Structs("nbt"),
	"FuzzN2Structs":        Structs("n2"),
	"FuzzNbtUnmarshal":     Unmarshal("nbt"),
	"FuzzN2Unmarshal":      Unmarshal("n2"),
	"FuzzNbtEnvelope":      NbtEnvelope,
	"FuzzNarIndex":         NarIndex,
	"FuzzNarSignature":     NarSignature,
	"FuzzExtract":          Extract,
	"FuzzN2View":           N2View,
	"FuzzN2Update":         N2Update,
	"FuzzPlainJSON":        PlainJSON,
	"FuzzValueJSON":        ValueJSON,
	"FuzzProtocolRequests": ProtocolRequests,
	"FuzzVectorFile":       VectorFile,
	"FuzzReportFile":       ReportFile,
}

// Named returns the body of the target that has this name. It panics if none does.
func Named(name string) func([]byte) error {
	for _, format := range registry.Names() {
		switch decode := corpus.DecodeTarget(format); name {
		case decode:
			return Decode(format)
		case strings.TrimSuffix(decode, "Decode") + "RoundTrip":
			return RoundTrip(format)
		}
	}
	if others[name] == nil {
		panic("there is no fuzz target " + name)
	}
	return others[name]
}
