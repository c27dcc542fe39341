// Package unique finds repeated names, quickly where there are few.
package unique

// FirstRepeat returns the least i below n whose name is that of an earlier
// one, or -1.
func FirstRepeat(n int, name func(i int) string) int {
	const few = 64
	if n > few {
		seen := make(map[string]struct{}, n)
		for i := range n {
			seen[name(i)] = struct{}{}
			if len(seen) <= i {
				return i
			}
		}
		return -1
	}
	// Only names with the same hash are compared. Both tables hold indexes plus one.
	var lastWithHash [128]uint8
	var earlier [few]uint8
	for i := range n {
		current := name(i)
		hash := byte(len(current))
		if current != "" {
			hash = hash*31 + current[0]*7 + current[len(current)-1]
		}
		last := &lastWithHash[hash%128]
		for other := *last; other != 0; other = earlier[other-1] {
			if name(int(other-1)) == current {
				return i
			}
		}
		earlier[i], *last = *last, uint8(i+1)
	}
	return -1
}

// KeepLast drops repeated keys in place. Each key keeps the place of its first
// entry and the content of its last.
func KeepLast[T any, K comparable](entries []T, key func(*T) K) []T {
	place := make(map[K]int, len(entries))
	for i := range entries {
		k := key(&entries[i])
		at, ok := place[k]
		if !ok {
			at = len(place)
			place[k] = at
		}
		entries[at] = entries[i]
	}
	return entries[:len(place)]
}
