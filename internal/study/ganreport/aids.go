package ganreport

import (
	"fmt"
	"math"

	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/report/stats"
	"github.com/dsminmax/dsminmax/internal/study/ganstudy"
)

// AidSummary shows what each aid is worth, with a column for each target and method.
func AidSummary(aids results.Table, s *ganstudy.Settings) report.Summary {
	sum := report.Summary{Title: fmt.Sprintf("What each aid is worth: the median Hellinger distance with all aids, "+
		"and its rise when one is switched off, "+
		"each with the median number of modes. These runs take %v%% of the epochs, on %d seeds, "+
		"and are not tuned anew, so a rise of 0.05 or less means little. "+
		"A dash is an aid that the recipe does not use.", 100*s.AidShare, len(aids.Distinct("seed")))}
	sum.Add("without", "in its place")
	sum.Add(ganstudy.AllAids, "")
	for _, aid := range ganstudy.Aids {
		sum.Add(aid.Name, aid.Without)
	}
	for key, own := range aids.Without("status", harness.Failed).Split("target", "method") {
		median := func(without, column string) float64 {
			return stats.Median(own.Where("without", without).Floats(column))
		}
		usual := median(ganstudy.AllAids, "hellinger")
		sum.Rows[0] = append(sum.Rows[0], key[0]+", "+key[1])
		sum.Rows[1] = append(sum.Rows[1],
			report.Fixed(usual, 2)+", "+report.Digits(median(ganstudy.AllAids, "modes"), 3)+" modes")
		for i, aid := range ganstudy.Aids {
			cell := "-"
			if rise := median(aid.Name, "hellinger") - usual; !math.IsNaN(rise) {
				cell = fmt.Sprintf("%+.2f, %v modes", rise, median(aid.Name, "modes"))
			}
			sum.Rows[2+i] = append(sum.Rows[2+i], cell)
		}
	}
	return sum
}
