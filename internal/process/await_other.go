//go:build !linux

package process

import "io"

// Await would stay awake for a pipe, which only Linux does.
func Await(io.Reader) {}
