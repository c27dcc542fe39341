package choice

// A Tape holds the choices of one scope, in order. Each repeated element has a
// tape of its own, so removing one leaves the others as they were.
type Tape []Entry

// An Entry is one number, or the elements of one Repeat or Group.
type Entry struct {
	Number   uint64
	Elements []Tape
}

// A Chooser makes a generator's decisions.
type Chooser struct {
	source    Source // nil in a replay
	recording bool
	tape      Tape // what has been recorded, or what is left to replay
	fuel      int  // elements that may still be drawn
	earlier   earlier
}

// From returns a Chooser that draws from a source.
func From(source Source) *Chooser {
	fuel := [...]int{6, 6, 8, 8, 12, 12, 12, 16, 16, 24, 24, 40, 64, 120}
	return &Chooser{source: source, fuel: fuel[source.Below(len(fuel))]}
}

// Record returns the choices that generate makes from a source.
func Record(source Source, generate func(*Chooser)) Tape {
	c := From(source)
	c.recording = true
	generate(c)
	return c.tape
}

// Replay returns a Chooser that follows a tape, and chooses zero past its end.
func Replay(tape Tape) *Chooser { return &Chooser{tape: tape} }

func (c *Chooser) next() (e Entry) {
	if len(c.tape) > 0 {
		e, c.tape = c.tape[0], c.tape[1:]
	}
	return e
}

// Draw makes one choice, up to most, with a distribution of the caller's. The
// result is what is recorded, so it shrinks smoothly.
func (c *Chooser) Draw(most uint64, draw func(Source) uint64) uint64 {
	if c.source == nil {
		return min(c.next().Number, most)
	}
	n := min(draw(c.source), most)
	if c.recording {
		c.tape = append(c.tape, Entry{Number: n})
	}
	return n
}

// Below returns a number from 0 up to, but not including, n.
func (c *Chooser) Below(n int) int {
	return int(c.Draw(uint64(n-1), func(s Source) uint64 { return uint64(s.Below(n)) }))
}

// Word returns any 64 bits.
func (c *Chooser) Word() uint64 { return c.Draw(1<<64-1, Source.Word) }

// OneIn is true about once in n times.
func (c *Chooser) OneIn(n int) bool {
	return c.Draw(1, func(s Source) uint64 { return uint64((s.Below(n) + 1) / n) }) == 1
}

// Pick returns one of the options, of which the first is the simplest.
func Pick[T any](c *Chooser, options ...T) T { return options[c.Below(len(options))] }

// Group gives body a scope of its own.
func (c *Chooser) Group(body func()) {
	if c.source == nil && (len(c.tape) == 0 || len(c.tape[0].Elements) != 1) {
		c.tape = append(Tape{{Elements: []Tape{nil}}}, c.tape[min(len(c.tape), 1):]...)
	}
	c.Times(func(Source) int { return 1 }, func(int) { body() })
}

// Repeat runs body from none to dozens of times, within the case's size.
func (c *Chooser) Repeat(body func(i int)) {
	c.Times(func(s Source) int {
		limits := [...]int{3, 4, 5, 6, 7, 9, 13, 50}
		count := min(s.Below(limits[s.Below(len(limits))]), c.fuel)
		c.fuel -= count
		return count
	}, body)
}

// Members is Repeat for what a container holds. Now and then it adds thousands of
// the simplest members, on which a reader that takes quadratic time is slow.
func (c *Chooser) Members(body func(i int)) {
	// With more, a case passes the memory that it may take. With shorter odds, such cases take most of a run.
	const most, odds = 16_000, 1 << 16
	c.Repeat(body)
	count := c.Draw(most, func(s Source) uint64 {
		if s.Rarely(odds) {
			return most
		}
		return 0
	})
	if count == 0 {
		return
	}
	outer := *c
	for i := range int(count) {
		*c = Chooser{} // which replays an empty tape
		body(i)
	}
	*c = outer
}

// Times runs body a drawn number of times, each in a scope of its own.
func (c *Chooser) Times(draw func(Source) int, body func(i int)) {
	var elements []Tape
	switch {
	case c.source == nil:
		elements = c.next().Elements
	case c.recording:
		elements = make([]Tape, draw(c.source))
	default:
		for i := range draw(c.source) {
			body(i)
		}
		return
	}
	outer := c.tape
	for i := range elements {
		c.tape = elements[i]
		body(i)
		if c.recording {
			elements[i] = c.tape
		}
	}
	c.tape = outer
	if c.recording {
		c.tape = append(c.tape, Entry{Elements: elements})
	}
}
