package harness

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/results"
)

// folder is where the experiment's tables go.
func (j *job) folder() string { return filepath.Join(j.out, j.layout.Name) }

// readTables returns the text of each table in a folder that has the given manifest.
func readTables(folder string, layout Layout, m manifest) (map[string][]byte, error) {
	texts := map[string][]byte{}
	for _, s := range layout.Tables {
		text, err := os.ReadFile(filepath.Join(folder, s.file()))
		switch {
		case slices.Contains(m.Empty, s.Name):
			text, err = results.Encode([][]string{s.headerIn(m.FormatVersion)}), nil
		case errors.Is(err, fs.ErrNotExist) && s.absentFrom(m.FormatVersion):
			text, err = results.Encode([][]string{s.Keys}), nil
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
		texts, err = readTables(j.folder(), j.layout, m)
	}
	if err == nil {
		err = json.Unmarshal(m.Settings, j.Experiment)
	}
	if err != nil {
		return fmt.Errorf("cannot replot: %w; run the experiment first, or name its folder with -out", err)
	}
	return j.publish(m, texts)
}

// files holds the content of each file to write, by its path.
type files = map[string][]byte

// publish draws the tables and writes all outputs, or none. With -paper those
// are the paper's figures alone.
func (j *job) publish(m manifest, texts map[string][]byte) error {
	tables, err := j.decode(texts, m.FormatVersion)
	if err != nil {
		return err
	}
	r, err := j.report(tables)
	if err != nil {
		return err
	}
	j.contrasts = r.Contrasts
	out := files{}
	if exporter, ok := j.Experiment.(Exporter); ok {
		if err := j.addExports(out, exporter, m.Seed, tables); err != nil {
			return err
		}
	}
	return j.deliver(out, r, m, texts)
}

// report turns a panic of the experiment's into an error.
func (j *job) report(tables Tables) (_ report.Report, err error) {
	defer blameTables(&err)
	return j.Report(tables), nil
}

func blameTables(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("the tables cannot be drawn (%v); if they were edited, run the experiment again", cause)
	}
}

// deliver adds a report's files to out, writes them, and removes those that they make stale.
func (j *job) deliver(out files, r report.Report, m manifest, texts map[string][]byte) (err error) {
	old, _ := readManifest(j.folder())
	m.FigureFormats = slices.DeleteFunc(slices.Clone(chart.Formats), func(f string) bool {
		return !slices.Contains(j.formats, f) && !slices.Contains(old.FigureFormats, f)
	})
	if j.figuresOnly() {
		return j.deliverFigures(out, r, m, old)
	}
	err = j.addRecords(out, r, m, old, texts)
	if err == nil {
		err = j.draw(out, r.Figures, m.FigureFormats, m.warning())
	}
	var kept string
	if err == nil {
		kept, err = j.keepEarlier(old, m)
	}
	if err == nil {
		err = replace(out, true)
	}
	if err != nil {
		return err
	}
	j.removeStale(out, old)
	j.warn(m.warning())
	err = r.Print(j.stdout)
	j.list(out)
	if kept != "" {
		fmt.Fprintf(j.stdout, "The earlier results were for another table, and are now in %s.\n", kept)
	}
	return err
}

func (j *job) warn(warning string) {
	if warning != "" {
		fmt.Fprintf(j.stdout, "%s\n\n", warning)
	}
}

func (j *job) list(written files) {
	for _, path := range slices.Sorted(maps.Keys(written)) {
		fmt.Fprintln(j.stdout, "wrote", path)
	}
}

func (j *job) addExports(out files, e Exporter, seed uint64, tables Tables) error {
	exports, err := e.Export(j.folder(), seed, tables, j.stderr)
	if err != nil {
		return err
	}
	for path, content := range exports {
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return fmt.Errorf("cannot export to %s: %w; name another folder", filepath.Dir(path), cause(err))
		}
		out[path] = content
	}
	return nil
}

// addRecords adds the tables, the comparison, the report, the front page and the manifest.
func (j *job) addRecords(out files, r report.Report, m, old manifest, texts map[string][]byte) error {
	for name, text := range r.ContrastFiles() {
		out[filepath.Join(j.folder(), name)] = text
	}
	m.Others = nil
	for _, path := range slices.Sorted(maps.Keys(out)) {
		if filepath.Dir(path) == j.folder() {
			m.Others = append(m.Others, filepath.Base(path))
		}
	}
	for _, s := range j.layout.Tables {
		switch {
		case j.replot:
		case bytes.Count(texts[s.Name], []byte("\n")) > 1, s.Expected && m.Parts == nil:
			out[filepath.Join(j.folder(), s.file())] = texts[s.Name]
		default:
			m.Empty = append(m.Empty, s.Name)
		}
	}
	m.Index = report.Entry{
		Experiment: j.layout.Name, Title: r.Title, Format: m.FigureFormats[0], Warning: m.warning(),
		Rows: r.Answers, Findings: r.Findings, Figures: r.Figures, Claims: r.Claims,
	}
	before, err := readTables(j.folder(), j.layout, old)
	if err == nil && maps.EqualFunc(before, texts, bytes.Equal) && m.sameBut(old) {
		m.circumstances = old.circumstances
	}
	out[filepath.Join(j.folder(), "manifest.json")] = m.encode()
	page, err := r.Markdown(j.layout.Name, m.Index.Format, m.Index.Warning)
	out[filepath.Join(j.folder(), "README.md")] = page
	return errors.Join(err, j.addIndex(out, m.Index))
}

// removeStale removes what the earlier results had and the new ones have not. Redrawing removes nothing.
func (j *job) removeStale(written files, old manifest) {
	if j.replot || old.Experiment == "" {
		return
	}
	var paths []string
	for _, s := range j.layout.Tables {
		paths = append(paths, filepath.Join(j.layout.Name, s.file()))
	}
	for _, name := range old.Others {
		paths = append(paths, filepath.Join(j.layout.Name, filepath.Base(name)))
	}
	for _, p := range picturesOf(old.Index.Figures) {
		paths = append(paths, p.path(j.layout.Name))
	}
	for _, path := range paths {
		if full := filepath.Join(j.out, path); written[full] == nil && filepath.IsLocal(path) {
			_ = os.Remove(full) // most were never there
		}
	}
}
