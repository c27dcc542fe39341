package n2_test

import (
	"bytes"
	"fmt"

	"github.com/assay/assay/reference/n2"
)

func Example() {
	var codec n2.Codec
	first, _ := n2.ParseJSON([]byte(`{"title":"a rather long title","price":3.10}`), nil)
	document, _ := codec.Encode(first, nil)

	second, _ := n2.ParseJSON([]byte(`{"title":"a rather long title","price":4}`), nil)
	added, _ := codec.Update(document, second, nil)
	document = append(document, added...)

	view, _ := codec.View(bytes.NewReader(document), int64(len(document)), nil).Find("/price")
	price, _ := view.Value()
	fmt.Println(len(added), "bytes added; the price is", price.Int)
	// Output: 6 bytes added; the price is 4
}
