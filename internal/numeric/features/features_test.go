package features

import (
	"math"
	"reflect"
	"testing"
)

func TestScalingsByHand(t *testing.T) {
	rows := [][]float64{{1, 7}, {5, 7}, {math.NaN(), 7}}
	m := MomentsOf(rows)
	standard, ranged := m.Impute(rows), m.Impute(rows)
	m.Standard().Apply(standard)
	UnitRange(ranged).Apply(ranged)
	if !reflect.DeepEqual(standard, [][]float64{{-1, 0}, {1, 0}, {0, 0}}) ||
		!reflect.DeepEqual(ranged, [][]float64{{0, 0}, {1, 0}, {0.5, 0}}) || !math.IsNaN(rows[2][0]) {
		t.Errorf("%v is standardized to %v, and brought into [0, 1] as %v", rows, standard, ranged)
	}
}
