package n2_test

import (
	"fmt"
	"reflect"
	"testing"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/codectest"
	"github.com/assay/assay/reference/n2"
	"github.com/assay/assay/vectors"
)

// Unmarshal fills an empty target as it reads. That must come to the same as going through a tree.
func TestFillingDirectlyAgreesWithATree(t *testing.T) {
	type record struct {
		A, B, Name any
		K0, K1     *record
	}
	types := []reflect.Type{
		reflect.TypeFor[record](), reflect.TypeFor[[]*record](), reflect.TypeFor[struct{ A, B string }](), reflect.TypeFor[string](),
		reflect.TypeFor[map[string]string](), reflect.TypeFor[map[string]any](), reflect.TypeFor[[][]string](), reflect.TypeFor[[]int](),
	}
	for _, codec := range []n2.Codec{{}, {Dialect2026: true}} {
		for _, v := range codectest.Must(vectors.Builtin(codec.Format().Name(), false)) {
			if v.Op != vectors.Decode || len(v.Bytes)+len(v.Value) > 2000 {
				continue
			}
			for _, limits := range []*reference.Options{nil, {MaxDepth: 2}} {
				for _, kind := range types {
					want, got := reflect.New(kind), reflect.New(kind)
					tree, wantErr := codec.Decode(v.Bytes, limits)
					if wantErr == nil {
						wantErr = n2.UnmarshalValue(tree, want.Interface())
					}
					gotErr := n2.Unmarshal(v.Bytes, got.Interface(), codec, n2.Limits(limits))
					if fmt.Sprint(gotErr) != fmt.Sprint(wantErr) || !reflect.DeepEqual(got.Interface(), want.Interface()) {
						t.Errorf("%s into %v: got %v (error %v), want %v (error %v)", v.ID, kind, got.Elem(), gotErr, want.Elem(), wantErr)
					}
				}
			}
		}
	}
}
