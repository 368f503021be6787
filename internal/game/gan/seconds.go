package gan

import (
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
)

// The work on one row, in nanoseconds, as fitted to timed runs on one AVX-512 core.
const (
	perWeight   = 0.0105
	perTanh     = 0.21
	perDraw     = 25 // a latent and a real point
	perLogit    = 0.1
	perSampling = 1.1 // for each logit, where the generator samples
	perShift    = 2.5
	// The overhead of an evaluation counts as half a tile of rows.
	overheadRows = nn.Lanes / 2
	// A discrete game's batches fall on about so many distinct cells.
	usualCells = 900
	// Adam's step takes so long for each parameter.
	perAdamStep = 3
)

// Seconds guesses the time of a run on one core. Tuning holds it constant, so it must follow the settings.
func (r Recipe) Seconds() float64 {
	const nanosecond = 1e-9
	search, polls := r.Settings.(*methods.DirectSearch)
	epoch := r.EpochCost * r.Game.rows() * r.Game.networkTime()
	switch {
	case polls && r.Game.Aids == NoAids():
		epoch = r.Game.searchEpochTime(search.Max, r.EpochCost)
	case methods.Named(r.Method).Needs != methods.Values:
		epoch = r.EpochCost / methods.GradientCost * r.Game.gradientTime()
	}
	return epoch * float64(r.Game.Epochs) * nanosecond
}

func (s Setup) rows() float64 { return s.meanBatch() + overheadRows }

// networkTime is that of a row through two hidden layers.
func (s Setup) networkTime() float64 {
	width := float64(s.Width)
	return float64(width * (float64(perWeight*width) + 2*perTanh))
}

// logitTime is that of a row's logits, if each takes some further time beyond its projection.
func (s Setup) logitTime(further float64) float64 {
	if s.Head == Continuous {
		return 0
	}
	return float64(float64(len(s.points())) * (float64(perWeight*float64(s.Width)) + further))
}

func (s Setup) gradientTime() float64 {
	const passes = 6 // forward and back, through both networks or on both batches
	row := float64(passes*s.networkTime()) + s.logitTime(perSampling) + perDraw
	return float64(s.rows()*row) + float64(perAdamStep*float64(s.Parameters()))
}

func (s Setup) searchEpochTime(discriminator methods.Search, evaluations float64) float64 {
	network := s.networkTime()
	// These include the pass after a success, and are in the order of the discriminator's kinds of direction.
	trialTimes := [discriminatorKinds]float64{1.5 * network, 1.3 * network, 3, 4, 0.45 * float64(s.Width)}
	var trialTime, weights float64
	for kind, weight := range discriminator.Weight[:min(len(discriminator.Weight), discriminatorKinds)] {
		trialTime += float64(weight * trialTimes[kind])
		weights += weight
	}
	trials := float64(2 * discriminator.Pairs * discriminator.Polls)
	judgedRows, generatorTrial := 2*s.rows(), 1.2*network
	if s.Head != Continuous {
		judgedRows, generatorTrial = min(judgedRows, usualCells), perShift
	}
	centre := float64(3*network) + s.logitTime(perLogit) + perDraw
	generating := float64(s.rows() * (centre + float64(max(evaluations-trials, 0)*generatorTrial)))
	if weights == 0 {
		return generating + float64(trials*judgedRows*network)
	}
	return generating + trials*judgedRows*trialTime/weights
}
