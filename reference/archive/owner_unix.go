//go:build unix

package archive

import (
	"io/fs"
	"os"
	"strconv"
	"strings"
	"syscall"
)

// ownerNames holds /etc/passwd and /etc/group, each as a table from number to
// name. Package os/user would link the C library, which doubles the time that
// every command takes to start.
type ownerNames map[string]map[string]string

func (o ownerNames) describe(info fs.FileInfo, set func(key, value string)) {
	if stat, ok := info.Sys().(*syscall.Stat_t); ok {
		o.describeOne("posix-owner", "/etc/passwd", stat.Uid, set)
		o.describeOne("posix-group", "/etc/group", stat.Gid, set)
	}
}

func (o ownerNames) describeOne(prefix, table string, id uint32, set func(key, value string)) {
	if o[table] == nil {
		o[table] = map[string]string{}
		text, _ := os.ReadFile(table) // without it there are only numbers
		for line := range strings.Lines(string(text)) {
			if fields := strings.Split(line, ":"); len(fields) > 3 && o[table][fields[2]] == "" {
				o[table][fields[2]] = fields[0]
			}
		}
	}
	number := strconv.FormatUint(uint64(id), 10)
	set(prefix+"-number", number)
	if name := o[table][number]; name != "" {
		set(prefix+"-name", name)
	}
}
