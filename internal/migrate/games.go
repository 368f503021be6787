package migrate

import (
	"cmp"
	"encoding/json"
	"maps"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/results"
)

// This file finds each series's game and hyperparameters in the settings of a folder.

// setHyperparameters gives a series a copy of some, if there are any.
func setHyperparameters(s *plan.Series, settings any) {
	if own := convert[object](settings); own != nil {
		hyperparameters(s.Key.Get("method"), own) // one that no longer exists stays, and so matches no run of today's
		s.Hyperparameters = encode(own)
	}
}

// configuration returns a protocol of the classifier in today's form, with its middle λ.
func configuration(m manifest, name string) (c object, middle float64) {
	for _, p := range convert[[]object](m.Settings["Protocols"]) {
		if lambdas := convert[[]float64](p["Lambdas"]); p.text("Name") == name && lambdas != nil {
			delete(p, "Lambdas")
			return p, lambdas[len(lambdas)/2]
		}
	}
	return object{"Name": name}, 0
}

func describeClassifier(m manifest, s *plan.Series) {
	const searchEpochCost = 340
	settings, method := m.Settings, s.Key.Get("method")
	c, middle := configuration(m, s.Key.Get("protocol"))
	lambda, record := s.Key.Number("lambda"), object{}
	if !s.Key.Has("lambda") {
		lambda = middle
	}
	game := object{
		"Checksum": m.data().Checksum, "Folds": settings["Folds"], "Hidden": settings["Hidden"],
		"Validate": settings["Validate"], "Configuration": c, "Lambda": lambda, "Scale": s.Key.Number("scale"),
		"Record": record,
	}
	switch method {
	case "ds", "ds-dense":
		game["Epochs"] = settings["SearchEpochs"]
	case "gda":
		game["Epochs"] = settings["GDAEpochs"]
	case "cart":
		game["Depth"], game["Rows"] = settings["TreeDepth"], settings["TreeRows"]
	case "logistic":
	default:
		game["Budget"] = searchEpochCost * settings.number("SearchEpochs")
	}
	chosen := settings.child("Chosen").child(c.text("Name") + " " + method + " " +
		results.Number(lambda)).child("Settings")
	setHyperparameters(s, chosen)
	s.Tuned = true
	if rate := s.Key.Number("lr"); rate != 0 {
		rates, tuned := convert[[]float64](settings["Rates"]), chosen.child("Min").number("Rate")
		s.Tuned = tuned != 0 && rates != nil && rate == rates[stats.Nearest(rates, tuned)]
		setHyperparameters(s, object{"Min": object{"Rate": rate}, "Max": object{"Rate": rate}})
	}
	switch {
	case m.Experiment == "robust" && lambda != 0:
		record["CurveEvery"] = 1
	case s.Table == "runs" && lambda == middle:
		record["CurveEvery"] = 3
	}
	if m.Experiment == "robust" && s.Table == "runs" && s.Tuned && (lambda == 0 || lambda == middle) {
		record["Predictions"] = "all rows"
	}
	s.Game = encode(game)
}

func describeGAN(m manifest, s *plan.Series) {
	method, share := s.Key.Get("method"), m.Settings.number("Share")
	problem := s.Key.Get("target")
	switch variant := s.Key.Get("variant"); {
	case variant == "narrow" || m.Settings.text("File") != "":
		problem = "narrow"
	case variant == "sweep":
		problem, share = "argmax", share*m.Settings.number("PrintedSweepShare")
	case method == "gumbel" || method == "reinforce":
		problem = "sampled"
	case problem == "":
		problem = "argmax"
	}
	recipe := m.Settings.child("Tuned").child("printed_" + problem + " " + method)
	game := object{"Target": cmp.Or(s.Key.Get("target"), "ring")}
	maps.Copy(game, recipe.child("Game"))
	game.without(lostFromGAN)
	game["Epochs"] = max(1, math.Round(game.number("Epochs")*share))
	game["Samples"], game["Snapshots"] = m.Settings["Samples"], method == "ds" && s.Key.Get("variant") != "sweep"
	if s.Key.Has("l2") {
		game["L2"] = s.Key.Number("l2")
	}
	s.Game = encode(game)
	setHyperparameters(s, recipe["Settings"])
}

func describeTheory(m manifest, s *plan.Series) {
	game := maps.Clone(m.Settings)
	delete(game, "Seeds")
	s.Game = encode(game)
}

func describeBenchmark(m manifest, s *plan.Series) {
	name := s.Key.Get("method")
	budget := slices.Max(append(convert[[]float64](m.Settings["Budgets"]), 0))
	game := object{"Budget": budget}
	switch s.Table {
	case "noisy":
		game, name = object{"Noise": s.Key.Number("noise")}, name+" under noise"
	case "sizing":
		game, name = object{}, ""
	case "saddles":
		name = "" // their tuning was not recorded
	}
	s.Game = encode(game)
	if name != "ds-untuned under noise" { // which was another method
		setHyperparameters(s, m.Settings.child("Chosen")[name])
	}
}

func describePoisoning(m manifest, s *plan.Series) {
	name, rate := s.Key.Get("method"), s.Key.Number("share")
	rates := append(convert[[]float64](m.Settings["Shares"]), rate)
	const mainRate = 0.1
	game := object{
		"Rows": "synthetic", "Rate": rate, "Budget": m.Settings["Budget"],
		"Curve": s.Table == "runs" && rate == rates[stats.Nearest(rates, mainRate)],
	}
	switch {
	case s.Table == "digits":
		game["Rows"], name = "digits", name+" on the digits"
	case m.Settings.text("File") != "":
		game["Rows"], game["Checksum"] = "table", m.data().Checksum
	}
	s.Game = encode(game)
	setHyperparameters(s, json.RawMessage(cmp.Or(m.Settings.child("Chosen").text(name), "null")))
}
