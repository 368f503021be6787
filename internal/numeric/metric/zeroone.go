package metric

// Errors is the zero-one loss on all rows, and on the rows of each class.
type Errors struct{ All, Positive, Negative float64 }

// ZeroOne scores predictions. A class with no rows gets NaN.
func ZeroOne(positive []bool, predictsPositive func(row int) bool) Errors {
	var positives, missed, alarms float64
	for i, truth := range positive {
		predicted := predictsPositive(i)
		if truth {
			positives++
		}
		if truth && !predicted {
			missed++
		}
		if predicted && !truth {
			alarms++
		}
	}
	rows := float64(len(positive))
	return Errors{(missed + alarms) / rows, missed / positives, alarms / (rows - positives)}
}
