//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

// available lists the paths that this processor can run, the best first.
func available() []path {
	switch {
	case !cpu.X86.HasAVX2 || !cpu.X86.HasFMA:
		return []path{pureGo}
	case cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ:
		return []path{avx512, avx2, pureGo}
	default:
		return []path{avx2, pureGo}
	}
}

func blocks() shape {
	if active == avx512 {
		return shapeAVX512
	}
	return shapeAVX2
}

func run(o op, c *call) {
	if active == avx512 {
		runAVX512(o, c)
	} else {
		runAVX2(o, c)
	}
}
