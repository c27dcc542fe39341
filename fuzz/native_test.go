package fuzz_test

import (
	"flag"
	"os"
	"regexp"
	"testing"

	"github.com/assay/assay/corpus"
	"github.com/assay/assay/fuzz/internal/target"
)

// TestMain lets "go test -fuzz" start at once, rather than after the other tests.
func TestMain(m *testing.M) {
	flag.Parse()
	if chosen, run := flag.Lookup("test.fuzz").Value, flag.Lookup("test.run").Value; chosen.String() != "" && run.String() == "" {
		_ = run.Set(chosen.String()) // any string will do
	}
	m.Run()
}

func native(f *testing.F) {
	corpus.Seed(f, f.Name())
	run := target.Named(f.Name())
	f.Fuzz(func(t *testing.T, data []byte) {
		if err := run(data); err != nil {
			t.Fatal(err)
		}
	})
}

// Any bytes, for each decoder.
func FuzzNtarDecode(f *testing.F)           { native(f) }
func FuzzOarDecode(f *testing.F)            { native(f) }
func FuzzNarDecode(f *testing.F)            { native(f) }
func FuzzN2Decode(f *testing.F)             { native(f) }
func FuzzN2_2026Decode(f *testing.F)        { native(f) }
func FuzzNbtDecode(f *testing.F)            { native(f) }
func FuzzNbtBedrockDecode(f *testing.F)     { native(f) }
func FuzzNbtNetworkDecode(f *testing.F)     { native(f) }
func FuzzNbtVarintDecode(f *testing.F)      { native(f) }
func FuzzNorbertDecode(f *testing.F)        { native(f) }
func FuzzNorbertSlashDecode(f *testing.F)   { native(f) }
func FuzzNorbertEscapedDecode(f *testing.F) { native(f) }
func FuzzSnbtDecode(f *testing.F)           { native(f) }
func FuzzSnbt_2025Decode(f *testing.F)      { native(f) }
func FuzzRegionDecode(f *testing.F)         { native(f) }

// Generated values, for each format.
func FuzzNtarRoundTrip(f *testing.F)           { native(f) }
func FuzzOarRoundTrip(f *testing.F)            { native(f) }
func FuzzNarRoundTrip(f *testing.F)            { native(f) }
func FuzzN2RoundTrip(f *testing.F)             { native(f) }
func FuzzN2_2026RoundTrip(f *testing.F)        { native(f) }
func FuzzNbtRoundTrip(f *testing.F)            { native(f) }
func FuzzNbtBedrockRoundTrip(f *testing.F)     { native(f) }
func FuzzNbtNetworkRoundTrip(f *testing.F)     { native(f) }
func FuzzNbtVarintRoundTrip(f *testing.F)      { native(f) }
func FuzzNorbertRoundTrip(f *testing.F)        { native(f) }
func FuzzNorbertSlashRoundTrip(f *testing.F)   { native(f) }
func FuzzNorbertEscapedRoundTrip(f *testing.F) { native(f) }
func FuzzSnbtRoundTrip(f *testing.F)           { native(f) }
func FuzzSnbt_2025RoundTrip(f *testing.F)      { native(f) }
func FuzzRegionRoundTrip(f *testing.F)         { native(f) }

// Go structs: filled from the input, and unmarshalled from it.
func FuzzNbtStructs(f *testing.F)   { native(f) }
func FuzzN2Structs(f *testing.F)    { native(f) }
func FuzzNbtUnmarshal(f *testing.F) { native(f) }
func FuzzN2Unmarshal(f *testing.F)  { native(f) }

// The other parsers, and agreement between codecs.
func FuzzNbtNorbertAgree(f *testing.F)  { native(f) }
func FuzzNbtEnvelope(f *testing.F)      { native(f) }
func FuzzNarIndex(f *testing.F)         { native(f) }
func FuzzNarSignature(f *testing.F)     { native(f) }
func FuzzExtract(f *testing.F)          { native(f) }
func FuzzN2View(f *testing.F)           { native(f) }
func FuzzN2Update(f *testing.F)         { native(f) }
func FuzzPlainJSON(f *testing.F)        { native(f) }
func FuzzValueJSON(f *testing.F)        { native(f) }
func FuzzProtocolRequests(f *testing.F) { native(f) }
func FuzzVectorFile(f *testing.F)       { native(f) }
func FuzzReportFile(f *testing.F)       { native(f) }

// Without seeds, plain "go test" would not run a target at all.
func TestEveryTargetHasSeeds(t *testing.T) {
	source, err := os.ReadFile("native_test.go")
	if err != nil {
		t.Fatal(err)
	}
	for _, match := range regexp.MustCompile(`(?m)^func (Fuzz\w+)`).FindAllSubmatch(source, -1) {
		if info, err := os.Stat("../corpus/seeds/" + string(match[1]) + ".txt"); err != nil || info.Size() == 0 {
			t.Errorf("%s has no seeds", match[1])
		}
	}
}
