// Package solver minimises functions and solves min-max problems from function
// values alone, exact or noisy.
//
// [Minimize], [MinMax] and [Step] are Algorithms 1, 2 and 3 of
//
//	S. Anagnostidis, A. Lucchi and Y. Diouane, "Direct-Search for a Class of
//	Stochastic Min-Max Problems", AISTATS 2021.
//
// MinMax finds a first-order Nash equilibrium: a point that neither player can
// improve by a small move. For the design x with the best worst case over y,
// use [WorstCase], which is not from the paper.
//
// Nor are [Search.Metric] and [Search.SearchStep], which help where variables are many
// or badly scaled. MinMax turns them on for an exact game in which no forcing constant
// is set. With [Search.Forcing] set and both left off, the algorithms are the published ones.
//
// Every method keeps these promises:
//   - The zero value of each setting is usable.
//   - The budget is never exceeded, and no point outside the bounds is evaluated.
//   - NaN means that an evaluation failed. It fails that trial, for either player,
//     and a mean leaves it out. At the start point it is [ErrStart].
//   - To [WorstCase], +Inf is the worst case of all. Any other infinite value is like NaN.
//   - The result depends on the seed, but not on the number of workers or the
//     processor. Only a deadline makes it depend on time.
//   - The caller's slices are never changed.
//   - If the context ends, the best result so far comes back with the context's error.
//
// An objective must neither change nor keep its arguments. With more than one
// worker it must be safe for concurrent use.
package solver
