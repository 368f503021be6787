package gan

import (
	"embed"
	"encoding/json"
)

//go:embed recipes
var recipes embed.FS

// Tuned returns the recipe of a method for ring, spiral, grid or discrete, as
// the command in ./tune left it. An unknown name is a programming error, and panics.
func Tuned(problem, method string) Recipe {
	var r Recipe
	text, err := recipes.ReadFile("recipes/" + problem + "_" + method + ".json")
	if err == nil {
		err = json.Unmarshal(text, &r)
	}
	if err != nil {
		panic(err)
	}
	return r
}
