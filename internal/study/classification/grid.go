package classification

import (
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
	"github.com/dsminmax/dsminmax/internal/results"
)

// OpenSetting is something that the paper leaves open, with the values that a reader might take.
type OpenSetting struct {
	// Column is its name in tables, and Flag on the command line.
	Column, Flag, Label string
	// Values begins with that of the configuration clamped.
	Values []string
	// Numeric allows any positive number.
	Numeric bool
	apply   func(c *classifier.Configuration, value string)
}

// OpenSettings lists them. The code of Adolphs et al. has standardized, clipped, normal-1, a λ of 1 and nonnegative.
var OpenSettings = []OpenSetting{
	{
		Column: "scaling", Flag: "scaling", Label: "features", Values: []string{"raw", "standardized", "unit-range"},
		apply: func(c *classifier.Configuration, v string) {
			c.Standardize, c.UnitRange = v == "standardized", v == "unit-range"
		},
	},
	{
		Column: "loss", Flag: "loss", Label: "loss", Values: []string{"clamped", "exact", "clipped"},
		apply: func(c *classifier.Configuration, v string) { c.Loss = nn.Numerics(v) },
	},
	{
		Column: "initial", Flag: "initial", Label: "initial weights",
		Values: []string{"normal-0.01", "fan-in", "glorot", "normal-1"},
		apply: func(c *classifier.Configuration, v string) {
			c.Glorot = v == "glorot"
			if deviation, normal := strings.CutPrefix(v, "normal-"); normal {
				c.Normal = results.Parse(deviation)
			}
		},
	},
	{
		Column: "slope", Flag: "slope", Label: "slope", Values: []string{"0.01", "0.2"}, Numeric: true,
		apply: func(c *classifier.Configuration, v string) { c.Slope = results.Parse(v) },
	},
	{
		Column: "class_one", Flag: "class-one", Label: "class 1", Values: []string{"benign", "malignant"},
		apply: func(c *classifier.Configuration, v string) { c.Swapped = v == "benign" },
	},
	{
		Column: "p_range", Flag: "p-range", Label: "range of p", Values: []string{"free", "nonnegative"},
		apply: func(c *classifier.Configuration, v string) { c.NonNegative = v == "nonnegative" },
	},
}

// gridLambdas is the values of λ in the grid.
var gridLambdas = []float64{1, 10, 100, 1000}

// Point is a value for each of the OpenSettings, and λ.
type Point struct {
	Values []string
	Lambda float64
}

// Configuration returns that of the point, which is named by its values.
func (p Point) Configuration() classifier.Configuration {
	c := classifier.Configuration{Name: strings.Join(p.Values, "/")}
	for i, s := range OpenSettings {
		s.apply(&c, p.Values[i])
	}
	return c
}

// Name tells the point from all others.
func (p Point) Name() string { return p.Configuration().Name + "/" + results.Number(p.Lambda) }

// Sample returns 48 points. It has every mix of the features, the initial weights and λ
// once, and the values of each other setting equally often beside each value of those three.
func Sample() (sample []Point) {
	for scaling := range OpenSettings[0].Values {
		for initial := range OpenSettings[2].Values {
			for l, lambda := range gridLambdas {
				places := []int{
					scaling, (scaling + initial + l) % 3, initial,
					(initial + l) % 2, (initial/2 + l/2) % 2, (initial + initial/2 + l/2 + scaling) % 2,
				}
				p := Point{Lambda: lambda}
				for i, place := range places {
					p.Values = append(p.Values, OpenSettings[i].Values[place])
				}
				sample = append(sample, p)
			}
		}
	}
	return sample
}

// Grid is the flags that choose the points to run.
type Grid struct {
	// Every, if not zero, keeps only one in so many points of the sample, for a first look.
	Every int `json:",omitzero"`
	// Asked holds the values that flags ask for, by column.
	Asked map[string][]string `json:",omitzero"`
	// Whole takes every value of the settings that no flag names.
	Whole bool `json:",omitzero"`
}

// Flags binds each open setting to a flag.
func (g *Grid) Flags(f *cli.Flags) {
	f.BoolVar(&g.Whole, "all-readings", false, "run the whole grid of configurations, and nothing else")
	for _, s := range OpenSettings {
		ask := func(values []string) {
			if g.Asked == nil {
				g.Asked = map[string][]string{}
			}
			g.Asked[s.Column] = values
		}
		usage := "values for the " + s.Label + " in configurations of your own"
		if !s.Numeric {
			f.EachChoices(s.Flag, s.Values, usage, ask)
			continue
		}
		f.EachNumbers(s.Flag, usage, func(numbers []float64) {
			var values []string
			for _, v := range numbers {
				values = append(values, results.Number(v))
			}
			ask(values)
		})
	}
}

// IsOwn reports whether flags have asked for other points than the sample.
func (g *Grid) IsOwn() bool { return g.Whole || g.Asked != nil }

// Points returns those to run. In one of the user's own, a setting with no flag is that of clamped.
func (g *Grid) Points(lambdas []float64) []Point {
	switch {
	case !g.IsOwn():
		return thinned(Sample(), g.Every)
	case lambdas != nil:
	case g.Whole:
		lambdas = gridLambdas
	default:
		lambdas = []float64{usualLambdas[classifier.Clamped.Name][1]}
	}
	var grid []Point
	for _, lambda := range lambdas {
		grid = append(grid, Point{Lambda: lambda})
	}
	for _, s := range OpenSettings {
		values := s.Values[:1]
		if asked, ok := g.Asked[s.Column]; ok {
			values = asked
		} else if g.Whole {
			values = s.Values
		}
		var wider []Point
		for _, point := range grid {
			for _, v := range values {
				wider = append(wider, Point{append(slices.Clone(point.Values), v), point.Lambda})
			}
		}
		grid = wider
	}
	return grid
}

func thinned(all []Point, every int) (kept []Point) {
	for group := range slices.Chunk(all, max(every, 1)) {
		kept = append(kept, group[0])
	}
	return kept
}
