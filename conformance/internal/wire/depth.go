package wire

import "bytes"

// deepest is safely below the 10,000 levels at which the JSON parser gives up.
const deepest = 9000

// withoutDepths returns the text with each part that is nested too deep to parse
// replaced by a zero, padded to the same length. An implementation may rightly give
// such a value for a stress vector, and the reply around it must still be read.
func withoutDepths(text []byte) []byte {
	if len(text) < deepest || bytes.Count(text, []byte("["))+bytes.Count(text, []byte("{")) < deepest {
		return text
	}
	shallow := bytes.Clone(text)
	depth, inString, escaped := 0, false, false
	for i, c := range text {
		if depth > deepest {
			shallow[i] = ' '
		}
		switch {
		case escaped:
			escaped = false
		case inString:
			escaped, inString = c == '\\', c != '"'
		case c == '"':
			inString = true
		case c == '[' || c == '{':
			depth++
			if depth == deepest+1 {
				shallow[i] = '0'
			}
		case c == ']' || c == '}':
			depth--
		}
	}
	return shallow
}
