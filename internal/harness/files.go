package harness

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
)

// replace writes every file beside its place before it renames any, so that a
// full disk changes nothing and no reader sees half a file.
func replace(files map[string][]byte, sync bool) error {
	paths, staged := slices.Sorted(maps.Keys(files)), map[string]string{}
	defer func() {
		for _, temporary := range staged {
			_ = os.Remove(temporary) // the first error is the one to report
		}
	}()
	for _, path := range paths {
		staged[path] = temporaryIn(filepath.Dir(path))
		if err := write(staged[path], files[path], sync); err != nil {
			return fmt.Errorf("cannot write %s: %w", path, cause(err))
		}
	}
	for _, path := range paths {
		if err := os.Rename(staged[path], path); err != nil {
			return err
		}
		delete(staged, path)
	}
	return nil
}

func temporaryIn(dir string) string { return filepath.Join(dir, ".tmp-"+rand.Text()) }

func write(path string, content []byte, sync bool) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if _, err = file.Write(content); err == nil && sync {
		err = file.Sync()
	}
	return errors.Join(err, file.Close())
}

// probe makes a folder and tries to write in it.
func probe(dir string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	path := temporaryIn(dir)
	err := write(path, []byte{0}, false)
	_ = os.Remove(path) // it may never have been made
	return err
}

// cause strips an error of a path that would mean nothing to the user.
func cause(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	return err
}
