package main

import (
	_ "embed"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/game/metric"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study/ganreport"
	"github.com/dsminmax/dsminmax/internal/study/ganstudy"
	"github.com/dsminmax/dsminmax/internal/table"
	"github.com/dsminmax/dsminmax/internal/table/datafile"
)

// categories is the user's table, if -data names one.
type categories struct {
	File string `json:",omitzero"`
	table.PairOptions
	Data table.Pairs `json:",omitzero"`

	path string
}

func (c *categories) tableFlags(f *cli.Flags) {
	f.Under(cli.Data)
	f.Func("data", "`file` with two categorical columns, whose joint distribution to learn (default: the rings)",
		func(path string) error {
			if c.path != "" && c.path != path {
				return errors.New("this experiment takes one table; run it once for each")
			}
			c.path, c.File = path, datafile.Printable(filepath.Base(path))
			return nil
		})
	c.Flags(f)
}

func (c *categories) checkTable() error {
	switch {
	case c.File == "" && !reflect.ValueOf(c.PairOptions).IsZero():
		return errors.New("-columns and the other flags for your data describe a file; name it with -data")
	case c.Columns != nil && len(c.Columns) != 2:
		return fmt.Errorf("-columns names %d; give two different ones, such as -columns colour,shape", len(c.Columns))
	}
	return nil
}

func (s *settings) planTable(seed uint64, log io.Writer) (_ []harness.Run, err error) {
	s.Data, err = table.ReadPairs(s.path, s.PairOptions)
	if err != nil {
		return nil, err
	}
	fmt.Fprintln(log, strings.Join(s.describe(), "\n  "))
	return s.Runs(seed, s.tableContest()...), nil
}

// tableContest trains each method on the user's table, with its recipe for the narrow ring.
func (s *settings) tableContest() (all []ganstudy.Series) {
	for _, method := range s.Methods {
		series := s.variant(gan.Printed, ganstudy.Narrow, wide, method)
		game := &series.Recipe.Game
		game.Table = s.Data.Counts
		if s.Data.Ordered != [2]bool{} && series.Method.Needs == methods.Values {
			game.Smoothing, game.Unordered = tableSmoothing, [2]bool{!s.Data.Ordered[0], !s.Data.Ordered[1]}
		}
		all = append(all, series)
	}
	return all
}

// tableSmoothing is in levels. It is short, so that even with 51 categories a lone peak can still be learned.
const tableSmoothing = 1.5

func (c *categories) describe() []string {
	d := c.Data
	return append([]string{fmt.Sprintf("Read %s: %d rows, with %d categories of %s and %d of %s.",
		c.File, d.Rows, len(d.Levels[0]), d.Names[0], len(d.Levels[1]), d.Names[1])}, d.Notes...)
}

//go:embed table.md.tmpl
var tablePage string

func (s *settings) tableResults(t harness.Tables) []ganreport.Results {
	return ganreport.Read(t, ganreport.Target{Name: s.File}, s.tableContest()...)
}

func cellsOf(t gan.Table) *metric.Cells { return gan.Setup{Stated: gan.Stated{Table: t}}.Truth() }

// learned returns the samples of a series's median seed, as counts of the user's categories.
func (s *settings) learned(g ganreport.Results) (counts gan.Table) {
	truth, cells := gan.Table(s.Data.Counts), g.Counts()
	for i := range truth.Size(0) {
		counts = append(counts, nil)
		for j := range truth.Size(1) {
			counts[i] = append(counts[i], cells[truth.Level(0, i)][truth.Level(1, j)])
		}
	}
	return counts
}

func (s *settings) reportTable(t harness.Tables) report.Report {
	r := report.Report{Title: "A GAN on two categorical columns: " + s.File, Page: tablePage}
	r.Notes, r.Choices = s.describe(), s.TuningNotes()
	independent := s.Data.Independent()
	control := report.Fixed(metric.Hellinger(cellsOf(independent), cellsOf(s.Data.Counts)), 3)
	scores := report.NewTable("scores", "The Hellinger distance from the table, as the median over the seeds",
		"Generator", "Seeds", "Hellinger")
	panels := []chart.Panel{
		s.heat("the table\n ", s.Data.Counts), s.heat("independent columns\nH "+control, independent),
	}
	contest := s.tableResults(t)
	for _, g := range ganreport.WithRuns(contest) {
		distance := report.Fixed(g.Median("hellinger"), 3)
		learned := s.learned(g)
		scores.Add(g.Style.Label, results.Int(g.Runs.Len()), distance)
		panels = append(panels, s.heat(fmt.Sprintf("%s\nH %.3f", g.Style.Label,
			metric.Hellinger(cellsOf(learned), cellsOf(s.Data.Counts))), learned))
	}
	scores.Add("independent columns", "", control)
	figure := chart.Figure{
		Title: "The true and the learned tables: " + s.File, ColorBar: ganreport.ColorBar,
		Note: "Each learned table is that of the median seed. H is the Hellinger distance from the true one.",
	}
	across := 3
	if len(s.Data.Levels[0]) > 12 || len(s.Data.Levels[1]) > 12 { // their labels need the page's width
		across = 1
	}
	for row := range slices.Chunk(panels, across) {
		for len(row) < across {
			row = append(row, chart.Panel{Blank: true})
		}
		figure.Rows = append(figure.Rows, chart.Row{Panels: row, Square: true})
	}
	r.Figures = []report.Figure{{Name: "table", Chart: figure}}
	r.Tables = []report.Table{scores}
	r.Compare(ganreport.Contrasts(contest))
	return r
}

func (s *settings) heat(title string, counts gan.Table) chart.Panel {
	axis := func(variable int) chart.Axis {
		a := chart.Axis{Label: s.Data.Names[variable], Upright: variable == 0}
		for _, name := range s.Data.Levels[variable] {
			a.Names = append(a.Names, chart.Shorten(name, 14))
		}
		return a
	}
	truth := cellsOf(s.Data.Counts)
	peak := 0.0
	for _, row := range truth {
		peak = max(peak, slices.Max(row[:]))
	}
	heat := chart.Heat{Cells: counts, Max: 2 * peak / truth.Total() * cellsOf(counts).Total()}
	return chart.Panel{Title: title, X: axis(0), Y: axis(1), Marks: []chart.Mark{heat}}
}

// exportedSamples is the number of rows in each file of samples.
const exportedSamples = 10_000

// Export implements harness.Exporter. It draws samples of each method's median seed, with the user's own labels.
//
//nolint:unparam // the interface has the error
func (s *settings) Export(folder string, seed uint64, t harness.Tables, _ io.Writer) (map[string][]byte, error) {
	files := map[string][]byte{}
	if s.File == "" {
		return files, nil
	}
	for _, g := range ganreport.WithRuns(s.tableResults(t)) {
		var generated [][]string
		for i, row := range s.learned(g) {
			for j, count := range row {
				pair := []string{results.Text(s.Data.Levels[0][i]), results.Text(s.Data.Levels[1][j])}
				generated = append(generated, slices.Repeat([][]string{pair}, int(count))...)
			}
		}
		order := make([]int, len(generated))
		for i := range order {
			order[i] = i
		}
		rng.New(seed).Shuffle(order)
		records := [][]string{{results.Text(s.Data.Names[0]), results.Text(s.Data.Names[1])}}
		for _, i := range order[:min(len(order), exportedSamples)] {
			records = append(records, generated[i])
		}
		name := "samples_" + filepath.Base(g.Runs.Strings("method")[0]) + ".csv"
		files[filepath.Join(folder, name)] = results.Encode(records)
	}
	return files, nil
}
