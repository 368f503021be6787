package ganstudy

import (
	"bytes"
	"context"
	"embed"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path"
	"regexp"
	"strings"

	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// The discrete problems that have recipes. On the wide ring, direct search takes the Argmax of the logits,
// with or without Smooth directions, and its baselines have Sampled ones. Narrow is the narrow ring, for all.
const (
	Argmax  = "argmax"
	Smooth  = "smooth"
	Sampled = "sampled"
	Narrow  = "narrow"
)

// Targets are the continuous problems.
var Targets = []string{"ring", "spiral", "grid"}

// recipes has a file for each set-up, problem and method, as cmd/tune wrote it.
//
//go:embed recipes/*.json
var recipes embed.FS

// RecipeName names a recipe.
type RecipeName struct{ Setup, Problem, Method string }

func (n RecipeName) file() string {
	return "recipes/" + n.Setup + "-" + n.Problem + "-" + n.Method + ".json"
}

// RecipeNames lists the recipes that are compiled in.
func RecipeNames() (names []RecipeName) {
	const parts = 3
	files, _ := fs.Glob(recipes, "recipes/*.json") // the pattern is sound
	for _, file := range files {
		if words := strings.SplitN(strings.TrimSuffix(path.Base(file), ".json"), "-", parts); len(words) == parts {
			names = append(names, RecipeName{words[0], words[1], words[2]})
		}
	}
	return names
}

// stored returns a recipe that is compiled in, and whether there is one.
func (n RecipeName) stored() (r gan.Recipe, _ bool) {
	text, err := recipes.ReadFile(n.file())
	if err != nil {
		return r, false
	}
	if err := json.Unmarshal(text, &r); err != nil {
		panic(fmt.Errorf("%s: %w", n.file(), err)) // the file is compiled in
	}
	return r, true
}

// papersRecipe returns that of the paper's method for an oracle, on the same problem.
func (n RecipeName) papersRecipe(oracle methods.Oracle) gan.Recipe {
	n.Method = [...]string{
		methods.Values: methods.DS, methods.Gradients: methods.PaperGDA, methods.Logits: "gumbel",
	}[oracle]
	r, ok := n.stored()
	if !ok { // the printed direct search never samples
		r, _ = RecipeName{n.Setup, Argmax, n.Method}.stored()
	}
	return r
}

// Tuned returns a method's recipe, as cmd/tune left it. A method that has none plays the game
// of the paper's method with the same oracle, with its first candidate, at the cost of direct search.
func Tuned(setup, problem string, m methods.Method) gan.Recipe {
	name := RecipeName{setup, problem, m.Name}
	if r, ok := name.stored(); ok {
		return r
	}
	search := name.papersRecipe(methods.Values)
	r := gan.Recipe{Game: name.papersRecipe(m.Needs).Game, Method: m.Name, EpochCost: search.EpochCost}
	if m.Candidates != nil { // a colleague's tables may name a method that is not here
		r.Settings = m.Candidates(gan.Traits)[0]
	}
	if decaying, ok := r.Settings.(methods.Decaying); ok && setup == gan.Printed {
		decaying.StopDecay()
	}
	if m.Role != methods.User { // a program is not started just to plan its runs
		r.EpochCost = r.MeasureEpoch()
	}
	r.Game.Epochs = max(1, int(search.Cost()/r.EpochCost))
	return r
}

// Checks is the number of whole runs that score a recipe in tuning.
const Checks = 4

// Score is the criterion of tuning: the Hellinger distance, which the verdicts judge, plus the share of modes
// that are not filled. With aids, which can blur the modes into one band, it adds half of what the quality lacks.
func Score(ctx context.Context, r gan.Recipe, seed uint64) (tuning.Score, error) {
	const samples, enoughQuality = 50_000, 0.87
	result, err := gan.Train(ctx, r, gan.Watch{Samples: samples}, seed)
	if err != nil {
		return tuning.Score{}, err
	}
	last := result.Last()
	loss := last.Hellinger
	if modes := len(r.Game.Mixture().Centres); modes > 0 { // a user's table has none
		loss = loss + 1 - float64(last.Filled)/float64(modes)
	}
	if r.Game.Aids != gan.NoAids() {
		loss += float64(max(0, enoughQuality-last.Quality) / 2)
	}
	return tuning.Score{Loss: loss, Objective: last.Hellinger}, nil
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

var listOfNumbers = regexp.MustCompile(`\[[^]]*]`)

// RecipeFile returns a recipe with one setting on each line.
func RecipeFile(r gan.Recipe) ([]byte, error) {
	text, err := json.MarshalIndent(r, "", "  ")
	return append(listOfNumbers.ReplaceAllFunc(text, func(list []byte) []byte {
		return bytes.ReplaceAll(bytes.Join(bytes.Fields(list), nil), []byte(","), []byte(", "))
	}), '\n'), err
}
