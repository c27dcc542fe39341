package corpus_test

import (
	"fmt"
	"io/fs"
	"path/filepath"
	"testing"

	"github.com/assay/assay/corpus"
)

func TestTheCorpusStaysSmall(t *testing.T) {
	var total int64
	err := filepath.WalkDir("seeds", func(_ string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			info, _ := entry.Info()
			total += info.Size()
		}
		return err
	})
	if err != nil || total > 2_000_000 {
		t.Errorf("the seeds take %d bytes (error %v); run: assay corpus minimize --delete", total, err)
	}
}

func ExampleDecodeTarget() {
	fmt.Println(corpus.DecodeTarget("n2"), corpus.DecodeTarget("n2@2026"), corpus.DecodeTarget("nbt@bedrock"))
	// Output: FuzzN2Decode FuzzN2_2026Decode FuzzNbtBedrockDecode
}
