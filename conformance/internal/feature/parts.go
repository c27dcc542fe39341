package feature

import (
	"encoding/json"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/assay/assay/reference"
)

// A partCollector finds the features of a value, part by part.
type partCollector struct {
	*collector
	visited  int
	path     []reference.Part // the part that was visited last at each depth
	contents map[string]bool
}

func (c *partCollector) visit(p reference.Part) {
	c.visited++
	if c.visited > mostParts {
		return
	}
	c.part(p)
	c.place(p)
	if text, ok := TextOf(p.Content); ok && len(text) > 1 && len(text) < 1024 {
		if c.contents[text] {
			c.add(Detail, p.What, repeatedTrait, 0)
		}
		c.contents[text] = true
	}
}

// part notes what a part is and holds.
func (c *collector) part(p reference.Part) {
	c.add(Presence, p.What, "%s", 0)
	if p.Variety != "" {
		c.add(Class, p.What, "%s of "+p.Variety, 0)
	}
	// A fault may concern one type, or all that hold such content.
	for _, subject := range [...]string{p.What, generalNoun(p.Content)} {
		c.content(subject, p.Content)
	}
}

// The traits that a part has by its place among the others.
const (
	repeatedTrait = "repeated %s"
	insideTrait   = "%s inside "
	rootTrait     = "%s at the root"
	followedTrait = "%s with something after it"
)

// MayDescribe reports whether the feature may be this part's, and not another's.
func (f Feature) MayDescribe(p reference.Part) bool {
	c := collector{seen: map[Feature]bool{}}
	c.part(p)
	isOfPlace := strings.HasPrefix(f.Trait, insideTrait) ||
		slices.Contains([]string{repeatedTrait, rootTrait, followedTrait, depthTrait}, f.Trait)
	return isOfPlace || f.IsAmong(c.all)
}

// place notes a part's depth, its parent and its elder sibling.
func (c *partCollector) place(p reference.Part) {
	c.depth(p.Depth)
	if p.IsName {
		return
	}
	if p.Depth > 1 && len(c.path) >= p.Depth-1 {
		c.add(Detail, p.What, insideTrait+WithArticle(c.path[p.Depth-2].What), 0)
	} else {
		c.add(Detail, p.What, rootTrait, 0)
	}
	if len(c.path) >= p.Depth {
		c.add(Detail, c.path[p.Depth-1].What, followedTrait, 0)
	}
	c.path = append(c.path[:min(len(c.path), p.Depth-1)], p)
}

func (c *collector) depth(depth int) {
	for _, bound := range [...]int{3, 4, 6, 9, 17, 33, 65, 101, 128} {
		if depth >= bound {
			c.add(Size, "value", depthTrait, int64(bound))
		}
	}
}

// TextOf returns the content of a part that holds text or bytes.
func TextOf(content any) (text string, ok bool) {
	switch content := content.(type) {
	case string:
		return content, true
	case []byte:
		return string(content), true
	}
	return "", false
}

func generalNoun(content any) string {
	switch content.(type) {
	case string:
		return "text"
	case []byte:
		return "data"
	case int:
		return "container"
	case float64:
		return "floating-point number"
	case bool:
		return "flag"
	}
	return "number"
}

func (c *collector) content(subject string, content any) {
	switch content := content.(type) {
	case bool:
		c.add(Class, subject, "%s that is "+strconv.FormatBool(content), 0)
	case int:
		c.size(Size, subject, content, "items")
	case int64:
		c.integer(Class, subject, big.NewInt(content))
	case uint64:
		c.integer(Class, subject, new(big.Int).SetUint64(content))
	case float64:
		c.float(subject, content)
	case json.Number:
		c.decimal(subject, string(content))
	case string:
		c.size(Size, subject, len(content), "bytes")
		c.text(Class, subject, content)
	case []byte:
		c.size(Size, subject, len(content), "bytes")
		c.size(Layout, "text", len(content), "bytes")
		c.data(subject, content[:min(len(content), 512)])
	}
}
