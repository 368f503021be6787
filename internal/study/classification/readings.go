package classification

import (
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
	"github.com/dsminmax/dsminmax/internal/results"
)

// Setting is something that the paper leaves open, with the values that a reader might take.
type Setting struct {
	// Column is its name in tables, and Flag on the command line.
	Column, Flag, Label string
	// Values begins with that of the protocol clamped.
	Values []string
	// Numeric allows any positive number.
	Numeric bool
	apply   func(p *classifier.Protocol, value string)
}

// Settings lists them. The code of Adolphs et al. has standardized, clipped, normal-1, a λ of 1 and nonnegative.
var Settings = []Setting{
	{
		Column: "scaling", Flag: "scaling", Label: "features", Values: []string{"raw", "standardized", "unit-range"},
		apply: func(p *classifier.Protocol, v string) {
			p.Standardize, p.UnitRange = v == "standardized", v == "unit-range"
		},
	},
	{
		Column: "loss", Flag: "loss", Label: "loss", Values: []string{"clamped", "exact", "clipped"},
		apply: func(p *classifier.Protocol, v string) { p.Loss = nn.Numerics(v) },
	},
	{
		Column: "initial", Flag: "initial", Label: "initial weights",
		Values: []string{"normal-0.01", "fan-in", "glorot", "normal-1"},
		apply: func(p *classifier.Protocol, v string) {
			p.Glorot = v == "glorot"
			if deviation, normal := strings.CutPrefix(v, "normal-"); normal {
				p.Normal = results.Parse(deviation)
			}
		},
	},
	{
		Column: "slope", Flag: "slope", Label: "slope", Values: []string{"0.01", "0.2"}, Numeric: true,
		apply: func(p *classifier.Protocol, v string) { p.Slope = results.Parse(v) },
	},
	{
		Column: "class_one", Flag: "class-one", Label: "class 1", Values: []string{"benign", "malignant"},
		apply: func(p *classifier.Protocol, v string) { p.Swapped = v == "benign" },
	},
	{
		Column: "p_range", Flag: "p-range", Label: "range of p", Values: []string{"free", "nonnegative"},
		apply: func(p *classifier.Protocol, v string) { p.NonNegative = v == "nonnegative" },
	},
}

// ReadingLambdas is the values of λ in the grid of readings.
var ReadingLambdas = []float64{1, 10, 100, 1000}

// Reading is a value for each of the Settings, and λ.
type Reading struct {
	Values []string
	Lambda float64
}

// Protocol returns the reading as a protocol, which is named by its values.
func (r Reading) Protocol() classifier.Protocol {
	p := classifier.Protocol{Name: strings.Join(r.Values, "/"), Lambdas: []float64{r.Lambda}}
	for i, s := range Settings {
		s.apply(&p, r.Values[i])
	}
	return p
}

// Name tells the reading from all others.
func (r Reading) Name() string { return r.Protocol().Name + "/" + results.Number(r.Lambda) }

// Sample returns 48 readings. It has every mix of the features, the initial weights and λ
// once, and the values of each other setting equally often beside each value of those three.
func Sample() (sample []Reading) {
	for scaling := range Settings[0].Values {
		for initial := range Settings[2].Values {
			for l, lambda := range ReadingLambdas {
				places := []int{
					scaling, (scaling + initial + l) % 3, initial,
					(initial + l) % 2, (initial/2 + l/2) % 2, (initial + initial/2 + l/2 + scaling) % 2,
				}
				r := Reading{Lambda: lambda}
				for i, place := range places {
					r.Values = append(r.Values, Settings[i].Values[place])
				}
				sample = append(sample, r)
			}
		}
	}
	return sample
}

// Readings is the flags that choose the readings to run.
type Readings struct {
	// Every, if not zero, keeps only one in so many readings of the sample, for a first look.
	Every int `json:",omitzero"`
	// Asked holds the values that flags ask for, by column.
	Asked map[string][]string `json:",omitzero"`
	// WholeGrid takes every value of the settings that no flag names.
	WholeGrid bool `json:",omitzero"`
}

// Flags binds each open setting to a flag.
func (r *Readings) Flags(f *cli.Flags) {
	f.BoolVar(&r.WholeGrid, "all-readings", false, "run the whole grid of readings, and nothing else")
	for _, s := range Settings {
		ask := func(values []string) {
			if r.Asked == nil {
				r.Asked = map[string][]string{}
			}
			r.Asked[s.Column] = values
		}
		usage := "values for the " + s.Label + " in readings of your own"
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

// OwnReadings reports whether flags have asked for other readings than the sample.
func (r *Readings) OwnReadings() bool { return r.WholeGrid || r.Asked != nil }

// List returns the readings to run. In one of the user's own, a setting with no flag is that of clamped.
func (r *Readings) List(lambdas []float64) []Reading {
	switch {
	case !r.OwnReadings():
		return thinned(Sample(), r.Every)
	case lambdas != nil:
	case r.WholeGrid:
		lambdas = ReadingLambdas
	default:
		lambdas = []float64{classifier.Clamped().Middle()}
	}
	var grid []Reading
	for _, lambda := range lambdas {
		grid = append(grid, Reading{Lambda: lambda})
	}
	for _, s := range Settings {
		values := s.Values[:1]
		if asked, ok := r.Asked[s.Column]; ok {
			values = asked
		} else if r.WholeGrid {
			values = s.Values
		}
		var wider []Reading
		for _, reading := range grid {
			for _, v := range values {
				wider = append(wider, Reading{append(slices.Clone(reading.Values), v), reading.Lambda})
			}
		}
		grid = wider
	}
	return grid
}

func thinned(all []Reading, every int) (kept []Reading) {
	for group := range slices.Chunk(all, max(every, 1)) {
		kept = append(kept, group[0])
	}
	return kept
}
