package study

import (
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report/chart"
)

// Style returns the look that a method has in every figure.
func Style(m methods.Method) chart.Style { return chart.Style{Label: m.Label, Color: m.Color} }
