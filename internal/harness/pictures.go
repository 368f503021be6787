package harness

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/files"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/runner"
)

// picture is one file of a figure.
type picture struct {
	report.Figure
	format string
	bare   bool
}

func (j *job) pathOf(p picture) string {
	if p.bare {
		p.Name += "_bare"
	}
	return filepath.Join(j.out, p.Path(j.Name, p.format))
}

// wanted reports whether a picture is asked for. One that exists is drawn too if its runs may have changed.
func (j *job) wanted(p picture) bool {
	if p.bare == j.bare && slices.Contains(j.formats, p.format) {
		return true
	}
	_, err := os.Stat(j.pathOf(p))
	addsFormat := j.replot && j.formatsGiven && j.from == ""
	return err == nil && (p.bare || !j.bare) && !addsFormat
}

// draw returns the pictures of some figures, and for the paper's the plotted values.
func (j *job) draw(figures []report.Figure, warning string) (files.Set, error) {
	out := files.Set{}
	var pictures []picture
	for _, figure := range figures {
		for _, format := range chart.Formats {
			pictures = append(pictures, picture{figure, format, false}, picture{figure, format, true})
		}
		if figure.Paper.Number != 0 && !j.bare {
			out[j.pathOf(picture{Figure: figure, format: "csv"})] = results.Encode(figure.Chart.Values())
		}
	}
	pictures = slices.DeleteFunc(pictures, func(p picture) bool { return !j.wanted(p) })
	contents := make([][]byte, len(pictures))
	errs := make([]error, len(pictures))
	runner.InParallel(j.workers, len(pictures), func(i int) {
		defer blameTables(&errs[i])
		figure := pictures[i].Chart
		figure.Warning = warning
		if pictures[i].bare {
			figure = figure.Bare()
		}
		contents[i], errs[i] = figure.Render(pictures[i].format)
	})
	for i, p := range pictures {
		out[j.pathOf(p)] = contents[i]
	}
	return out, errors.Join(errs...)
}

// linkedFormat is the first format in which the figures have been drawn.
func (j *job) linkedFormat(r report.Report, drawn files.Set) string {
	for _, format := range chart.Formats {
		if len(r.Figures) > 0 && drawn[j.pathOf(picture{Figure: r.Figures[0], format: format})] != nil {
			return format
		}
	}
	return j.formats[0]
}

// The marks of figures that were drawn alone, from other runs than their folder's.
const (
	markOfFigure = "This figure comes from other runs than the tables and pages in its folder."
	markOfPage   = "The paper's figures were drawn again from other runs, and do not show these results."
)

var titleAndMark = regexp.MustCompile(`\A(.*\n\n)(\*\*` + regexp.QuoteMeta(markOfPage) + `\*\*\n\n)?`)

// deliverFigures writes figures alone. If they do not follow from the folder's tables, they and its pages say so.
func (j *job) deliverFigures(r report.Report, follow bool) error {
	if j.paper {
		r.Figures = slices.DeleteFunc(r.Figures, func(f report.Figure) bool { return f.Paper.Number == 0 })
	}
	warning, mark := r.Warning, ""
	if !follow {
		warning, mark = strings.TrimSpace(warning+" "+markOfFigure), markOfPage
	}
	out, err := j.draw(r.Figures, warning)
	entry := readEntry(j.folder())
	if err == nil && !j.bare && entry.Files != nil && mark != entry.Redrawn {
		entry.Redrawn = mark
		err = j.addMarkedPages(out, entry)
	}
	if err != nil {
		return err
	}
	return j.deliver(out, report.Report{Warning: warning})
}

// addMarkedPages adds the folder's pages, with the entry's mark or without one.
func (j *job) addMarkedPages(out files.Set, entry report.Entry) error {
	path, marked := filepath.Join(j.folder(), pageFile), "$1"
	if entry.Redrawn != "" {
		marked += "**" + entry.Redrawn + "**\n\n"
	}
	if page, err := os.ReadFile(path); err == nil {
		out[path] = titleAndMark.ReplaceAll(page, []byte(marked))
	}
	return j.addIndex(out, entry)
}
