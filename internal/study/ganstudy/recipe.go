package ganstudy

import (
	"bytes"
	"cmp"
	"embed"
	"encoding/json"
	"fmt"
	"os"
	"regexp"
	"slices"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/dsminmax/dsminmax/internal/game"
	"github.com/dsminmax/dsminmax/internal/game/categorical"
	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/migrate"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// The problems on categorical data: two rings, and any table. On the wide ring the baselines may give the
// discriminator one-hot vectors. Coordinates is that ring with the paper's input, which the narrow one has too.
const (
	Wide        = "wide"
	Coordinates = "coordinates"
	Narrow      = "narrow"
	Table       = "table"
)

// Targets are the continuous problems.
var Targets = []string{"ring", "spiral", "grid"}

// Oracles returns what the games of a problem offer, or nothing if there is no such problem.
func Oracles(problem string) []methods.Oracle {
	switch {
	case slices.Contains(Targets, problem):
		return []methods.Oracle{methods.Values, methods.Gradients}
	case problem == Coordinates:
		return []methods.Oracle{methods.Logits}
	case problem == Wide || problem == Narrow || problem == Table:
		return []methods.Oracle{methods.Values, methods.Logits, methods.Guidance}
	}
	return nil
}

// RecipeFormat is the version of a Recipe's file.
const RecipeFormat = 1

// Recipe is a file with all hyperparameters of one method on one problem.
type Recipe struct {
	Version         int
	Problem, Method string
	// Game is a gan.Setup, or for a table a categorical.Setup. Settings is the method's own hyperparameters.
	Game     json.RawMessage
	Settings json.RawMessage `json:",omitzero"`
	// EpochCost is what an epoch of ds costs, in values of the game. That sets the budget of a method without a recipe.
	EpochCost float64 `json:",omitzero"`
	// Trials counts the training runs that tuned the recipe.
	Trials int
	// Loss and Hellinger are its mean scores in the whole runs that checked it, on the seeds of tuning.
	Loss, Hellinger float64 `json:",omitzero"`
}

// recipes has a file for each problem and method, as cmd/tune wrote it.
//
//go:embed recipes/*.json
var recipes embed.FS

// Committed returns the project's recipe for a method, and whether there is one.
func Committed(problem, method string) (Recipe, bool) {
	text, err := recipes.ReadFile("recipes/" + problem + "-" + method + ".json")
	if err != nil {
		return Recipe{}, false
	}
	r, err := decodeRecipe(text)
	if err != nil {
		panic(fmt.Errorf("the recipe of %s on %s: %w", method, problem, err)) // the file is compiled in
	}
	return r, true
}

// ReadRecipe reads a recipe from a file of the user's.
func ReadRecipe(path string) (r Recipe, _ error) {
	text, err := os.ReadFile(path)
	if err == nil {
		text, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), text)
	}
	if err == nil {
		r, err = decodeRecipe(text)
	}
	if err != nil {
		return r, fmt.Errorf("%w; name a recipe that cmd/tune gan has written", err)
	}
	return r, nil
}

func decodeRecipe(text []byte) (r Recipe, err error) {
	err = json.Unmarshal(text, &r)
	if err == nil && r.Version == 0 {
		text, err = migrate.Recipe(text)
	}
	if err == nil {
		err = json.Unmarshal(text, &r)
	}
	switch {
	case err != nil:
		return r, err
	case r.Version > RecipeFormat:
		return r, fmt.Errorf("it has the version %d, and this dsminmax reads %d; update", r.Version, RecipeFormat)
	case Oracles(r.Problem) == nil:
		return r, fmt.Errorf("there is no problem %q", r.Problem)
	}
	_, err = r.Play(Changes{Share: 1})
	if m := methods.Named(r.Method); err == nil && m.Candidates != nil {
		_, err = m.Decode(r.Settings)
	}
	return r, err
}

// listOfNumbers matches one in indented JSON.
var listOfNumbers = regexp.MustCompile(`\[[-+.,e\d\s]*]`)

// File returns the recipe with one setting on each line.
func (r Recipe) File() ([]byte, error) {
	text, err := json.MarshalIndent(r, "", "  ")
	return append(listOfNumbers.ReplaceAllFunc(text, func(list []byte) []byte {
		return bytes.ReplaceAll(bytes.Join(bytes.Fields(list), nil), []byte(","), []byte(", "))
	}), '\n'), err
}

// Changes is what flags change in the game of every recipe. Zero changes nothing, but Share must be set.
type Changes struct {
	// Share is the fraction of its epochs that a run takes.
	Share                float64
	Epochs, Batch, Width int     `json:",omitzero"`
	Deviation            float64 `json:",omitzero"`
	// Samples is the number of fresh samples behind each score.
	Samples int

	budget int
}

func (c Changes) limit(own methods.Limit) methods.Limit {
	if c.budget > 0 {
		return methods.Limit{Budget: c.budget}.Times(c.Share)
	}
	return methods.Limit{Epochs: cmp.Or(c.Epochs, own.Epochs), Budget: own.Budget}.Times(c.Share)
}

// TuningVariables is the size of the mixtures on which the recipes for tables are tuned.
const TuningVariables = 8

// Play returns the recipe's game: a gan.Game, or for a table a categorical.Game.
func (r Recipe) Play(c Changes) (game.Tunable, error) {
	decoder := json.NewDecoder(bytes.NewReader(r.Game))
	decoder.DisallowUnknownFields()
	if r.Problem == Table {
		g := categorical.Game{Samples: c.Samples, Variables: TuningVariables}
		err := decoder.Decode(&g.Setup)
		g.Width, g.Limit = cmp.Or(c.Width, g.Width), c.limit(g.Limit)
		g.Classes = cmp.Or(c.Batch/nn.Lanes, g.Classes)
		return g, cmp.Or(err, g.Check())
	}
	g := gan.Game{Samples: c.Samples}
	err := decoder.Decode(&g.Setup)
	g.Width, g.Limit = cmp.Or(c.Width, g.Width), c.limit(g.Limit)
	g.Deviation = cmp.Or(c.Deviation, g.Deviation)
	if c.Batch != 0 {
		g.Batch, g.FinalBatch = c.Batch, 0
	}
	return g, cmp.Or(err, g.Check())
}

// With returns the recipe that has another game of the same kind, and other hyperparameters.
func (r Recipe) With(c tuning.Candidate) Recipe {
	r.Settings = json.RawMessage(methods.Encode(c.Solver))
	switch g := c.Game.(type) {
	case gan.Game:
		r.Game, _ = json.Marshal(g.Setup) // it is plain data
	case categorical.Game:
		r.Game, _ = json.Marshal(g.Setup)
	}
	return r
}

// AsLongAs returns a recipe's game with the limit of another.
func AsLongAs(g, other game.Tunable) game.Tunable {
	if own, ok := g.(categorical.Game); ok {
		own.Limit = other.(categorical.Game).Limit
		return own
	}
	own := g.(gan.Game)
	own.Limit = other.(gan.Game).Limit
	return own
}
