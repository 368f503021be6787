package tuning

import (
	"context"
	"math"
	"reflect"
	"strconv"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
)

// Scale multiplies every number in some settings that is not zero by the next factor, so a new
// method needs no code here. A field's tag may say tune:"fixed", give a largest value such as
// tune:"0.9", or ask for whole tiles of rows by tune:"tiles".
func Scale(settings reflect.Value, next func() float64) { scale(settings, "", next) }

func scale(v reflect.Value, tag string, next func() float64) {
	if tag == "fixed" || v.IsZero() {
		return
	}
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface:
		scale(v.Elem(), tag, next)
	case reflect.Struct:
		for field, value := range v.Fields() {
			if field.IsExported() {
				scale(value, field.Tag.Get("tune"), next)
			}
		}
	case reflect.Array, reflect.Slice:
		for i := range v.Len() {
			scale(v.Index(i), tag, next)
		}
	case reflect.Float64:
		most, err := strconv.ParseFloat(tag, 64)
		if err != nil {
			most = math.Inf(1)
		}
		const digits = 2
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(min(v.Float()*next(), most), 'g', digits, 64), 64)
		v.SetFloat(rounded)
	case reflect.Int:
		unit := int64(1)
		if tag == "tiles" {
			unit = nn.Lanes
		}
		v.SetInt(unit * int64(math.Round(max(float64(v.Int()/unit)*next(), 1))))
	}
}

// Trial makes one run of a method with some settings.
type Trial func(ctx context.Context, settings methods.Solver, run int) (Score, error)

// Listed returns a method's own list of candidates, for a game whose settings are fixed.
func Listed(m methods.Method, game methods.Traits, trial Trial) (all []Candidate) {
	for _, settings := range m.Candidates(game) {
		all = append(all, listed{m, settings, trial})
	}
	return all
}

type listed struct {
	method   methods.Method
	settings methods.Solver
	trial    Trial
}

func (c listed) Settings() string { return methods.Encode(c.settings) }

func (c listed) Try(ctx context.Context, run int) (Score, error) {
	return c.trial(ctx, c.settings, run)
}

func (c listed) Scaled(next func() float64) Candidate {
	c.settings, _ = c.method.Decode([]byte(c.Settings())) // settings survive JSON
	Scale(reflect.ValueOf(c.settings), next)
	return c
}

// Choose returns a method's settings for a goal, with their row. One that was never
// tuned has its first candidate, and a row with no method's name.
func (t Table) Choose(key Key, goal Goal, m methods.Method, game methods.Traits) (methods.Solver, Row, error) {
	row, tuned := t.Chosen(key, goal)
	if !tuned {
		return m.Candidates(game)[0], Row{}, nil
	}
	settings, err := m.Decode([]byte(row.Settings))
	return settings, row, err
}
