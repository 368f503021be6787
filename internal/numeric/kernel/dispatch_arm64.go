//go:build !purego

package kernel

// available lists the paths that this processor can run, the best first.
func available() []path { return []path{neon, pureGo} }

func blocks() shape { return shapeNEON }

func run(o op, c *call) { runNEON(o, c) }
