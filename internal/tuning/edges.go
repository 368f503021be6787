package tuning

import (
	"encoding/json"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// fewestForEdge is the number of values that a setting needs in a list for one to lie between others.
const fewestForEdge = 3

// atEdge names the settings in which the chosen candidate has the least or the
// largest value of its list. A better value may then lie beyond the list.
func atEdge(candidates []Row, chosen int) (names []string) {
	values := map[string][]float64{}
	for _, c := range candidates {
		collectNumbers(values, "", json.RawMessage(c.Settings))
	}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		own := values[name]
		distinct := slices.Compact(slices.Sorted(slices.Values(own)))
		if len(own) < len(candidates) || len(distinct) < fewestForEdge {
			continue
		}
		if own[chosen] == distinct[0] || own[chosen] == distinct[len(distinct)-1] {
			names = append(names, name)
		}
	}
	return names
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

// EdgeNote ends a sentence on a choice, if some of its settings lie at an edge.
func (r Row) EdgeNote() string {
	if r.AtEdge == "" {
		return ""
	}
	names := strings.NewReplacer(" ", " and ", "Settings.", "").Replace(r.AtEdge)
	return "; it lies at the edge of the list in " + names + ", so a better value may lie beyond"
}
