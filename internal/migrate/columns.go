package migrate

import (
	"math"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/results"
)

// pairs is a user's two categorical columns, which the discrete GAN learned on 51 × 51 cells.
type pairs struct {
	Names  []string
	Levels [2][]string
	Counts [][]float64
}

// asColumns turns such runs into today's on a table, with no held-out rows.
func (f *Folder) asColumns(m manifest) {
	p := convert[pairs](m.Settings["Data"])
	f.Plan.Data.Columns, f.Plan.Data.Categories = p.Names, p.Levels[:]
	f.Plan.Notes = append(f.Plan.Notes, "These runs held out no rows.")
	keys := []string{"method", "seed"}
	runs := plan.Table{
		Name: "runs", Keys: keys, Columns: []string{"status", "hellinger", "parameters", "epochs", "evaluations"},
	}
	records, err := results.Project(append(f.Tables["runs"], nil)[:max(len(f.Tables["runs"]), 1)], runs.Header())
	counts := f.Tables["counts"]
	f.Plan.Series, f.Plan.Tables, f.Tables = nil, nil, map[string][][]string{}
	if err != nil || counts == nil || p.Counts == nil {
		return
	}
	generated := [][]string{{"method", "seed", "rows"}, {"training-rows", "0", spell(p.Counts)}}
	for _, run := range records[1:] {
		own := results.New(counts).Where("method", run[0], "seed", run[1])
		generated = append(generated, []string{run[0], run[1], spell(p.countsIn(own))})
	}
	records = append(records, []string{"training-rows", "0", "ok", "0", "0", "0", "0"})
	for i := range records {
		records[i] = append(records[i], "")
	}
	records[0][len(records[0])-1] = "held_out"
	runs.Columns = records[0][len(keys):]
	f.Plan.Tables = []plan.Table{runs, {Name: "generated", Keys: keys, Columns: []string{"rows"}}}
	f.Plan.Series = seriesIn(runs, records[1:])
	f.Tables = map[string][][]string{"runs": records, "generated": generated}
}

// countsIn returns the counts of a run by its categories, which lay at equal distances on the cells.
func (p pairs) countsIn(cells results.Table) (counts [][]float64) {
	const lastCell = 50
	byCell, down := map[[2]int]float64{}, cells.Floats("j")
	amounts := cells.Floats("count")
	for row, i := range cells.Floats("i") {
		byCell[[2]int{int(i), int(down[row])}] = amounts[row]
	}
	cell := func(column, category int) int { return category * lastCell / max(len(p.Levels[column])-1, 1) }
	for i := range p.Levels[0] {
		counts = append(counts, nil)
		for j := range p.Levels[1] {
			counts[i] = append(counts[i], byCell[[2]int{cell(0, i), cell(1, j)}])
		}
	}
	return counts
}

// spell returns at most about 10,000 rows in the proportions of some counts, with a letter for each cell.
func spell(counts [][]float64) string {
	const mostRows, letters = 10_000, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxy"
	all := slices.Concat(counts...)
	scale := min(1, mostRows/(stats.Mean(all)*float64(len(all))))
	var word strings.Builder
	for i, row := range counts {
		for j, count := range row {
			word.WriteString(strings.Repeat(letters[i:i+1]+letters[j:j+1], int(math.Round(scale*count))))
		}
	}
	return word.String()
}
