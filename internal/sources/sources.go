// Package sources records the files of the user's that a run has read, so that a stored
// run is not reused once one of them has changed.
package sources

import (
	"context"
	"crypto/sha256"
	"fmt"
	"os"
)

// Files holds a checksum for each path.
type Files map[string]string

// Checksum is that of a file's content. One that cannot be read counts as empty.
func Checksum(path string) string {
	text, _ := os.ReadFile(path)
	return fmt.Sprintf("%.12x", sha256.Sum256(text))
}

// Changed returns a file whose content is no longer the recorded one, or "".
func (f Files) Changed() string {
	for path, sum := range f {
		if Checksum(path) != sum {
			return path
		}
	}
	return ""
}

type key struct{}

// Record returns a context in which Note adds to f.
func (f Files) Record(ctx context.Context) context.Context { return context.WithValue(ctx, key{}, f) }

// Note records that the run of a context has read a file.
func Note(ctx context.Context, path, checksum string) {
	if f, ok := ctx.Value(key{}).(Files); ok {
		f[path] = checksum
	}
}
