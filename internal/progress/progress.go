// Package progress lets a run say how far it has come, through its context.
package progress

import (
	"context"
)

type key struct{}

// With returns a context whose run reports the fraction of its work that is done.
func With(ctx context.Context, report func(done float64)) context.Context {
	return context.WithValue(ctx, key{}, report)
}

// Of returns the function to report to. It does nothing if nobody listens.
func Of(ctx context.Context) func(done float64) {
	if report, ok := ctx.Value(key{}).(func(float64)); ok {
		return report
	}
	return func(float64) {}
}
