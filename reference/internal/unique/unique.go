// Package unique finds repeated names, quickly where there are few.
package unique

// FirstRepeat returns the least i below n whose name is that of an earlier
// one, or -1.
func FirstRepeat(n int, name func(i int) string) int {
	if n > 64 {
		seen := make(map[string]struct{}, n)
		for i := range n {
			seen[name(i)] = struct{}{}
			if len(seen) <= i {
				return i
			}
		}
		return -1
	}
	// A small filter spares nearly all of the pairwise comparisons.
	var filter [4]uint64
	for i := range n {
		current := name(i)
		hash := byte(len(current))
		if current != "" {
			hash = hash*31 + current[0]*7 + current[len(current)-1]
		}
		word, bit := &filter[hash>>6], uint64(1)<<(hash&63)
		if *word&bit != 0 {
			for j := range i {
				if name(j) == current {
					return i
				}
			}
		}
		*word |= bit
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
