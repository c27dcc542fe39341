package feature

import (
	"strings"

	"github.com/assay/assay/reference"
)

// files describes an archiver's case by its files alone.
func (c *collector) files(files []reference.File) {
	if files != nil {
		c.size(Size, "set", len(files), "files")
	}
	for _, f := range files[:min(len(files), mostParts)] {
		if f.IsFolder {
			c.add(Class, "folder", "empty %s", 0)
			continue
		}
		if strings.Contains(f.Name, "/") {
			c.add(Presence, "file", "%s in a folder", 0)
		}
		c.size(Size, "file", len(f.Data), "bytes")
		c.data("file", f.Data[:min(len(f.Data), mostScanned)])
		c.size(Size, "name", len(f.Name), "bytes")
		c.text(Class, "name", f.Name)
		for _, value := range f.Aliases {
			if value != f.Name {
				c.size(Size, "header value", len(value), "bytes")
			}
		}
	}
}
