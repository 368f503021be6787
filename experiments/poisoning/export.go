package main

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/dsminmax/dsminmax/internal/game/poisoning"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/report/results"
)

func encodeDelta(delta []float64) string {
	cells := make([]string, len(delta))
	for i, v := range delta {
		cells[i] = results.Number(v)
	}
	return strings.Join(cells, " ")
}

func decodeDelta(cell string) (delta []float64) {
	for entry := range strings.FieldsSeq(cell) {
		delta = append(delta, results.Parse(entry))
	}
	return delta
}

// Export implements harness.Exporter. It rebuilds the poisoned rows from each run's δ.
func (s *settings) Export(base uint64, t harness.Tables) (map[string][]byte, error) {
	files := map[string][]byte{}
	if s.exportTo == "" {
		return files, nil
	}
	for key, own := range t["runs"].Without("status", harness.Failed).Split("seed", "method", "share") {
		seed, method, share := key[0], key[1], key[2]
		task, err := s.task(base, int(results.Parse(seed)))
		if err != nil {
			return nil, err
		}
		name := method + "_" + share + "_" + seed + ".csv"
		delta := decodeDelta(own.Strings("delta")[0])
		fraction := results.Parse(share)
		if len(delta) != task.Features() || !(fraction > 0 && fraction <= 1) || filepath.Base(name) != name {
			return nil, fmt.Errorf("runs.csv has a damaged row for %q; run the experiment again", name)
		}
		files[filepath.Join(s.exportTo, name)] = encodeSample(task.Poisoning(fraction).Apply(delta))
	}
	return files, nil
}

func encodeSample(sample poisoning.Sample) []byte {
	var header []string
	for c := range sample.Rows[0] {
		header = append(header, "x"+results.Int(c+1))
	}
	records := [][]string{append(header, "label")}
	for i, row := range sample.Rows {
		var cells []string
		for _, v := range row {
			cells = append(cells, results.Number(v))
		}
		records = append(records, append(cells, results.Bit(sample.Positive[i])))
	}
	return results.Encode(records)
}
