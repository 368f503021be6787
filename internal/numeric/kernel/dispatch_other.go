//go:build purego || !(amd64 || arm64)

package kernel

func available() []path { return []path{pureGo} }

func blocks() shape { panic("kernel: no vector path in this build") }

func run(op, *call) { panic("kernel: no vector path in this build") }
