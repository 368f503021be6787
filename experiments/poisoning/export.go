package main

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/files"

	"github.com/dsminmax/dsminmax/data"
	"github.com/dsminmax/dsminmax/internal/game/poisoning"
	"github.com/dsminmax/dsminmax/internal/results"
)

// exporter writes the poisoned rows of a game to a folder.
type exporter struct {
	poisoning.Game
	folder string
}

// export rebuilds them from each run's δ.
func (e exporter) export(base uint64, runs results.Table) (files.Set, error) {
	out := files.Set{}
	for key, run := range runs.Without("status", results.Failed).Split("method", "share", "seed") {
		e.Rate = run.Mean("share")
		attack, err := e.Attack(base, int(run.Mean("seed")))
		if err != nil {
			return nil, err
		}
		delta := poisoning.DecodeDelta(run.Strings("delta")[0])
		name := filepath.Join(e.folder, strings.Join(key, "_"))
		out[name+".csv"] = encodeSample(attack.Apply(delta))
		if e.Rows == poisoning.OwnTable {
			out[name+"_table.csv"] = encodeTable(e.Examples, attack.Task, delta)
		}
	}
	return out, nil
}

func encodeSample(sample poisoning.Sample) []byte {
	var header []string
	for c := range sample.Rows[0] {
		header = append(header, "x"+results.Int(c+1))
	}
	records := [][]string{append(header, "label")}
	for i, row := range sample.Rows {
		var cells []string
		for _, v := range row {
			cells = append(cells, results.Number(v))
		}
		records = append(records, append(cells, results.Bit(sample.Positive[i])))
	}
	return results.Encode(records)
}

// encodeTable returns the training rows with the user's own columns and units, in the order of the file.
// The last two columns are each row's number there, and whether it is poisoned.
func encodeTable(t data.Table, task poisoning.Task, delta []float64) []byte {
	header := userCells(t, func(c int) string { return t.Features[c] }, func(c data.Category) string { return c.Name })
	header = append(header, results.Text(cmp.Or(t.LabelName, "label")))
	for _, name := range []string{"row", "poisoned"} {
		for slices.Contains(header, name) {
			name += "_"
		}
		header = append(header, name)
	}
	byPlace := make([][]string, len(t.Rows))
	for rank, i := range task.Order {
		poisoned := rank < task.Poisoned
		cells := userCells(t, func(c int) string {
			if !poisoned || delta[c] == 0 {
				return results.Number(t.Rows[i][c])
			}
			return results.Number(task.Shifted(rank, c, delta))
		}, func(c data.Category) string {
			if level := slices.Index(t.Rows[i][c.First:][:len(c.Levels)], 1); level >= 0 {
				return c.Levels[level]
			}
			return ""
		})
		class := t.NegativeClass
		if t.Positive[i] {
			class = t.PositiveClass
		}
		byPlace[i] = append(cells, results.Text(class), results.Int(t.Origins[i]), results.Bit(poisoned))
	}
	rows := slices.DeleteFunc(byPlace, func(cells []string) bool { return cells == nil })
	return results.Encode(append([][]string{header}, rows...))
}

// userCells returns a cell for each of the user's columns, which is one feature or one category.
func userCells(t data.Table, feature func(int) string, category func(data.Category) string) (cells []string) {
	categories := t.Categories
	for c := 0; c < len(t.Features); {
		if len(categories) == 0 || categories[0].First != c {
			cells = append(cells, results.Text(feature(c)))
			c++
			continue
		}
		cells = append(cells, results.Text(category(categories[0])))
		c += len(categories[0].Levels)
		categories = categories[1:]
	}
	return cells
}
