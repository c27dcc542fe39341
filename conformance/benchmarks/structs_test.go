package benchmarks

import (
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/fxamacker/cbor/v2"

	"github.com/assay/assay/reference/n2"
)

// These types have fields of the N2 author's sample documents.
type (
	routes struct {
		Routes []struct {
			Method      string            `json:"method" n2:"method"`
			Path        string            `json:"path" n2:"path"`
			Description string            `json:"description" n2:"description"`
			Redirect    string            `json:"redirect" n2:"redirect"`
			Headers     map[string]string `json:"headers" n2:"headers"`
			Conditional struct {
				Authentication string `json:"authentication" n2:"authentication"`
				Role           string `json:"role" n2:"role"`
			} `json:"conditional" n2:"conditional"`
		} `json:"routes" n2:"routes"`
	}
	feed struct {
		Feed struct {
			ID   string `json:"id" n2:"id"`
			User struct {
				ID        string `json:"id" n2:"id"`
				Username  string `json:"username" n2:"username"`
				Bio       string `json:"bio" n2:"bio"`
				Followers int    `json:"followers_count" n2:"followers_count"`
			} `json:"user" n2:"user"`
			Timestamp    string `json:"timestamp" n2:"timestamp"`
			Interactions struct {
				Likes    []string  `json:"likes" n2:"likes"`
				Comments []comment `json:"comments" n2:"comments"`
				Reposts  []comment `json:"reposts" n2:"reposts"`
			} `json:"interactions" n2:"interactions"`
			Tags     []string `json:"tags" n2:"tags"`
			Location struct {
				Latitude  float64 `json:"latitude" n2:"latitude"`
				Longitude float64 `json:"longitude" n2:"longitude"`
			} `json:"location" n2:"location"`
		} `json:"feed" n2:"feed"`
	}
	comment struct {
		User      string `json:"user_id" n2:"user_id"`
		Username  string `json:"username" n2:"username"`
		Text      string `json:"text" n2:"text"`
		Timestamp string `json:"timestamp" n2:"timestamp"`
	}
	events struct {
		Log []struct {
			Timestamp string         `json:"timestamp" n2:"timestamp"`
			Type      string         `json:"event_type" n2:"event_type"`
			Source    string         `json:"source" n2:"source"`
			Details   map[string]any `json:"details" n2:"details"`
		} `json:"log" n2:"log"`
	}
)

// benchmarkInto gives each codec its own encoding of one value of the type.
func benchmarkInto[T any](b *testing.B, name string) {
	text, err := os.ReadFile(filepath.Join(os.Getenv("ASSAY_SAMPLES"), "n2", name))
	if err != nil {
		b.Skip("set ASSAY_SAMPLES to a folder with n2/sample*.json, from github.com/creationix/n2")
	}
	var value T
	check(json.Unmarshal(text, &value))
	if reflect.ValueOf(value).IsZero() {
		b.Fatal("the type does not match the sample")
	}
	asN2, asCBOR := must(n2.Marshal(value)), must(cbor.Marshal(value))
	measure(b, name+"/n2", len(text), func() { check(n2.Unmarshal(asN2, new(T))) })
	measure(b, name+"/cbor", len(text), func() { check(cbor.Unmarshal(asCBOR, new(T))) })
}

// BenchmarkN2Structs decodes the sample documents into structs.
func BenchmarkN2Structs(b *testing.B) {
	benchmarkInto[routes](b, "sample5.json")
	benchmarkInto[feed](b, "sample7.json")
	benchmarkInto[events](b, "sample9.json")
}
