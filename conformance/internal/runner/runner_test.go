package runner

import (
	"context"
	"fmt"
	"strconv"
	"sync/atomic"
	"testing"
	"time"

	"github.com/assay/assay/conformance/internal/transport"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/vectors"
)

// A pretender says at once what a program that takes so long over each case would have done.
type pretender struct {
	transport.InProcess
	takes     func(number int) time.Duration
	fullWaits *atomic.Int64
}

const timeout = 5 * time.Second

func (p pretender) Ask(_ context.Context, cases []vectors.Vector, limit transport.Limit, done func(int, transport.Reply)) (int, error) {
	number, _ := strconv.Atoi(cases[0].ID)
	reply := transport.Reply{Outcome: transport.Accepted}
	if p.takes(number) > limit.Time {
		reply = transport.Reply{Outcome: transport.TimedOut, Waited: limit.Time}
	}
	if reply.Waited == timeout {
		p.fullWaits.Add(1)
	}
	done(0, reply)
	return 1, nil
}

func TestThePolicyForHangs(t *testing.T) {
	hangsBelow := func(n int, others time.Duration) func(int) time.Duration {
		return func(number int) time.Duration {
			if number < n {
				return time.Hour
			}
			return others
		}
	}
	for name, c := range map[string]struct {
		takes func(int) time.Duration
		opts  Options
		want  string // the counts by status, and the whole time-outs that were waited out
	}{
		"no hang": {hangsBelow(0, time.Second), Options{}, "map[pass:40] 0"},
		"slow cases pass": {hangsBelow(1, 2*time.Second),
			Options{MayHang: func(v *vectors.Vector) bool { return v.ID == "0" }}, "map[fail:1 pass:39] 1"},
		"a few hangs are proven":   {hangsBelow(3, 0), Options{}, "map[fail:3 pass:37] 3"},
		"others are never blamed":  {hangsBelow(30, 0), Options{}, "map[:28 fail:2 pass:10] 2"},
		"a patient run lists them": {hangsBelow(30, 0), Options{Patient: true}, "map[fail:30 pass:10] 2"},
		"listed hangs are quick": {hangsBelow(30, 0),
			Options{MayHang: func(*vectors.Vector) bool { return true }}, "map[fail:30 pass:10] 1"},
		"cases are left out": {hangsBelow(1, 0),
			Options{LeaveOut: func(v *vectors.Vector) bool { return v.ID == "0" }}, "map[:1 pass:39] 0"},
		"the time has run out": {hangsBelow(0, 0), Options{Until: time.Unix(1, 0)}, "map[] 0"},
	} {
		p := pretender{takes: c.takes, fullWaits: new(atomic.Int64)}
		connect := func(context.Context) (transport.Transport, transport.Offer, error) { return p, transport.Offer{}, nil }
		first, _ := Target{Connect: connect, Timeout: timeout}.Start(t.Context())
		var cases []vectors.Vector
		for i := range 40 {
			cases = append(cases, vectors.Vector{
				ID: strconv.Itoa(i), Format: "oar", Op: vectors.Check, Expect: reference.Valid, Rule: strconv.Itoa(i % 2),
			})
		}
		r := New(t.Context(), first, c.opts)
		batches := r.Split(cases)
		err := r.Run(t.Context(), batches)
		counts := map[string]int{}
		for _, b := range batches {
			for _, result := range b.Results {
				counts[string(result.Status)]++
			}
		}
		if got := fmt.Sprint(counts, p.fullWaits.Load()); err != nil || got != c.want {
			t.Errorf("%s: %s; want %s (error %v)", name, got, c.want, err)
		}
	}
}
