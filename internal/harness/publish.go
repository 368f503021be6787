package harness

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/report/results"
)

// folder is where the experiment's tables go.
func (j *job) folder() string { return filepath.Join(j.out, j.layout.Name) }

// readTables returns the text of each table in a folder of the given format.
func readTables(folder string, layout Layout, format int) (map[string][]byte, error) {
	texts := map[string][]byte{}
	for _, s := range layout.Tables {
		text, err := os.ReadFile(filepath.Join(folder, s.file()))
		if errors.Is(err, fs.ErrNotExist) && s.absentFrom(format) {
			text = results.Encode([][]string{s.Keys})
			err = nil
		}
		if err != nil {
			return nil, err
		}
		texts[s.Name] = text
	}
	return texts, nil
}

func (j *job) decode(texts map[string][]byte, format int) (Tables, error) {
	tables := Tables{}
	for _, s := range j.layout.Tables {
		var err error
		tables[s.Name], err = results.Decode(texts[s.Name], s.Header(), s.columnsAbsentFrom(format)...)
		if err != nil {
			return nil, fmt.Errorf("%s: %w; run the experiment again to restore it",
				filepath.Join(j.folder(), s.file()), err)
		}
	}
	return tables, nil
}

// redraw is -replot.
func (j *job) redraw() error {
	m, err := readManifest(j.folder())
	if errors.Is(err, errNewer) {
		return err
	}
	var texts map[string][]byte
	if err == nil {
		texts, err = readTables(j.folder(), j.layout, m.FormatVersion)
	}
	if err == nil {
		err = json.Unmarshal(m.Settings, j.Experiment)
	}
	if err != nil {
		return fmt.Errorf("cannot replot: %w; run the experiment first, or name its folder with -out", err)
	}
	return j.publish(m, texts)
}

// publish draws the tables and writes all outputs, or none. With -paper those
// are the paper's figures alone.
func (j *job) publish(m manifest, texts map[string][]byte) error {
	tables, err := j.decode(texts, m.FormatVersion)
	if err != nil {
		return err
	}
	// Formats that the folder already has are drawn too, so that none goes stale.
	old, _ := readManifest(j.folder())
	m.FigureFormats = slices.DeleteFunc(slices.Clone(chart.Formats), func(f string) bool {
		return !slices.Contains(j.formats, f) && !slices.Contains(old.FigureFormats, f)
	})
	files := map[string][]byte{}
	r, err := j.draw(tables, m, files)
	if err == nil && !j.figuresOnly() {
		err = j.addRecords(files, r, m, old, texts)
	}
	var kept string
	if err == nil && !j.figuresOnly() {
		kept, err = j.keepEarlier(old, m)
	}
	if exporter, ok := j.Experiment.(Exporter); ok && err == nil {
		err = j.addExports(files, exporter, m.Seed, tables)
	}
	if err == nil {
		err = replace(files, true)
	}
	if err != nil {
		return err
	}
	if warning := m.warning(); warning != "" {
		fmt.Fprintf(j.stdout, "%s\n\n", warning)
	}
	if !j.figuresOnly() {
		err = r.Print(j.stdout)
	}
	for _, path := range slices.Sorted(maps.Keys(files)) {
		fmt.Fprintln(j.stdout, "wrote", path)
	}
	if kept != "" {
		fmt.Fprintf(j.stdout, "The earlier results were for another table, and are now in %s.\n", kept)
	}
	return err
}

func (j *job) addExports(files map[string][]byte, e Exporter, seed uint64, tables Tables) error {
	exports, err := e.Export(j.folder(), seed, tables)
	if err != nil {
		return err
	}
	for path, content := range exports {
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return fmt.Errorf("cannot export to %s: %w; name another folder", filepath.Dir(path), cause(err))
		}
		files[path] = content
	}
	return nil
}

// addRecords adds the tables, the report, the index and the manifest to files.
func (j *job) addRecords(files map[string][]byte, r report.Report, m, old manifest, texts map[string][]byte) error {
	for _, s := range j.layout.Tables {
		if !j.replot {
			files[filepath.Join(j.folder(), s.file())] = texts[s.Name]
		}
	}
	m.Index = report.Entry{
		Experiment: j.layout.Name, Title: r.Title, Format: m.FigureFormats[0], Warning: m.warning(),
		Rows: r.Answers, Beyond: r.Beyond, Figures: r.Figures, Claims: r.Claims,
	}
	before, err := readTables(j.folder(), j.layout, folderFormat)
	if err == nil && maps.EqualFunc(before, texts, bytes.Equal) && m.sameBut(old) {
		m.circumstances = old.circumstances
	}
	text, err := json.MarshalIndent(m, "", "  ")
	files[filepath.Join(j.folder(), "manifest.json")] = append(text, '\n')
	page, pageErr := r.Markdown(j.layout.Name, m.Index.Format, m.Index.Warning)
	files[filepath.Join(j.folder(), "README.md")] = page
	return errors.Join(err, pageErr, j.addIndex(files, m.Index))
}

// draw makes the report, and adds its figures to files.
func (j *job) draw(tables Tables, m manifest, files map[string][]byte) (r report.Report, err error) {
	guard := func(err *error) {
		if cause := recover(); cause != nil {
			*err = fmt.Errorf("the tables cannot be drawn (%v); if they were edited, run the experiment again", cause)
		}
	}
	defer guard(&err)
	r = j.Report(tables)
	if j.paper {
		r.Figures = slices.DeleteFunc(r.Figures, func(f report.Figure) bool { return f.Paper == 0 })
	}
	for i := 0; i < len(r.Figures) && j.bare; i++ {
		r.Figures[i].Name += "_bare"
	}
	formats := len(m.FigureFormats)
	pictures := make([][]byte, len(r.Figures)*formats)
	errs := make([]error, len(r.Figures)*formats)
	InParallel(j.workers, len(pictures), func(i int) {
		defer guard(&errs[i])
		figure := r.Figures[i/formats].Chart
		figure.Warning = m.warning()
		if j.bare {
			figure = figure.Bare()
		}
		pictures[i], errs[i] = figure.Render(m.FigureFormats[i%formats])
	})
	for i, picture := range pictures {
		files[filepath.Join(j.out, r.Figures[i/formats].Path(j.layout.Name, m.FigureFormats[i%formats]))] = picture
	}
	return r, errors.Join(errs...)
}

// addIndex adds the page that lists all experiments in the output folder,
// unless a README of the user's own is in its place.
func (j *job) addIndex(files map[string][]byte, own report.Entry) error {
	old, err := os.ReadFile(filepath.Join(j.out, "README.md"))
	if err == nil && !bytes.HasPrefix(old, []byte(report.IndexMark)) {
		return nil
	}
	entries := []report.Entry{own}
	folders, _ := os.ReadDir(j.out) // the index can do without the others
	for _, f := range folders {
		m, err := readManifest(filepath.Join(j.out, f.Name()))
		if err == nil && m.Experiment == f.Name() && m.Experiment != own.Experiment {
			entries = append(entries, m.Index)
		}
	}
	slices.SortFunc(entries, func(a, b report.Entry) int {
		return cmp.Or(firstFigure(a)-firstFigure(b), cmp.Compare(b.Experiment, a.Experiment))
	})
	pages, err := report.Index(entries)
	for name, text := range pages {
		path := filepath.Join(j.out, name)
		// A summary that no front page of ours has linked to is the user's own.
		_, missing := os.Stat(path)
		if missing != nil || name == "README.md" || bytes.Contains(old, []byte(name)) {
			files[path] = text
		}
	}
	return err
}

// firstFigure returns the first of the paper's figures that an experiment draws or judges.
func firstFigure(e report.Entry) int {
	if len(e.Rows) > 0 {
		return e.Rows[0].Figure
	}
	if len(e.Figures) > 0 && e.Figures[0].Paper > 0 {
		return e.Figures[0].Paper
	}
	return math.MaxInt32
}
