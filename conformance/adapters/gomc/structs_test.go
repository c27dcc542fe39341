package main

import (
	"errors"
	"os"
	"reflect"
	"strings"
	"testing"

	mc "github.com/Tnze/go-mc/nbt"
	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/assay/assay/fuzz"
	"github.com/assay/assay/reference/nbt"
)

// These types have only what both packages map in the same way.
type (
	level struct {
		Data struct {
			LevelName                        string
			DataVersion, GameType            int32
			SpawnX, SpawnY, SpawnZ           int32
			Time, DayTime, LastPlayed        int64
			BorderSize, BorderDamagePerBlock float64
			Difficulty                       int8
			Hardcore                         bool `nbt:"hardcore"`
			GameRules                        map[string]string
			DataPacks                        struct{ Enabled, Disabled []string }
			Format                           int32 `nbt:"version"`
			Version                          struct {
				ID   int32 `nbt:"Id"`
				Name string
			}
			Player struct {
				Pos, Motion []float64
				Rotation    []float32
				Health      float32
				UUID        []int32
				Attributes  []struct {
					Name string
					Base float64
				}
			}
		}
	}
	chunk struct {
		DataVersion               int32
		X                         int32 `nbt:"xPos"`
		Z                         int32 `nbt:"zPos"`
		LastUpdate, InhabitedTime int64
		Status                    string
		Heightmaps                map[string][]int64
		Sections                  []section `nbt:"sections"`
	}
	section struct {
		Y                    int8
		BlockStates          paletted[block]  `nbt:"block_states"`
		Biomes               paletted[string] `nbt:"biomes"`
		BlockLight, SkyLight []byte
	}
	paletted[T any] struct {
		Palette []T     `nbt:"palette"`
		Data    []int64 `nbt:"data"`
	}
	block struct {
		Name       string
		Properties map[string]string `nbt:",omitempty"`
	}
)

func marshal(v any) ([]byte, error) { return nbt.Marshal(v) }

func unmarshal(data []byte, v any) error { return nbt.Unmarshal(data, v) }

func sameInBoth[T any](t *testing.T, files [][]byte) {
	for i, data := range files {
		var ours, theirs, crossed T
		if err := errors.Join(unmarshal(data, &ours), mc.Unmarshal(data, &theirs)); err != nil || !reflect.DeepEqual(ours, theirs) {
			t.Fatalf("%T %d is read differently (error %v)", ours, i, err)
		}
		if i%40 != 0 {
			continue // the comparison below is slow
		}
		err := mc.Unmarshal(must(marshal(ours)), &crossed)
		if diff := cmp.Diff(ours, crossed, cmpopts.EquateEmpty()); err != nil || diff != "" {
			t.Fatalf("%T %d: go-mc reads what we wrote differently (error %v)\n%s", ours, i, err, diff)
		}
	}
}

func TestGameFilesGiveTheSameStructs(t *testing.T) {
	sameInBoth[level](t, savedFiles(t, "level.dat"))
	sameInBoth[chunk](t, savedChunks(t))
}

func TestLevelDatIsReadAsItIsOnDisk(t *testing.T) {
	var ours level
	err := nbt.Unmarshal(must(os.ReadFile(savePaths(t, "level.dat")[0])), &ours)
	if err != nil || ours.Data.LevelName == "" || len(ours.Data.Player.Pos) != 3 {
		t.Errorf("%+v (error %v)", ours, err)
	}
}

// plainText clears what go-mc reads as plain UTF-8, where the format has modified UTF-8.
func plainText(s *section) {
	clean := func(text string) string {
		return strings.Map(func(r rune) rune { return min(max(r, 1), 0xffff) }, text)
	}
	for i, biome := range s.Biomes.Palette {
		s.Biomes.Palette[i] = clean(biome)
	}
	for i, b := range s.BlockStates.Palette {
		properties := map[string]string{}
		for key, value := range b.Properties {
			properties[clean(key)] = clean(value)
		}
		s.BlockStates.Palette[i] = block{clean(b.Name), properties}
	}
}

// FuzzStructsAgreeWithGoMC gives each package what the other wrote.
func FuzzStructsAgreeWithGoMC(f *testing.F) {
	throughGoMC := func(v any) ([]byte, error) {
		plainText(v.(*section))
		data, err := marshal(v)
		if err != nil {
			return nil, err
		}
		var theirs section
		if err := mc.Unmarshal(data, &theirs); err != nil {
			panic(err) // which is no refusal of the value
		}
		return must(mc.Marshal(theirs)), nil
	}
	fuzz.RoundTrip(f, fuzz.StructCodec[section]{Marshal: throughGoMC, Unmarshal: unmarshal})
}

func benchmarkStructs[T any](b *testing.B, name string, files [][]byte) {
	values := make([]T, len(files))
	for i, data := range files {
		if err := unmarshal(data, &values[i]); err != nil {
			b.Fatal(err)
		}
	}
	each := func(name string, work func(i int) error) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				for i := range files {
					if err := work(i); err != nil {
						b.Fatal(err)
					}
				}
			}
		})
	}
	each(name+"/unmarshal/assay", func(i int) error { return unmarshal(files[i], new(T)) })
	each(name+"/unmarshal/go-mc", func(i int) error { return mc.Unmarshal(files[i], new(T)) })
	each(name+"/marshal/assay", func(i int) error {
		_, err := marshal(&values[i])
		return err
	})
	each(name+"/marshal/go-mc", func(i int) error {
		_, err := mc.Marshal(&values[i])
		return err
	})
}

// BenchmarkStructs takes the game's files to structs, and structs to bytes.
func BenchmarkStructs(b *testing.B) {
	benchmarkStructs[level](b, "level.dat", savedFiles(b, "level.dat"))
	benchmarkStructs[chunk](b, "chunks", savedChunks(b))
}
