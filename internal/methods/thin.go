package methods

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// Thin returns the steps from 1 to last at which to record a curve: about
// perDecade in each factor of ten, and last itself.
func Thin(last, perDecade int) []int {
	var steps []int
	for i := 0; ; i++ {
		step := int(math.Round(portable.Pow(10, float64(i)/float64(perDecade))))
		if step >= last {
			return append(steps, last)
		}
		if i == 0 || step > steps[len(steps)-1] {
			steps = append(steps, step)
		}
	}
}
