package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"slices"
	"sync"
	"time"
)

// journalFormat is the version of a journal: a line of JSON with the settings,
// then one for each evaluation.
const journalFormat = 1

type header struct {
	Journal  string          `json:"journal"`
	Version  int             `json:"version"`
	Settings json.RawMessage `json:"settings"`
}

// entry is a finished evaluation. A failed point has the value null.
type entry struct {
	request
	Value *float64 `json:"value"`
}

// journal records evaluations. A resumed run repeats the same search, and finds
// its answers here for as long as they last. A nil journal records nothing.
type journal struct {
	mu     sync.Mutex
	file   *os.File
	values map[string][]float64 // by request, in the order of recording
	synced time.Time
}

func openJournal(path string, s settings, p *progress) (*journal, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return nil, fmt.Errorf("%w; give -journal a file that can be written", err)
	}
	j := &journal{file: file, values: map[string][]float64{}}
	count, err := j.load(s)
	if err != nil {
		return nil, errors.Join(fmt.Errorf("journal %s: %w", path, err), file.Close())
	}
	if count > 0 {
		p.say(fmt.Sprintf("resuming from %d evaluations in %s", count, path))
	}
	return j, nil
}

func (j *journal) load(s settings) (count int, err error) {
	if info, err := j.file.Stat(); err != nil || !info.Mode().IsRegular() {
		return 0, errors.New("this is not an ordinary file; name another")
	}
	if !lock(j.file) {
		return 0, errors.New("another minmax is using it; wait for that, or name another file")
	}
	text, err := io.ReadAll(j.file)
	if err != nil {
		return 0, err
	}
	ours, _ := json.Marshal(s) // neither can fail
	first, _ := json.Marshal(header{"minmax", journalFormat, ours})
	if bytes.HasPrefix(first, text) { // new, or torn within its first line
		_, err := j.file.Write(append(first[len(text):], '\n'))
		return 0, err
	}
	lines := slices.Collect(bytes.Lines(text))
	if err := checkHeader(lines[0], ours); err != nil {
		return 0, err
	}
	for i, line := range lines[1:] {
		var e entry
		if json.Unmarshal(line, &e) != nil || e.X == nil || e.Y == nil {
			if i+2 < len(lines) {
				return 0, fmt.Errorf("line %d is damaged; delete that line, and its evaluation will be repeated", i+2)
			}
			return count, j.file.Truncate(int64(len(text) - len(line)))
		}
		value := math.NaN()
		if e.Value != nil {
			value = *e.Value
		}
		j.values[e.line()], count = append(j.values[e.line()], value), count+1
	}
	if !bytes.HasSuffix(text, []byte("\n")) {
		_, err = j.file.WriteString("\n")
	}
	return count, err
}

func checkHeader(line, ours []byte) error {
	var h header
	var then, now map[string]json.RawMessage
	switch {
	case json.Unmarshal(line, &h) != nil || h.Journal != "minmax":
		return errors.New("this is not a journal, so it is left as it is; name another file")
	case h.Version != journalFormat:
		return fmt.Errorf("it has format %d, and this minmax reads format %d; update minmax", h.Version, journalFormat)
	}
	if err := errors.Join(json.Unmarshal(h.Settings, &then), json.Unmarshal(ours, &now)); err != nil {
		return fmt.Errorf("line 1 is damaged: %w", err)
	}
	for _, name := range slices.Sorted(maps.Keys(now)) {
		if !bytes.Equal(then[name], now[name]) {
			return fmt.Errorf("it comes from other settings: %s was %s, and is now %s; restore that, or name another file", name, then[name], now[name])
		}
	}
	return nil
}

// replay uses up a recorded value of a request, if there is one.
func (j *journal) replay(request string) (float64, bool) {
	if j == nil {
		return 0, false
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	values := j.values[request]
	if len(values) == 0 {
		return 0, false
	}
	j.values[request] = values[1:]
	return values[0], true
}

func (j *journal) record(r request, value float64) error {
	if j == nil {
		return nil
	}
	line, _ := json.Marshal(entry{r, known(value)}) // every number in it is finite
	j.mu.Lock()
	defer j.mu.Unlock()
	_, err := j.file.Write(append(line, '\n'))
	if err == nil && time.Since(j.synced) > time.Second { // against a power cut; a kill loses no write
		err, j.synced = j.file.Sync(), time.Now()
	}
	if err != nil {
		return fmt.Errorf("%w; make room, and the same command resumes", err)
	}
	return nil
}

func (j *journal) close() error {
	if j == nil {
		return nil
	}
	return errors.Join(j.file.Sync(), j.file.Close())
}
