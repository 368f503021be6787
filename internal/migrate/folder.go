package migrate

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/results"
)

// LastFolderFormat is the last format of a result folder that OpenFolder reads.
const LastFolderFormat = 5

// Folder is an experiment's results from an earlier release. Opening it changes nothing on disk.
type Folder struct {
	// Plan is made up from the rows, which Tables holds as records under today's names and columns.
	Plan   plan.Plan
	Tables map[string][][]string

	Only, CodeVersion string
	Parts             []string
	// TableFiles names every table that the folder may have. Outputs names its other files, from the output folder.
	TableFiles, Outputs []string
}

// manifest is that of the formats 1 to 5. Each only added to the one before.
type manifest struct {
	FormatVersion                 int
	Experiment, Only, CodeVersion string
	Seed                          uint64
	Quick                         bool
	Settings                      object
	Others, Parts                 []string
	Index                         struct {
		Warning string
		Figures []struct {
			Name  string
			Paper int
		}
	}
}

// experiment is what those formats held of one experiment.
type experiment struct {
	// shown is the tables that today's reports read, and retired the names of the others.
	shown   []table
	retired []string
	// prefix begins the file of each shown table.
	prefix string
	// describe fills in a series's game and hyperparameters.
	describe func(m manifest, s *plan.Series)
}

// table is one of them. Later is the columns that it has gained since it first appeared.
type table struct {
	name, holds string
	later       []string
	// study, if set, is the value of a key column that was not written.
	study string
}

var (
	classifierLater = []string{
		"objective", "gradient_theta", "gradient_p", "negative_p", "distance_p", "one_class", "settled", "cost",
	}
	curveLater = []string{"objective", "cost"}

	gan = experiment{
		shown: []table{
			{name: "runs", later: []string{"stepped", "filled", "samples"}},
			{name: "curves", later: []string{"samples"}},
			{name: "counts"}, {name: "snapshots"},
		},
		retired: []string{"runs", "curves", "counts", "snapshots", "aids", "sharpness"},
		prefix:  "printed_", describe: describeGAN,
	}
	experiments = map[string]experiment{
		"robust": {describe: describeClassifier, shown: []table{
			{name: "runs", later: classifierLater}, {name: "curves", later: curveLater}, {name: "predictions"},
			{name: "initialisations", later: classifierLater}, {name: "start_curves", holds: "curves"},
		}},
		"replication": {describe: describeClassifier, retired: []string{"ladder", "objectives"}, shown: []table{
			{name: "runs"}, {name: "curves"}, {name: "initialisations"},
			{name: "readings", study: "readings"}, {name: "optimum", study: "optimum"},
		}},
		"gan_continuous": gan,
		"gan_discrete":   gan,
		"theory": {
			describe: describeTheory,
			shown:    []table{{name: "runs", later: []string{"inner_accuracy"}}, {name: "curves"}},
		},
		"benchmark": {describe: describeBenchmark, shown: []table{
			{name: "runs"}, {name: "curves"}, {name: "noisy"}, {name: "sizing"}, {name: "saddles"},
		}},
		"poisoning": {
			describe: describePoisoning,
			shown:    []table{{name: "runs"}, {name: "curves"}, {name: "digits", study: "digits"}},
		},
	}

	// keyColumns began each table.
	keyColumns = []string{
		"protocol", "method", "lambda", "lr", "scale", "replication", "fold", "target", "variant", "l2", "seed",
		"study", "case", "problem", "noise", "budget", "variables", "share",
	}
)

// OpenFolder reads an experiment's folder of the formats 1 to 5.
func OpenFolder(dir string) (f Folder, _ error) {
	var m manifest
	text, err := os.ReadFile(filepath.Join(dir, "manifest.json"))
	if err == nil {
		err = json.Unmarshal(text, &m)
	}
	e, known := experiments[m.Experiment]
	if err != nil || !known {
		return f, fmt.Errorf("%s has a damaged manifest", dir)
	}
	f = Folder{Tables: map[string][][]string{}, Only: m.Only, CodeVersion: m.CodeVersion, Parts: m.Parts}
	f.Plan = plan.Plan{Seed: m.Seed, Quick: m.Quick, Warning: m.Index.Warning, Data: m.data()}
	f.Outputs = m.outputs()
	f.retire(dir, e)
	for _, t := range e.shown {
		file := e.prefix + t.name + ".csv"
		f.TableFiles = append(f.TableFiles, file)
		records, err := readRecords(filepath.Join(dir, file))
		if err != nil {
			return f, fmt.Errorf("%s: %w", filepath.Join(dir, file), err)
		}
		if len(records) > 1 {
			f.add(t, f.withoutRetired(records, file, m), e, m)
		}
	}
	if m.Experiment == "gan_discrete" && m.Settings.text("File") != "" {
		f.asColumns(m)
	}
	return f, nil
}

// readRecords returns nothing for a table that the folder lacks.
func readRecords(path string) ([][]string, error) {
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	return results.Records(text)
}

func (m manifest) data() plan.Data {
	d := convert[plan.Data](m.Settings["Data"])
	d.File = m.Settings.text("File")
	return d
}

func (m manifest) outputs() (names []string) {
	for _, name := range append(m.Others, "README.md") {
		names = append(names, path.Join(m.Experiment, name))
	}
	for _, figure := range m.Index.Figures {
		name := figure.Name
		if figure.Paper == 0 {
			name = path.Join(m.Experiment, name)
		}
		for _, format := range []string{".png", ".svg", ".pdf"} {
			names = append(names, name+format, name+"_bare"+format)
		}
	}
	return names
}

// retire notes the tables that no report shows any more.
func (f *Folder) retire(dir string, e experiment) {
	var found []string
	for _, name := range e.retired {
		f.TableFiles = append(f.TableFiles, name+".csv")
		if records, _ := readRecords(filepath.Join(dir, name+".csv")); len(records) > 1 { // a damaged one only stays
			found = append(found, name+".csv")
		}
	}
	what := "studies that no longer exist"
	if e.prefix != "" {
		what = "the aided set-up, which is not the paper's and no longer exists"
	}
	if found != nil {
		f.Plan.Notes = append(f.Plan.Notes, fmt.Sprintf("An earlier release wrote these results. This page leaves out "+
			"the runs of %s. They stay in %s.", what, strings.Join(found, ", ")))
	}
}

// retiredSetting names the setting of a row that no longer exists, or returns "".
func retiredSetting(header, row []string, m manifest) string {
	for c, cell := range row {
		switch column := header[c]; {
		case column == "protocol" &&
			(slices.Contains(lostProblems, cell) || cell == "convex" && m.Experiment == "robust"),
			// Which swept another ring.
			column == "variant" && (cell == "smooth" || cell == "sweep" && m.FormatVersion < 5):
			return column + "=" + cell
		}
	}
	return ""
}

func (f *Folder) withoutRetired(records [][]string, file string, m manifest) [][]string {
	kept, settings := [][]string{records[0]}, map[string]bool{}
	for _, row := range records[1:] {
		if setting := retiredSetting(records[0], row, m); setting != "" {
			settings[setting] = true
		} else {
			kept = append(kept, row)
		}
	}
	if len(settings) > 0 && slices.Contains(records[0], "status") {
		f.Plan.Notes = append(f.Plan.Notes, fmt.Sprintf("This page leaves out the runs with %s, since this release "+
			"has no such runs. They stay in %s.", strings.Join(slices.Sorted(maps.Keys(settings)), ", "), file))
	}
	return kept
}

// add gives the folder a table, with empty cells in the columns that it lacks, and the series of its runs.
func (f *Folder) add(t table, records [][]string, e experiment, m manifest) {
	for _, column := range t.later {
		if slices.Contains(records[0], column) {
			continue
		}
		for i := range records {
			records[i] = append(records[i], "")
		}
		records[0][len(records[0])-1] = column
	}
	keys := slices.IndexFunc(records[0], func(column string) bool { return !slices.Contains(keyColumns, column) })
	if len(records) == 1 || keys < 1 {
		return
	}
	described := plan.Table{Name: t.name, Keys: records[0][:keys], Columns: records[0][keys:], Holds: t.holds}
	if t.study != "" {
		described.Implied = plan.Key{"study", t.study}
	}
	f.Plan.Tables, f.Tables[t.name] = append(f.Plan.Tables, described), records
	if described.HasRuns() {
		for _, s := range seriesIn(described, records[1:]) {
			e.describe(m, &s)
			f.Plan.Series = append(f.Plan.Series, s)
		}
	}
}

// seriesIn groups the rows of runs into series.
func seriesIn(t plan.Table, rows [][]string) (all []plan.Series) {
	axes := []string{"replication", "fold", "seed"}
	if t.Name != "sizing" {
		axes = append(axes, "budget")
	}
	places := map[string]int{}
	for _, row := range rows {
		s := plan.Series{Table: t.Name}
		for pair := range slices.Chunk(t.Key(row), 2) {
			if slices.Contains(axes, pair[0]) {
				s.Over = append(s.Over, plan.Axis{Column: pair[0], Values: []string{pair[1]}})
			} else {
				s.Key = append(s.Key, pair...)
			}
		}
		place, seen := places[s.Key.String()]
		if !seen {
			places[s.Key.String()] = len(all)
			all = append(all, s)
			continue
		}
		for i, axis := range s.Over {
			if known := &all[place].Over[i].Values; !slices.Contains(*known, axis.Values[0]) {
				*known = append(*known, axis.Values[0])
			}
		}
	}
	return all
}
