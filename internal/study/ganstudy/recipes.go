package ganstudy

import (
	"encoding/json"
	"fmt"
	"os"
	"sync"

	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// The problems that have recipes. The first three are continuous. Direct search takes the argmax
// of the logits, and its baselines sample from them. Narrow is the ring with narrow modes, for both.
const (
	Argmax  = "argmax"
	Sampled = "sampled"
	Narrow  = "narrow"
)

// Targets are the continuous problems.
var Targets = []string{"ring", "spiral", "grid"}

var committed = sync.OnceValue(func() tuning.Table { return tuning.Committed("gan") })

// Key names a method's recipe in the tuning table.
func Key(setup, problem, method string) tuning.Key {
	return tuning.Key{Problem: setup + " " + problem, Method: method}
}

// IsTuned reports whether a method has a recipe of its own.
func IsTuned(setup, problem, method string) bool {
	return committed().Of(Key(setup, problem, method)) != nil
}

func stored(setup, problem, method string) (r gan.Recipe) {
	row, tuned := committed().Chosen(Key(setup, problem, method), tuning.BestLoss)
	if !tuned && problem == Sampled { // the printed direct search never samples
		return stored(setup, Argmax, method)
	}
	if err := json.Unmarshal([]byte(row.Settings), &r); err != nil {
		panic(err) // the table is compiled in
	}
	r.Trials = committed().Trials(row.Key)
	return r
}

// papersMethods has the paper's method for each oracle.
var papersMethods = [...]string{
	methods.Values: methods.DS, methods.Gradients: methods.PaperGDA, methods.Logits: "gumbel",
}

// Tuned returns a method's recipe, as cmd/tune left it. A method that has none plays the game
// of the paper's method with the same oracle, with its first candidate, at the cost of direct search.
func Tuned(setup, problem string, m methods.Method) gan.Recipe {
	if IsTuned(setup, problem, m.Name) {
		return stored(setup, problem, m.Name)
	}
	model := papersMethods[m.Needs]
	search := stored(setup, problem, methods.DS)
	r := gan.Recipe{Game: stored(setup, problem, model).Game, Method: m.Name, Settings: m.Candidates(gan.Traits)[0]}
	if decaying, ok := r.Settings.(methods.Decaying); ok && setup == gan.Printed {
		decaying.StopDecay()
	}
	r.EpochCost = search.EpochCost
	if methods.Named(m.Name).Candidates != nil { // a program is not started just to plan its runs
		r.EpochCost = r.MeasureEpoch()
	}
	r.Game.Epochs = max(1, int(search.Cost()/r.EpochCost))
	return r
}

// ReadRecipe reads a recipe from a file of the user's.
func ReadRecipe(path string) (r gan.Recipe, _ error) {
	text, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(text, &r)
	}
	if err == nil {
		err = r.Check()
	}
	if err != nil {
		return r, fmt.Errorf("%w; name a recipe that cmd/tune gan has written", err)
	}
	return r, nil
}
