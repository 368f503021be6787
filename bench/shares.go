package main

import (
	"fmt"
	"maps"
	"os"
	"slices"
	"text/tabwriter"
)

// showShares prints each kernel's rate of multiply-adds, as a share of the core's peak.
func (p path) showShares() error {
	seconds, products, err := p.timeGo("Kernel", 3, "./internal/numeric/kernel")
	if err != nil {
		return err
	}
	rate := func(name string) float64 { return float64(products[name]) / seconds[name] }
	w := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintf(w, "%s\t10⁹ multiply-adds a second\tshare of the peak\n", p.name)
	for _, name := range slices.Sorted(maps.Keys(seconds)) {
		fmt.Fprintf(w, "%s\t%.1f\t%.0f%%\n", name, rate(name)/1e9, 100*rate(name)/rate("Kernel/Peak"))
	}
	fmt.Fprint(w, "Selection is credited with the products that it avoids, so it can pass the peak.\n\n")
	return w.Flush()
}

// showVariants prints the time of an evaluation in two ways of ours, side by side.
func (p path) showVariants() error {
	seconds, counts, err := p.timeGo("Discrete|Numerics", 3, "./internal/game/gan", "./internal/game/classifier")
	if err != nil {
		return err
	}
	each := func(name string) float64 { return seconds[name] / float64(counts[name]) }
	for _, pair := range [][2]string{{"Discrete/rows", "Discrete/cells"}, {"Numerics/clamped", "Numerics/exact"}} {
		fmt.Printf("An evaluation of %s takes %.2f times as long as one of %s.\n",
			pair[0], each(pair[0])/each(pair[1]), pair[1])
	}
	fmt.Println()
	return nil
}
