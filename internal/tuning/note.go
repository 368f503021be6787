package tuning

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Note says in a sentence or two what was chosen out of the rows of a problem.
func (t Table) Note() string {
	best, _ := t.Chosen()
	if math.IsNaN(best.Loss) {
		return fmt.Sprintf("For %s, every candidate failed or diverged, so the first is used.", best.Key)
	}
	values, edges := t.varied(best)
	note := fmt.Sprintf("For %s, tuning chose %s out of %d candidates, with a mean loss of %.3g over %d trials.",
		best.Key, cmp.Or(strings.Join(values, ", "), best.Settings), len(t), best.Loss, best.Trials)
	tied := slices.DeleteFunc(slices.Clone(t), func(r Row) bool { return r.Loss != best.Loss })
	switch {
	case slices.ContainsFunc(tied, func(r Row) bool { return !r.Chosen && compare(r.Score, best.Score) == 0 }):
		note += fmt.Sprintf(" %d candidates tie at that loss, and their order in the list decided.", len(tied))
	case len(tied) > 1:
		note += fmt.Sprintf(" %d candidates tie at that loss, and the lower objective decided.", len(tied))
	case edges != nil:
		note += " It lies at the edge of the list in " + strings.Join(edges, " and ") +
			", so a better value may lie beyond."
	}
	return note
}

// fewestForEdge is the number of values that a hyperparameter needs in a list for one to lie between others.
const fewestForEdge = 3

// varied returns a row's values of the hyperparameters that differ among the candidates,
// and the names of those in which it has the least or the largest.
func (t Table) varied(best Row) (values, edges []string) {
	all, own := map[string][]float64{}, map[string][]float64{}
	collectNumbers(own, "", json.RawMessage(best.Settings))
	for _, r := range t {
		collectNumbers(all, "", json.RawMessage(r.Settings))
	}
	for _, name := range slices.Sorted(maps.Keys(own)) {
		distinct, v := slices.Compact(slices.Sorted(slices.Values(all[name]))), own[name][0]
		shown := strings.TrimPrefix(name, "Settings.") // as a program's are called
		if len(distinct) > 1 {
			values = append(values, fmt.Sprintf("%s = %.4g", shown, v))
		}
		if len(distinct) >= fewestForEdge && (v == distinct[0] || v == distinct[len(distinct)-1]) {
			edges = append(edges, shown)
		}
	}
	return values, edges
}

// collectNumbers appends each number in some JSON to the list for its name.
func collectNumbers(values map[string][]float64, name string, text json.RawMessage) {
	var fields map[string]json.RawMessage
	if json.Unmarshal(text, &fields) == nil {
		for field, value := range fields {
			collectNumbers(values, strings.TrimPrefix(name+"."+field, "."), value)
		}
	}
	if v, err := strconv.ParseFloat(string(text), 64); err == nil {
		values[name] = append(values[name], v)
	}
}
