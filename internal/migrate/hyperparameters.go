package migrate

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/dsminmax/dsminmax/internal/results"
)

// The settings that the GAN and direct search have lost, each with the value at which it did nothing.
// An empty value stands for a setting that was then not written.
var (
	lostFromGAN = map[string]string{
		"Gain": "[1,1,1]", "Saturating": "true", "DividedBias": "", "HeldNorm": "", "EvenLatent": "", "Growth": "",
		"FixedOutput": "", "Ordinal": "", "Learned": "", "Smoothing": "", "Unordered": "", "Table": "",
	}
	lostFromSearch = map[string]string{"Decay": "", "FirstSuccess": "", "BiasWeight": "", "BiasScale": ""}
)

// hyperparameters brings a method's up to date. It returns the names of those that no longer exist.
func hyperparameters(method string, settings object) (lost []string) {
	if share, present := settings["Share"]; present && (method == "ds-metric" || method == "es") {
		settings["Fraction"] = share
		delete(settings, "Share")
	}
	if settings == nil || !slices.Contains([]string{"ds", "ds-dense", "ds-metric"}, method) {
		return nil
	}
	if settings["RestartMax"] != true {
		settings["KeepMaxStep"] = true
	}
	delete(settings, "RestartMax")
	return slices.Concat(settings.child("Min").without(lostFromSearch), settings.child("Max").without(lostFromSearch))
}

// Recipe takes a file for -recipe that has no version, and returns it in version 1.
func Recipe(text []byte) ([]byte, error) {
	var recipe object
	if err := json.Unmarshal(text, &recipe); err != nil {
		return nil, err
	}
	game := recipe.child("Game")
	if game == nil {
		return nil, errors.New("it has no Game")
	}
	recipe["Version"] = 1
	switch {
	case game.text("Head") == "continuous":
		recipe["Problem"] = game["Target"]
	case game.number("Deviation") != 0:
		recipe["Problem"] = "narrow"
	default:
		recipe["Problem"] = "wide"
	}
	lost := slices.Concat(game.without(lostFromGAN), hyperparameters(recipe.text("Method"), recipe.child("Settings")))
	return encode(recipe), vanished(lost)
}

// lostProblems are the classifier's configurations that no longer exist.
var lostProblems = []string{"raw", "printed", "mean", "mean-lambda", "mean-lambda-start"}

// TuningTable takes the records of a table for -tuning that has no version, and returns them in version 1.
// It leaves out the rows of configurations that no longer exist, since no run can ask for them.
func TuningTable(old [][]string) ([][]string, error) {
	for _, needed := range []string{"method", "chosen", "settings"} {
		if !slices.Contains(old[0], needed) {
			return nil, fmt.Errorf("the column %q is missing", needed)
		}
	}
	records := [][]string{
		{"version", "problem", "method", "lambda", "chosen", "loss", "objective", "trials", "settings"},
	}
	for _, record := range old[1:] {
		cells := map[string]string{}
		for i, column := range old[0] {
			cells[column] = record[i]
		}
		// The classifier's table had other names for three columns.
		problem, loss := cells["problem"]+cells["protocol"], cells["loss"]+cells["error"]
		chosen, objective := cells["chosen"], cells["objective"]
		switch problem {
		case "convex": // whose runs took the candidate with the least objective
			chosen, loss, objective = cells["chosen_for_objective"], objective, loss
		case "synthetic", "digits", "table": // in which a higher loss was better
			loss = results.Short(-results.Parse(loss))
		}
		var settings object
		if err := json.Unmarshal([]byte(cells["settings"]), &settings); err != nil {
			return nil, fmt.Errorf("the settings of %s: %w", cells["method"], err)
		}
		if err := vanished(hyperparameters(cells["method"], settings)); err != nil {
			return nil, err
		}
		if !slices.Contains(lostProblems, problem) {
			records = append(records, []string{
				"1", problem, cells["method"], cells["lambda"], chosen, loss, objective, cells["runs"] + cells["folds"],
				string(encode(settings)),
			})
		}
	}
	return records, nil
}
