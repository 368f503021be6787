package sourcehash

import (
	"strings"
	"testing"
	"testing/fstest"
)

// project is an experiment whose runs use a constant from report.go, and whose report uses one from main.go.
var project = map[string]string{
	"go.mod": "module m",
	"experiments/a/main.go": `package main
import "m/game"
type settings struct{ seeds int }
func defaults() *settings { return &settings{seeds: 101} }
func (s *settings) Plan() { game.New(epochs).Play(); s.helper() }
const decimals = 102`,
	"experiments/a/report.go": `package main
import "m/chart"
const epochs = 103
func (s *settings) helper() { _ = 104 }
func (s *settings) Report() { chart.Draw(decimals, 105); s.caption() }
func (s *settings) caption() { _ = 106 }`,
	"experiments/a/main_test.go": "package main\nfunc init() { _ = 107 }",
	"experiments/b/main.go":      "package main\nfunc defaults() { _ = 108 }",
	"game/game.go": `package game
type Game struct{}
func New(int) Game { return Game{} }
func (Game) Play() { _ = 109 }
func (Game) String() string { return "110" }
func Unused() { _ = 111 }
func init() { _ = 112 }`,
	"game/dense.s":           "113",
	"game/recipes/ring.json": "114",
	"chart/chart.go":         "package chart\nfunc Draw(...int) { _ = 115 }",
}

func edited(old string) fstest.MapFS {
	tree := fstest.MapFS{}
	for name, text := range project {
		tree[name] = &fstest.MapFile{Data: []byte(strings.Replace(text, old, old+"0", 1))}
	}
	return tree
}

func TestOnlyTheCodeBehindTheRunsCountsWhereverItStands(t *testing.T) {
	tree := edited("nothing")
	for edit, want := range map[string]bool{
		"module m": true, "101": true, "103": true, "104": true, "109": true, "110": true, "112": true, "113": true,
		"114": true,
		"102": false, "105": false, "106": false, "107": false, "108": false, "111": false, "115": false,
	} {
		if got := Behind(edited(edit), "m", "experiments/a") != Behind(tree, "m", "experiments/a"); got != want {
			t.Errorf("an edit to %s changes the hash: %t, want %t", edit, got, want)
		}
		if got := All(edited(edit)) != All(tree); got != (edit != "107") {
			t.Errorf("an edit to %s changes the hash of all sources: %t", edit, got)
		}
	}
}
