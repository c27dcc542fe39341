package n2_test

import (
	"bytes"
	"fmt"

	"github.com/assay/assay/reference/n2"
)

func Example() {
	type Book struct {
		Title string  `n2:"title"`
		Price float64 `n2:"price,omitempty"`
	}
	document, _ := n2.Marshal([]Book{{"Emma", 3.10}})
	var books []Book
	err := n2.Unmarshal(document, &books)
	fmt.Println(len(document), books, err)
	// Output: 22 [{Emma 3.1}] <nil>
}

func ExampleCodec_Update() {
	var codec n2.Codec
	first, _ := n2.ParseJSON([]byte(`{"title":"a rather long title","price":3.10}`), nil)
	document, _ := codec.Encode(first, nil)

	second, _ := n2.ParseJSON([]byte(`{"title":"a rather long title","price":1000000}`), nil)
	added, _ := codec.Update(document, second, nil)
	document = append(document, added...)

	view, _ := codec.View(bytes.NewReader(document), int64(len(document)), nil).Find("/price")
	value, _ := view.Value()
	price, err := value.AsInt()
	fmt.Println(len(added), "bytes added; the price is", price, err)
	// Output: 7 bytes added; the price is 1000000 <nil>
}
