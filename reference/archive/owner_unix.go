//go:build unix

package archive

import (
	"io/fs"
	"os/user"
	"strconv"
	"syscall"
)

// ownerNames remembers the name of each user and group, or "" for none.
type ownerNames map[string]string

func (o ownerNames) describe(info fs.FileInfo, set func(key, value string)) {
	stat, ok := info.Sys().(*syscall.Stat_t)
	if !ok {
		return
	}
	o.describeOne("posix-owner", stat.Uid, set, func(id string) string {
		if u, err := user.LookupId(id); err == nil {
			return u.Username
		}
		return ""
	})
	o.describeOne("posix-group", stat.Gid, set, func(id string) string {
		if g, err := user.LookupGroupId(id); err == nil {
			return g.Name
		}
		return ""
	})
}

func (o ownerNames) describeOne(prefix string, id uint32, set func(key, value string), lookUp func(id string) string) {
	number := strconv.FormatUint(uint64(id), 10)
	name, known := o[prefix+number]
	if !known {
		name = lookUp(number)
		o[prefix+number] = name
	}
	set(prefix+"-number", number)
	if name != "" {
		set(prefix+"-name", name)
	}
}
