//go:build !linux

package simulator

import "io"

func await(io.Reader) {}
