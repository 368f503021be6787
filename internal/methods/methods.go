// Package methods holds every method that the experiments compare, one in each
// file. A method is written once, against [Problem], and runs in every experiment
// that offers what it needs. docs/extending.md shows how to add one.
package methods

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"image/color"
	"reflect"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/palette"
)

// all is the one list of methods, in the order of the tables and legends.
var all = []Method{
	global,
	directSearch,
	denseSearch,
	untuned,
	momentumSearch,
	optimisticSearch,
	metricSearch,
	descentAscent,
	equalCostGDA,
	adam,
	extragradient,
	multiStep,
	zerothOrder,
	evolution,
	nested,
	gumbelSoftmax,
	reinforce,
}

// Method is a way to solve a min-max problem.
type Method struct {
	// Name is the method's name in tables and flags, and Label in figures.
	Name, Label string
	Color       color.NRGBA
	Needs       Oracle
	Role        Role
	// Only, if set, names the experiments that run the method unless asked
	// otherwise. Without it the method joins all that offer what it needs.
	Only []string
	// Candidates returns the settings that tuning chooses from, as new values.
	// The first is used wherever no tuning has been recorded.
	Candidates func(Traits) []Solver
}

// Role is a method's place in the comparisons.
type Role int

// The roles.
const (
	// Rival is a baseline that the paper does not have.
	Rival Role = iota
	// PaperSearch is the paper's direct search, and PaperBaseline one of its baselines.
	PaperSearch
	PaperBaseline
	// Ours is a method that this project adds.
	Ours
	// Control is a plain method that shows how much a score is worth.
	Control
	// User is a method that the user has brought.
	User
)

// The names of the methods about which a claim is made.
const (
	DS           = "ds"
	DSDense      = "ds-dense"
	DSMetric     = "ds-metric"
	DSUntuned    = "ds-untuned"
	PaperGDA     = "gda"
	Adam         = "adam"
	ZO           = "zo-gda"
	ES           = "es"
	GlobalSearch = "global"
	EqualGDA     = "gda-equal"
)

// The names of the reference classifiers, which play no game.
const (
	Logistic = "logistic"
	CART     = "cart"
)

// InPaper reports whether the paper defines the method, which then runs for the paper's
// epochs. Any other gets the cost of the paper's direct search as its budget.
func (m Method) InPaper() bool { return m.Role == PaperSearch || m.Role == PaperBaseline }

// IsBaseline reports whether the method is neither the paper's direct search, nor ours, nor a control.
func (m Method) IsBaseline() bool { return m.Role == Rival || m.Role == PaperBaseline }

// Solver is a pointer to a method's settings, which must survive JSON.
type Solver interface {
	// Solve plays the game, and calls p.EndEpoch after each epoch. The point
	// that it passed last is its answer.
	Solve(ctx context.Context, p Problem) error
}

// Oracle is what a method may ask of a game.
type Oracle int

// The oracles.
const (
	Values    Oracle = iota // Problem.Value
	Gradients               // Problem.GradX and GradY, and values too
	Logits                  // Problem.Head, and the gradients that it then gives
)

// Traits is what a method knows of a family of games when it lists its candidates.
// An experiment describes its games by these, so a new one changes no method.
type Traits struct {
	Noise Noise
	// Network is set if x is the weights of a network, with a block for each layer.
	Network bool
	// Wide is set if x and y have about a hundred variables each, and no blocks.
	Wide bool
}

// Offering returns the names of the methods that need one of some oracles.
func Offering(oracles ...Oracle) []string {
	var names []string
	for _, m := range all {
		if slices.Contains(oracles, m.Needs) {
			names = append(names, m.Name)
		}
	}
	return names
}

// Joining returns the names of the methods that an experiment runs by default.
func Joining(experiment string, oracles ...Oracle) []string {
	return slices.DeleteFunc(Offering(oracles...), func(name string) bool {
		only := Named(name).Only
		return only != nil && !slices.Contains(only, experiment)
	})
}

// Named returns a method. A name that is not listed, as in a colleague's
// tables, gives one that can be drawn but has no Candidates.
func Named(name string) Method {
	if i := slices.IndexFunc(all, func(m Method) bool { return m.Name == name }); i >= 0 {
		return all[i]
	}
	return Method{Name: name, Label: name, Color: palette.Users[0], Role: User}
}

// IsBuiltIn reports whether a name is that of a listed method, or of a reference classifier.
func IsBuiltIn(name string) bool { return Named(name).Role != User || name == Logistic || name == CART }

// Marked returns the method, with a label that says so if it has not been tuned.
func (m Method) Marked(untuned bool) Method {
	if untuned && !strings.Contains(m.Label, "untuned") {
		m.Label += ", untuned"
	}
	return m
}

// Encode returns a method's settings as JSON.
func Encode(s Solver) string {
	text, _ := json.Marshal(s) // settings survive JSON
	return string(text)
}

// Decode is the reverse of Encode. A setting that the text lacks is zero.
func (m Method) Decode(text []byte) (Solver, error) {
	s := m.Candidates(Traits{})[0]
	for field, value := range reflect.ValueOf(s).Elem().Fields() {
		if field.IsExported() { // the rest is no setting, and stays
			value.SetZero()
		}
	}
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(s); err != nil {
		return nil, fmt.Errorf("the settings of %s cannot be read (%w); tune it again", m.Name, err)
	}
	return s, nil
}
