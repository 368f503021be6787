package harness

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
)

// picture is one file of a figure.
type picture struct {
	report.Figure
	format string
	bare   bool
}

// picturesOf returns every file that some figures can have.
func picturesOf(figures []report.Figure) (all []picture) {
	for _, figure := range figures {
		for _, format := range chart.Formats {
			all = append(all, picture{figure, format, false}, picture{figure, format, true})
		}
	}
	return all
}

func (p picture) path(experiment string) string {
	if p.bare {
		p.Name += "_bare"
	}
	return p.Path(experiment, p.format)
}

// draw adds the figures in some formats. Every other file that one of them has is drawn too, so that none goes stale.
func (j *job) draw(out files, figures []report.Figure, formats []string, warning string) error {
	path := func(p picture) string { return filepath.Join(j.out, p.path(j.layout.Name)) }
	pictures := slices.DeleteFunc(picturesOf(figures), func(p picture) bool {
		_, missing := os.Stat(path(p))
		asked := p.bare == j.bare && slices.Contains(formats, p.format)
		return !asked && (missing != nil || j.bare && !p.bare)
	})
	contents := make([][]byte, len(pictures))
	errs := make([]error, len(pictures))
	InParallel(j.workers, len(pictures), func(i int) {
		defer blameTables(&errs[i])
		figure := pictures[i].Chart
		figure.Warning = warning
		if pictures[i].bare {
			figure = figure.Bare()
		}
		contents[i], errs[i] = figure.Render(pictures[i].format)
	})
	for i, p := range pictures {
		out[path(p)] = contents[i]
	}
	return errors.Join(errs...)
}

// The marks of figures that were drawn alone, from other runs than their folder's.
const (
	markOfFigure = "This figure comes from other runs than the tables and pages in its folder."
	markOfPage   = "The paper's figures were drawn again from other runs, and do not show these results."
)

var titleAndMark = regexp.MustCompile(`\A(.*\n\n)(\*\*` + regexp.QuoteMeta(markOfPage) + `\*\*\n\n)?`)

// deliverFigures writes figures alone. If they do not follow from the folder's tables, they and its pages say so.
func (j *job) deliverFigures(out files, r report.Report, m, old manifest) error {
	if j.paper {
		r.Figures = slices.DeleteFunc(r.Figures, func(f report.Figure) bool { return f.Paper == 0 })
	}
	warning, mark := m.warning(), ""
	foreign := slices.ContainsFunc(m.Recipes, func(hash string) bool { return !slices.Contains(old.Recipes, hash) })
	if old.Experiment != "" && (foreign || m.Only != old.Only) {
		warning, mark = strings.TrimSpace(warning+" "+markOfFigure), markOfPage
	}
	err := j.draw(out, r.Figures, m.FigureFormats, warning)
	if err == nil && !j.bare && mark != old.Index.Redrawn {
		old.Index.Redrawn = mark
		err = j.addMarkedPages(out, old)
	}
	if err == nil {
		err = replace(out, true)
	}
	if err == nil {
		j.warn(warning)
		j.list(out)
	}
	return err
}

// addMarkedPages adds the folder's pages, with the manifest's mark or without one.
func (j *job) addMarkedPages(out files, m manifest) error {
	path, marked := filepath.Join(j.folder(), "README.md"), "$1"
	if m.Index.Redrawn != "" {
		marked += "**" + m.Index.Redrawn + "**\n\n"
	}
	if page, err := os.ReadFile(path); err == nil {
		out[path] = titleAndMark.ReplaceAll(page, []byte(marked))
	}
	out[filepath.Join(j.folder(), "manifest.json")] = m.encode()
	return j.addIndex(out, m.Index)
}
