package classifier

import "slices"

// Step is a protocol that differs from another in one setting.
type Step struct {
	Protocol
	// From is the name of that other protocol, and Change says what differs.
	From, Change string
}

// LadderMethods are the methods that run on every step.
var LadderMethods = []string{"ds", "gda", "adam"}

// Ladder leads from the game as the paper prints it to each of the study's two
// protocols, one setting at a time. One step reaches standardized, and four reach raw.
func (s *Study) Ladder() []Step {
	raw, standardized := s.Protocols[0], s.Protocols[1]
	p := standardized
	p.Name, p.Standardize = "printed", false
	steps := []Step{{Protocol: p, Change: "as printed"}, {standardized, p.Name, "standardized features"}}
	climb := func(name, change string) {
		from := p.Name
		p.Name = name
		steps = append(steps, Step{p, from, change})
	}
	p.Mean = raw.Mean
	climb("mean", "the mean for the sum")
	p.Lambdas = raw.Lambdas
	climb("mean-lambda", "a smaller λ")
	p.Initial = raw.Initial
	climb("mean-lambda-start", "tiny initial weights")
	p.Slope = raw.Slope
	climb(raw.Name, "a steeper LeakyReLU")
	return steps
}

// Has reports whether a protocol is one of the study's own.
func (s *Study) Has(protocol string) bool {
	return slices.ContainsFunc(s.Protocols, func(p Protocol) bool { return p.Name == protocol })
}
