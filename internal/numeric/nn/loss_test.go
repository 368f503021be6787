package nn

import (
	"encoding/csv"
	"math"
	"os"
	"strconv"
	"testing"
)

func oneRow(numerics Numerics, logit float64, positive bool) (loss, slope float64) {
	l := NewLogLoss([]bool{positive})
	l.Numerics = numerics
	logits := NewMatrix(1, 1)
	logits.Data[0] = float32(logit)
	return l.Sum(logits), float64(l.Slope(logits).Data[0])
}

// clamped.csv holds BCELoss()(Sigmoid()(logit), label) and its derivative, from PyTorch in float32.
func TestTheClampedLossIsPyTorchs(t *testing.T) {
	file, err := os.Open("testdata/clamped.csv")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	records, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, record := range records[1:] {
		var row [4]float64
		for i, cell := range record {
			row[i], _ = strconv.ParseFloat(cell, 64)
		}
		loss, slope := oneRow(Clamped, row[0], row[1] == 1)
		if math.Abs(loss-row[2]) > 2e-7+1e-5*row[2] || math.Abs(slope-row[3]) > 1e-24+1e-5*math.Abs(row[3]) {
			t.Errorf("%v: the loss is %v and its slope %v", record, loss, slope)
		}
	}
}

func TestTheClippedLossStopsAtItsFloor(t *testing.T) {
	for _, logit := range []float64{-50, -12, -11, 2} {
		probability := 1 / (1 + math.Exp(-logit))
		wantSlope := probability - 1
		if probability < 1e-5 {
			wantSlope = 0
		}
		loss, slope := oneRow(Clipped, logit, true)
		if math.Abs(loss+math.Log(max(probability, 1e-5))) > 1e-5 || math.Abs(slope-wantSlope) > 1e-6 {
			t.Errorf("at %v the loss is %v and its slope %v", logit, loss, slope)
		}
	}
}
