package chart

import (
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"

	"github.com/dsminmax/dsminmax/internal/palette"
)

// Axis is one axis of a panel. Logarithms are taken here and not by gonum/plot,
// which panics on zeros and empty ranges.
type Axis struct {
	Label string
	// Log makes the axis logarithmic. Values that are not positive sit at its low end.
	Log bool
	// Min and Max fix the range if they differ. Otherwise it fits the marks.
	Min, Max float64
	// Zero makes a fitted linear range start at zero.
	Zero bool
	// Names, if set, are the labels of the positions 0, 1, 2 and so on.
	Names []string
	// Upright turns those labels, so that many fit along a horizontal axis.
	Upright bool
	// Hidden leaves out the ticks and the line.
	Hidden bool
}

// scale is an axis with its range settled, in plotted units.
type scale struct {
	Axis
	low, high float64
}

func (a Axis) fit(values []float64) scale {
	s := scale{Axis: a, low: math.Inf(1), high: math.Inf(-1)}
	switch {
	case a.Names != nil:
		return scale{a, -0.5, float64(max(len(a.Names), 1)) - 0.5}
	case a.Min != a.Max:
		return scale{a, s.plotted(a.Min), s.plotted(a.Max)}
	}
	for _, v := range values {
		v = s.plotted(v)
		if !math.IsNaN(v) && !math.IsInf(v, 0) {
			s.low, s.high = min(s.low, v), max(s.high, v)
		}
	}
	if s.low > s.high {
		s.low, s.high = 0, 1
	}
	if a.Zero {
		s.low = min(s.low, 0)
	}
	margin := 0.04 * (s.high - s.low)
	if margin <= 1e-9*math.Abs(s.high) {
		margin = 0.5
	}
	s.high += margin
	if !a.Zero || s.low != 0 {
		s.low -= margin
	}
	return s
}

func (s scale) plotted(v float64) float64 {
	if s.Log {
		return math.Log10(max(v, 0))
	}
	return v
}

// share returns how far along the axis v lies. Values far outside are brought
// near, so that lines to them can be clipped.
func (s scale) share(v float64) float64 {
	v = s.plotted(v)
	if math.IsInf(v, -1) {
		return 0
	}
	return min(max((v-s.low)/(s.high-s.low), -100), 100)
}

func (s scale) apply(a *plot.Axis, most int) {
	a.Min, a.Max, a.Padding = s.low, s.high, 0
	a.Label.Text = s.Label
	a.Label.TextStyle = lettering(7.5, text.XCenter, text.YBottom)
	a.Label.Padding = 2
	label := a.Tick.Label
	a.Tick.Label = lettering(6.5, label.XAlign, label.YAlign)
	a.LineStyle = hairline(palette.Black)
	a.Tick.LineStyle = hairline(palette.Black)
	a.Tick.Length = 2.5
	a.Tick.Marker = plot.ConstantTicks(s.ticks(most))
	if s.Upright {
		a.Tick.Label = lettering(6.5, text.XRight, text.YCenter)
		a.Tick.Label.Rotation = math.Pi / 2
		a.Tick.Length = 0 // an upright name would touch its tick
	}
	if s.Hidden {
		a.Width, a.Tick.Length = 0, 0
	}
}

// ticks returns about most ticks or fewer, at round values.
func (s scale) ticks(most int) []plot.Tick {
	var ticks []plot.Tick
	add := func(at float64, label string) {
		if slack := 1e-9 * (s.high - s.low); at >= s.low-slack && at <= s.high+slack {
			ticks = append(ticks, plot.Tick{Value: min(max(at, s.low), s.high), Label: label})
		}
	}
	span := s.high - s.low
	switch {
	case s.Hidden:
	case s.Names != nil:
		for i, name := range s.Names {
			add(float64(i), name)
		}
	case s.Log && span < 2: // such a range may hold only one power of ten
		for e := math.Floor(s.low); e <= s.high; e++ {
			for _, m := range []float64{1, 2, 5} {
				add(e+math.Log10(m), plain(m*math.Pow10(int(e))))
			}
		}
	case s.Log:
		step := math.Ceil(span / float64(most))
		for e := step * math.Floor(s.low/step); e <= s.high+1e-9; e += step {
			add(e, Power(int(e)))
		}
	default:
		unit := math.Pow10(int(math.Floor(math.Log10(span / float64(most)))))
		step := unit
		for _, m := range []float64{2, 5, 10} {
			if span/step > float64(most) {
				step = m * unit
			}
		}
		for i := math.Floor(s.low / step); i*step <= s.high+step/2; i++ {
			add(i*step, plain(i*step))
		}
	}
	if len(ticks) < 2 && !s.Hidden && s.Names == nil {
		return s.closerTicks()
	}
	return ticks
}

// closerTicks returns at least two round values of a range that is too narrow for the usual ones.
func (s scale) closerTicks() (ticks []plot.Tick) {
	low, high := s.low, s.high
	if s.Log {
		low = math.Pow(10, low)
		high = math.Pow(10, high)
	}
	unit := math.Pow10(int(math.Floor(math.Log10(high - low))))
	for _, step := range []float64{5 * unit, 2 * unit, unit, unit / 2, unit / 5} {
		ticks = nil
		for i := range 12 {
			if v := (math.Ceil(low/step) + float64(i)) * step; v <= high {
				ticks = append(ticks, plot.Tick{Value: min(max(s.plotted(v), s.low), s.high), Label: plain(v)})
			}
		}
		if len(ticks) >= 2 {
			break
		}
	}
	return ticks
}

func plain(v float64) string {
	switch size := math.Abs(v); {
	case size == 0:
		return "0"
	case size >= 1e6 && size < 1e9:
		return plain(v/1e6) + "M"
	case size >= 1e4 && size < 1e6:
		return plain(v/1e3) + "k"
	}
	return strings.Replace(strconv.FormatFloat(v, 'g', 6, 64), "-", "−", 1)
}

// Power writes a power of ten with a raised exponent.
func Power(exponent int) string {
	if exponent == 0 || exponent == 1 {
		return plain(math.Pow10(exponent))
	}
	return "10" + strings.Map(func(r rune) rune {
		return []rune("⁻⁰¹²³⁴⁵⁶⁷⁸⁹")[strings.IndexRune("-0123456789", r)]
	}, strconv.Itoa(exponent))
}
