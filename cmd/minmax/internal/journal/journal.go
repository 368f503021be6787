// Package journal keeps the evaluations of a user's program, in memory and in a file, so that none is paid for twice.
package journal

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"sync"

	"github.com/dsminmax/dsminmax/internal/migrate"
)

// Format is the version of a journal: a line of JSON with the settings, and then one for each evaluation,
// each stage and each answer. Package migrate reads the settings of the earlier ones.
const Format = 6

type header struct {
	Journal  string          `json:"journal"`
	Version  int             `json:"version"`
	Settings json.RawMessage `json:"settings"`
}

// stage is one search. A journal's first has the settings of its header. A later one
// begins when they change, and knows all that came before.
type stage struct {
	Budget int `json:"budget"` // of all stages together
	// X and Y are the last answer, or nil. Checked says that X had been checked against this stage's range of y.
	X        []float64 `json:"x0"`
	Y        []float64 `json:"y0"`
	Checked  bool      `json:"checked,omitzero"`
	Settings *Settings `json:"settings,omitzero"`
}

// Answer is what a stage has returned.
type Answer struct {
	X       []float64 `json:"x"`
	Y       []float64 `json:"y"`
	Checked bool      `json:"checked"`
}

// line is any line after the first. One of its parts is set.
type line struct {
	*Entry
	Stage  *stage  `json:"stage,omitzero"`
	Answer *Answer `json:"answer,omitzero"`
}

// Journal is the one store of a run's evaluations, and of those that earlier runs have paid for.
type Journal struct {
	mu   sync.Mutex
	file *lockedFile // nil if nothing is written

	version   int
	versionAt int      // the place of that digit in the file
	settings  Settings // of the last stage
	stage     stage
	answer    *Answer // the latest, if any stage has given one
	entries   []Entry
	earlier   int               // the entries before the last stage
	known     map[string]*known // by the line of a request
}

// Open locks a journal, and begins it or prepares to go on from it. It refuses one whose values do not
// serve the settings. With an empty path, the journal is in memory alone.
func Open(path string, s Settings, say func(string)) (*Journal, error) {
	j := &Journal{version: Format, settings: s, known: map[string]*known{}}
	if path == "" {
		return j, nil
	}
	var err error
	j.file, err = openLocked(path, say)
	if err != nil {
		return nil, fmt.Errorf("journal %s: %w", path, err)
	}
	if err := j.load(s); err != nil {
		return nil, errors.Join(fmt.Errorf("journal %s: %w", path, err), j.file.file.Close())
	}
	if len(j.entries) > 0 {
		say(fmt.Sprintf("resuming from %d evaluations in %s", len(j.entries), path))
	}
	if err := j.resume(s); err != nil {
		return nil, errors.Join(err, j.file.file.Close())
	}
	for i, e := range j.entries {
		j.index(e, i < j.earlier)
	}
	return j, nil
}

func (j *Journal) load(s Settings) error {
	text := j.file.text
	ours, _ := json.Marshal(s) // neither can fail
	first, _ := json.Marshal(header{"minmax", Format, ours})
	if bytes.HasPrefix(first, text) { // new, or torn within its first line
		return j.file.add(append(first[len(text):], '\n'))
	}
	lines := slices.Collect(bytes.Lines(text))
	if err := j.readHeader(lines[0]); err != nil {
		return err
	}
	torn := 0
	for i, line := range lines[1:] {
		if j.readLine(line) {
			continue
		}
		if i+2 < len(lines) {
			return fmt.Errorf("line %d is damaged; delete that line, and its evaluation will be repeated", i+2)
		}
		torn = len(line)
	}
	if err := j.settings.serves(s); err != nil {
		return err
	}
	switch {
	case torn > 0:
		return j.file.truncate(len(text) - torn)
	case !bytes.HasSuffix(text, []byte("\n")):
		return j.file.add([]byte("\n"))
	}
	return nil
}

var versionField = regexp.MustCompile(`"version":\s*\d`)

func (j *Journal) readHeader(text []byte) error {
	var h header
	switch {
	case json.Unmarshal(text, &h) != nil || h.Journal != "minmax" || !versionField.Match(text):
		return errors.New("this is not a journal, so it is left as it is; name another file")
	case h.Version < 1 || h.Version > Format:
		return fmt.Errorf("it has format %d, and this minmax reads formats up to %d; update minmax",
			h.Version, Format)
	}
	var err error
	if h.Version < Format {
		h.Settings, err = migrate.JournalSettings(h.Settings)
	}
	j.settings = Settings{}
	if err := cmp.Or(err, json.Unmarshal(h.Settings, &j.settings)); err != nil {
		return fmt.Errorf("line 1 is damaged: %w", err)
	}
	j.version = h.Version
	j.versionAt = versionField.FindIndex(text)[1] - 1
	return nil
}

// readLine reports whether a line is a stage, an answer or an entry.
func (j *Journal) readLine(text []byte) bool {
	l := line{Entry: &Entry{}}
	switch {
	case json.Unmarshal(text, &l) != nil:
		return false
	case l.Stage != nil:
		j.enter(*l.Stage)
	case l.Answer != nil:
		j.answer = l.Answer
	case l.X == nil || l.Y == nil || l.Value != nil && len(l.Constraints) != j.settings.Constraints:
		return false
	default:
		j.entries = append(j.entries, *l.Entry)
	}
	return true
}

func (j *Journal) enter(s stage) {
	j.stage = s
	j.earlier = len(j.entries)
	if s.Settings != nil {
		j.settings = *s.Settings
	}
	j.settings.Budget = s.Budget
	if j.answer != nil {
		j.answer.Checked = s.Checked
	}
}

// beginStage makes all entries earlier ones. It also moves a journal of an earlier format on to the present one.
func (j *Journal) beginStage(s stage) error {
	j.enter(s)
	if j.version < Format {
		if err := j.file.overwrite(j.versionAt, []byte(strconv.Itoa(Format))); err != nil {
			return err
		}
	}
	return j.write(line{Stage: &s})
}

// Conclude records an answer, unless it is the one that the journal has.
func (j *Journal) Conclude(a Answer) error {
	if j.answer != nil && slices.Equal(j.answer.X, a.X) && j.answer.Checked == a.Checked {
		return nil
	}
	return j.write(line{Answer: &a})
}

func (j *Journal) write(l line) error {
	if j.file == nil {
		return nil
	}
	text, _ := json.Marshal(l) // every number in it is finite
	return j.file.add(append(text, '\n'))
}

// Close leaves the whole journal on the disk.
func (j *Journal) Close() error {
	if j.file == nil {
		return nil
	}
	return j.file.close()
}
