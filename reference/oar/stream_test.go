package oar_test

import (
	"bytes"
	"io"
	"slices"
	"testing"

	"github.com/assay/assay/reference/internal/codectest"
	"github.com/assay/assay/reference/oar"
)

func TestTheCToolsArchive(t *testing.T) {
	r := oar.NewReader(bytes.NewReader(codectest.Sample(t, "archives/c.oar")), nil)
	var sizes []int64
	header, err := r.Next()
	for ; err == nil; header, err = r.Next() {
		sizes = append(sizes, header.Size)
	}
	if err != io.EOF || !slices.Equal(sizes, []int64{15, 0, 8, 768, 15}) {
		t.Errorf("the sizes are %v (error %v)", sizes, err)
	}
}

func TestWriterSortsLinesAndHoldsDataToItsSize(t *testing.T) {
	header := &oar.Header{Fields: []oar.Field{{Key: "x-b", Value: "1"}, {Key: "filename", Value: "a"}}, Size: 2}
	for data, wantError := range map[string]bool{"h": true, "hi": false, "hi!": true} {
		var out bytes.Buffer
		w := oar.NewWriter(&out)
		codectest.Must(0, w.WriteHeader(header))
		_, _ = io.WriteString(w, data)
		if err := w.Close(); (err != nil) != wantError || err == nil && out.String() != "filename=a\x00size=2\x00x-b=1\x00\x00hi" {
			t.Errorf("%q gave %q (error %v)", data, &out, err)
		}
	}
}
