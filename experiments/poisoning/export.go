package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/data"
	"github.com/dsminmax/dsminmax/internal/game/poisoning"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/table/datafile"
)

func encodeDelta(delta []float64) string {
	cells := make([]string, len(delta))
	for i, v := range delta {
		cells[i] = results.Number(v)
	}
	return strings.Join(cells, " ")
}

func decodeDelta(cell string) (delta []float64) {
	for entry := range strings.FieldsSeq(cell) {
		delta = append(delta, results.Parse(entry))
	}
	return delta
}

// Export implements harness.Exporter. It rebuilds the poisoned rows from each run's δ.
func (s *settings) Export(_ string, base uint64, t harness.Tables, log io.Writer) (map[string][]byte, error) {
	files := map[string][]byte{}
	if s.exportTo == "" {
		return files, nil
	}
	own := s.rows.Name == poisoning.OwnTable
	if s.File != "" && !own {
		return nil, errors.New("-export needs the table, which -replot does not read; " +
			"leave out -replot, and the stored runs are reused")
	}
	breaches := map[string]bool{}
	for key, run := range t["runs"].Without("status", harness.Failed).Split("seed", "method", "share") {
		seed, method, share := key[0], key[1], key[2]
		task, err := s.rows.Task(poisoning.Seed(base, int(results.Parse(seed))))
		if err != nil {
			return nil, err
		}
		name := method + "_" + share + "_" + seed + ".csv"
		delta := decodeDelta(run.Strings("delta")[0])
		fraction := results.Parse(share)
		if len(delta) != task.Features() || !(fraction > 0 && fraction <= 1) || filepath.Base(name) != name {
			return nil, fmt.Errorf("runs.csv has a damaged row for %q; run the experiment again", name)
		}
		task = task.Poisoning(fraction)
		files[filepath.Join(s.exportTo, name)] = encodeSample(task.Apply(delta))
		if own {
			name = strings.TrimSuffix(name, ".csv") + "_table.csv"
			files[filepath.Join(s.exportTo, name)] = encodeTable(s.rows.Examples, task, delta)
			noteBreaches(breaches, s.rows.Examples, task, delta)
		}
	}
	if len(breaches) > 0 {
		fmt.Fprintf(log, "Warning: the exported rows have values that their columns may not be able to hold: %s. "+
			"Rounding or clipping them weakens the attack.\n", datafile.List(slices.Sorted(maps.Keys(breaches))))
	}
	return files, nil
}

// shifted returns a poisoned value of column c, in the user's own unit.
func shifted(v float64, c int, task poisoning.Task, delta []float64) float64 {
	if math.IsNaN(v) { // the learner has seen the mean
		v = task.Scaling.Shift[c]
	}
	return v + float64(delta[c]*task.Scaling.Unit[c])
}

// noteBreaches names the columns that an attack gives a kind of value that no clean row has.
func noteBreaches(breaches map[string]bool, t data.Table, task poisoning.Task, delta []float64) {
	for kind, is := range map[string]func(float64) bool{
		"negative values": func(v float64) bool { return v < 0 },
		"values above 1":  func(v float64) bool { return v > 1 },
		"fractions":       func(v float64) bool { return v > math.Floor(v) },
	} {
		for c, name := range t.Features {
			clean := func(row []float64) bool { return is(row[c]) }
			poisoned := func(i int) bool { return delta[c] != 0 && is(shifted(t.Rows[i][c], c, task, delta)) }
			if !slices.ContainsFunc(t.Rows, clean) && slices.ContainsFunc(task.Order[:task.Poisoned], poisoned) {
				breaches[datafile.Clip(name)+" has "+kind] = true
			}
		}
	}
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
			return results.Number(shifted(t.Rows[i][c], c, task, delta))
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
