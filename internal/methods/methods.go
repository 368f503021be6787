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
	guidedSearch,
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
	unpolledGuidance,
}

// Method is a way to solve a min-max problem.
type Method struct {
	// Name is the method's name in tables and flags, and Label in figures.
	Name, Label string
	Color       color.NRGBA
	Needs       Oracle
	// Boxed says that it needs both bounds on every variable.
	Boxed bool
	Role  Role
	// Only, if set, names the experiments that run the method unless asked
	// otherwise. Without it the method joins all that offer what it needs.
	Only []string
	// Candidates returns the hyperparameters that tuning chooses from, as new values.
	Candidates func(Traits) []Solver
	// Cautious, if set, has further ones, for a user's table on which all of those diverge.
	Cautious []Solver
}

// Role is a method's place in the comparisons.
type Role int

// The roles.
const (
	// Baseline is one that the paper does not have.
	Baseline Role = iota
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
	DS            = "ds"
	DSDense       = "ds-dense"
	DSMetric      = "ds-metric"
	DSGuided      = "ds-guided"
	NoPoll        = "no-poll"
	DSUntuned     = "ds-untuned"
	PaperGDA      = "gda"
	Adam          = "adam"
	ZO            = "zo-gda"
	ES            = "es"
	GlobalSearch  = "global"
	EqualGDA      = "gda-equal"
	GumbelSoftmax = "gumbel"
	REINFORCE     = "reinforce"
)

// The names of the references, which play no game and show what a score is worth.
const (
	Logistic      = "logistic"
	CART          = "cart"
	Independent   = "independent"
	LatentClasses = "em"
	TrainingRows  = "training-rows"
)

var references = []Method{
	{Name: Logistic, Label: "logistic regression", Color: palette.Green, Role: Control},
	{Name: CART, Label: "CART", Color: palette.Purple, Role: Control},
	{Name: Independent, Label: "independent columns", Color: palette.Grey, Role: Control},
	{Name: LatentClasses, Label: "latent classes by EM", Color: palette.Black, Role: Control},
	{Name: TrainingRows, Label: "the training rows", Color: palette.Sky, Role: Control},
}

// InPaper reports whether the paper defines the method, which then runs for the paper's
// epochs. Any other gets the cost of the paper's direct search as its budget.
func (m Method) InPaper() bool { return m.Role == PaperSearch || m.Role == PaperBaseline }

// Solver is a pointer to a method's hyperparameters, which must survive JSON.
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
	Guidance                // Problem.Guide, and values too
)

// Traits is what a method knows of a game when it lists its candidates.
// A game describes itself by these, so a new one changes no method.
type Traits struct {
	Noise Noise
	// Network is set if x is the weights of a network, with a block for each layer.
	Network bool
	// Wide is set if x and y have about a hundred variables each, and no blocks.
	Wide bool
	// Unit is set if the game is a user's, and has been scaled so that its variables and its values vary by about 1.
	Unit bool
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
	for _, m := range slices.Concat(all, references) {
		if m.Name == name {
			return m
		}
	}
	return Method{Name: name, Label: name, Color: palette.Users[0], Role: User}
}

// Encode returns a method's hyperparameters as JSON.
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
		return nil, fmt.Errorf("the hyperparameters of %s cannot be read (%w); tune it again", m.Name, err)
	}
	return s, nil
}
