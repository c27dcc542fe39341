package target

import (
	"errors"
	"math"

	"github.com/assay/assay/fuzz/internal/structs"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/n2"
	"github.com/assay/assay/reference/nbt"
)

// A World has a field for each way in which a Go type is mapped.
type World struct {
	Identity
	Hardcore bool    `nbt:"hardcore" n2:"hardcore"`
	Time     int64   `nbt:",omitempty" n2:",omitempty"`
	Rain     float64 `nbt:"rain level" n2:"rain level"`
	Spawn    *Position
	Rules    map[string]string
	Scores   map[int16]int64
	Players  []Player
	Heights  [][]int64
	Note     any
}

// An Identity is embedded, and so flattened.
type Identity struct {
	Name string
	UUID [4]int32
}

// A Position is reached through pointers.
type Position struct {
	X, Y int32
	Yaw  float32
}

// A Player may carry another, to any depth.
type Player struct {
	Level  int8
	Health int16
	Tags   []string
	Skin   []byte
	Slots  []int32 `nbt:",list"`
	Homes  map[string]Position
	Rider  *Player `nbt:",omitempty" n2:",omitempty"`
}

// NbtWorld maps a World to a dialect of NBT.
func NbtWorld(dialect nbt.Dialect) structs.Codec[World] {
	limits := nbt.Limits(&reference.Options{MaxBytes: 16 << 20})
	return structs.Codec[World]{
		Marshal:   func(v any) ([]byte, error) { return nbt.Marshal(v, dialect) },
		Unmarshal: func(data []byte, v any) error { return nbt.Unmarshal(data, v, dialect, limits) },
	}
}

// N2World maps a World to a dialect of N2.
func N2World(codec n2.Codec) structs.Codec[World] {
	limits := n2.Limits(&reference.Options{MaxBytes: 16 << 20})
	return structs.Codec[World]{
		Marshal:   func(v any) ([]byte, error) { return n2.Marshal(v, codec) },
		Unmarshal: func(data []byte, v any) error { return n2.Unmarshal(data, v, codec, limits) },
		Prepare:   makeFinite,
	}
}

// makeFinite removes the numbers that N2 cannot hold.
func makeFinite(w *World) {
	w.Rain = finite(w.Rain)
	if w.Spawn != nil {
		w.Spawn.Yaw = finite(w.Spawn.Yaw)
	}
	for i := range w.Players {
		for p := &w.Players[i]; p != nil; p = p.Rider {
			for name, home := range p.Homes {
				home.Yaw = finite(home.Yaw)
				p.Homes[name] = home
			}
		}
	}
}

func finite[F float32 | float64](f F) F {
	if math.IsNaN(float64(f)) || math.IsInf(float64(f), 0) {
		return 0
	}
	return f
}

// Worlds returns a codec for each dialect, by the name of its format.
func Worlds() map[string][]structs.Codec[World] {
	return map[string][]structs.Codec[World]{
		"nbt": {NbtWorld(nbt.Java), NbtWorld(nbt.Bedrock), NbtWorld(nbt.Network), NbtWorld(nbt.Varint)},
		"n2":  {N2World(n2.Codec{}), N2World(n2.Codec{Dialect2026: true})},
	}
}

// Structs returns a target that fills a World from its input. The World must survive every dialect.
func Structs(format string) func([]byte) error {
	const longestNbtText = 65535
	codecs := Worlds()[format]
	return func(data []byte) (err error) {
		// A byte of input can become six of text, and a longer text is rightly refused.
		data = data[:min(len(data), longestNbtText/6)]
		for _, c := range codecs {
			err = errors.Join(err, c.Steered(data))
		}
		return err
	}
}

// Unmarshal returns a target that unmarshals any bytes into a World.
func Unmarshal(format string) func([]byte) error {
	codecs := Worlds()[format]
	return func(data []byte) (err error) {
		for _, c := range codecs {
			err = errors.Join(err, c.AnyBytes(data))
		}
		return err
	}
}
