package userio

import (
	"strings"

	"github.com/agnivade/levenshtein"
)

// Suggest returns " (did you mean X?)" for the known name that is nearest to a
// mistyped one, or "" if none is near.
func Suggest(typed string, known []string) string {
	typed = strings.ToLower(typed)
	best, least := "", max(2, len(typed)/2)+1
	for _, name := range known {
		distance := levenshtein.ComputeDistance(typed, strings.ToLower(name))
		// The last part of an id, or a rule without its format, is near enough.
		isLastPart := strings.HasSuffix(name, "/"+typed) || strings.HasSuffix(name, "."+typed) || strings.HasSuffix(name, "@"+typed)
		if isLastPart && distance > 1 {
			distance = 1
		}
		fitsBetter := best != "" && len(name) == len(typed) && len(best) != len(typed)
		if distance < least || distance == least && fitsBetter {
			best, least = name, distance
		}
	}
	if best == "" {
		return ""
	}
	return " (did you mean " + best + "?)"
}
