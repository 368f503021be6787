// Package files writes several files at once, so that all change or none does.
package files

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Set holds the content of each file, by its path.
type Set map[string][]byte

// rename is os.Rename, except in tests.
var rename = os.Rename

// Replace writes every file beside its place before it renames any, so that a
// full disk changes nothing and no reader sees half a file. If a rename fails,
// the files that were already replaced are put back.
func Replace(files Set, sync bool) error {
	const unchanged = "; no file has changed, so make room or mend the folder and run again"
	paths := slices.Sorted(maps.Keys(files))
	staged := map[string]string{}
	earlier := map[string]string{}
	defer func() {
		for _, path := range paths { // most are gone, and the first error is the one to report
			_, _ = os.Remove(staged[path]), os.Remove(earlier[path])
		}
	}()
	for i, path := range paths {
		staged[path] = temporaryIn(filepath.Dir(path))
		err := write(staged[path], files[path], sync)
		if err == nil && i < len(paths)-1 { // the last is never put back
			earlier[path], err = keepCopy(path)
		}
		if err != nil {
			return fmt.Errorf("cannot write %s: %w"+unchanged, path, Cause(err))
		}
	}
	for i, path := range paths {
		if err := rename(staged[path], path); err != nil {
			if stuck := putBack(paths[:i], earlier); len(stuck) > 0 {
				return fmt.Errorf("cannot replace %s: %w; %s are new, and the other files are old, "+
					"so mend the folder and run again", path, Cause(err), strings.Join(stuck, ", "))
			}
			return fmt.Errorf("cannot replace %s: %w"+unchanged, path, Cause(err))
		}
	}
	return nil
}

// keepCopy returns the name of a copy of a file, or "" if there is no such file.
func keepCopy(path string) (string, error) {
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return "", nil
	}
	if err != nil {
		return "", err
	}
	name := temporaryIn(filepath.Dir(path))
	return name, write(name, text, false)
}

// putBack restores some files from their copies, and returns those that it could not.
func putBack(paths []string, earlier map[string]string) (stuck []string) {
	for _, path := range paths {
		if earlier[path] == "" && os.Remove(path) != nil || earlier[path] != "" && rename(earlier[path], path) != nil {
			stuck = append(stuck, path)
		}
	}
	return stuck
}

func temporaryIn(dir string) string { return filepath.Join(dir, ".tmp-"+rand.Text()) }

func write(path string, content []byte, sync bool) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	if err == nil && sync {
		err = file.Sync()
	}
	return errors.Join(err, file.Close())
}

// Probe makes a folder and tries to write in it.
func Probe(dir string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	path := temporaryIn(dir)
	err := write(path, []byte{0}, false)
	_ = os.Remove(path) // it may never have been made
	return err
}

// Cause strips an error of a path that would mean nothing to the user.
func Cause(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	if e, ok := errors.AsType[*os.LinkError](err); ok {
		return e.Err
	}
	return err
}
