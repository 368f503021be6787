package harness

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// sample is the flag -sample: a few runs of each method in each table, drawn by a
// word. A different word, such as each commit's hash, checks different runs.
type sample struct {
	count int
	word  string
}

func (s *sample) String() string {
	if s.count == 0 {
		return ""
	}
	return fmt.Sprintf("%d:%s", s.count, s.word)
}

func (s *sample) Set(text string) (err error) {
	count, word, _ := strings.Cut(text, ":")
	s.count, err = strconv.Atoi(count)
	if err != nil || s.count < 1 {
		return errors.New("give a number of runs and any word, such as 2:monday")
	}
	s.word = word
	return nil
}

// pick keeps the order of the runs.
func (s sample) pick(runs []run) []run {
	if s.count == 0 {
		return runs
	}
	lot := func(r run) uint64 { return rng.Derive(0, s.word, r.key.String()) }
	lots := map[string][]uint64{}
	for _, r := range runs {
		lots[r.Kind()] = append(lots[r.Kind()], lot(r))
	}
	for name, own := range lots {
		slices.Sort(own)
		lots[name] = own[:min(len(own), s.count)]
	}
	return slices.DeleteFunc(slices.Clone(runs), func(r run) bool { return !slices.Contains(lots[r.Kind()], lot(r)) })
}
