package journal

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/dsminmax/dsminmax/cmd/minmax/internal/space"
)

// Settings is what the answer depends on. A journal records it.
type Settings struct {
	Command []string `json:"command"`
	XBounds string   `json:"x-bounds"`
	YBounds string   `json:"y-bounds"`
	X0      string   `json:"x0"`
	Y0      string   `json:"y0"`
	Method  string   `json:"method"`
	Budget  int      `json:"budget"`
	Seed    uint64   `json:"seed"`
	Noisy   bool     `json:"noisy"`
	Forcing float64  `json:"forcing"`
	Once    bool     `json:"once"`

	Constraints int    `json:"constraints,omitzero"`
	Value       string `json:"value,omitzero"`
	// Cases and Templates are checksums of the files.
	Cases     string   `json:"y-cases,omitzero"`
	Templates string   `json:"template,omitzero"`
	Target    *float64 `json:"target,omitzero"`
	Stall     int      `json:"stall,omitzero"`
	Batch     int      `json:"batch,omitzero"`
	Tolerance float64  `json:"tolerance,omitzero"`
	Search
	// Limit is -time.
	Limit time.Duration `json:"time,omitzero"`
	// Sources is the hash of the code. Other code may take another path, and so cannot replay a stage.
	Sources string `json:"sources,omitzero"`
}

// Search is the flags that steer direct search.
type Search struct {
	Variant    string  `json:"variant,omitzero"`
	Step       float64 `json:"step,omitzero"`
	Gamma      float64 `json:"gamma,omitzero"`
	Directions string  `json:"directions,omitzero"`
	Pairs      int     `json:"pairs,omitzero"`
	Samples    int     `json:"samples,omitzero"`
}

// The methods.
const (
	Global = "global"
	Paper  = "ds"
)

// differences names the settings that are not as in others, each with both values.
func (s Settings) differences(now Settings) (found []string) {
	fields := func(s Settings) (m map[string]json.RawMessage) {
		text, _ := json.Marshal(s) // neither can fail
		_ = json.Unmarshal(text, &m)
		return m
	}
	was, is := fields(s), fields(now)
	all := maps.Clone(was)
	maps.Copy(all, is)
	for _, name := range slices.Sorted(maps.Keys(all)) {
		if !bytes.Equal(was[name], is[name]) {
			found = append(found, fmt.Sprintf("%s was %s, and is now %s",
				name, cmp.Or(string(was[name]), "unset"), cmp.Or(string(is[name]), "unset")))
		}
	}
	return found
}

// ranges returns the variables of some settings. Damaged ones give none, and so fit no others.
func (s Settings) ranges() (x, y space.Variables) {
	x, _ = space.Parse("x", s.XBounds, "")
	y, _ = space.Parse("y", s.YBounds, "")
	return x, y
}

// serves returns an error unless a journal with these settings holds values of the present
// function, within its ranges. The settings that only steer the search may differ.
func (s Settings) serves(now Settings) error {
	wasX, wasY := s.ranges()
	x, y := now.ranges()
	if x.Contains(wasX) {
		s.XBounds = now.XBounds
	}
	if y.Contains(wasY) {
		s.YBounds = now.YBounds
	}
	if found := s.function().differences(now.function()); found != nil {
		return fmt.Errorf("it comes from other settings: %s; restore that, or name another file", found[0])
	}
	return nil
}

// function returns the settings without those that only steer the search.
func (s Settings) function() Settings {
	return Settings{
		Command: s.Command, XBounds: s.XBounds, YBounds: s.YBounds, Method: s.Method, Noisy: s.Noisy,
		Forcing: s.Forcing,
		Once:    s.Once, Constraints: s.Constraints, Value: s.Value, Cases: s.Cases, Templates: s.Templates,
	}
}

// repeats reports whether a search with some settings would take the path of the last stage again.
func (j *Journal) repeats(now Settings) bool {
	paced := now.Limit > 0 && len(j.entries) > j.earlier
	return j.settings.differences(now) == nil && !paced
}

// nextStage returns a stage that goes on from the journal's answer, or else from where direct search has stopped.
func (j *Journal) nextStage(o Settings) stage {
	next := stage{Budget: o.Budget, Settings: &o}
	if j.answer != nil && o.Method == Global {
		_, wasY := j.settings.ranges()
		_, y := o.ranges()
		next.X = j.answer.X
		next.Y = j.answer.Y
		next.Checked = j.answer.Checked && wasY.Contains(y)
	} else if o.Method == Paper {
		last := j.LastIterate()
		next.X, next.Y = last.X, last.Y
	}
	return next
}

// resume prepares a run. The last stage is repeated, from its record, if the settings are
// the same. Otherwise the search could take another path, so a new stage
// begins. If the budget is spent, that stage is not written.
func (j *Journal) resume(now Settings) error {
	if j.repeats(now) {
		return nil
	}
	steering := now
	steering.Budget = j.settings.Budget
	steering.Forcing = j.settings.Forcing
	steering.Sources = j.settings.Sources
	if changes := j.settings.differences(steering); changes != nil {
		j.file.say("the journal's evaluations are reused, though " + strings.Join(changes, "; "))
	}
	next := j.nextStage(now)
	if len(j.entries) >= now.Budget {
		j.enter(next)
		return nil
	}
	return j.beginStage(next)
}

// Earlier returns the entries of the stages before the last.
func (j *Journal) Earlier() []Entry { return j.entries[:j.earlier] }

// Start returns the point from which the last stage goes on, or nil if it is the first. The global method
// finds its earlier answer in the History, so for that any point will do that has not failed.
func (j *Journal) Start() (x, y []float64) {
	i := slices.IndexFunc(j.Earlier(), func(e Entry) bool { return !math.IsNaN(e.Number()) })
	if i >= 0 && j.settings.Method == Global {
		return j.entries[i].X, j.entries[i].Y
	}
	return j.stage.X, j.stage.Y
}

// Sample returns up to so many entries by which to tell whether the model is still the same. The first are the
// answer's worst in each output, and the others are spread over the journal.
func (j *Journal) Sample(most int) (sample []Entry) {
	sound := slices.DeleteFunc(slices.Clone(j.entries), Entry.Failed)
	var own []Entry
	if j.answer != nil {
		own = slices.DeleteFunc(j.entriesOf(j.answer.X), Entry.Failed)
	}
	for output := 0; output < min(1+j.settings.Constraints, most/2) && len(own) > 0; output++ {
		sample = append(sample, slices.MaxFunc(own, func(a, b Entry) int {
			return cmp.Compare(a.Numbers(j.settings.Constraints)[output], b.Numbers(j.settings.Constraints)[output])
		}))
	}
	// The first entries lie far apart, and the later ones crowd around the answer. So the gaps grow.
	others := min(most-len(sample), len(sound))
	for k := range others {
		sample = append(sample, sound[k+(len(sound)-others)*k*k*k/(others*others*others)])
	}
	return sample
}
