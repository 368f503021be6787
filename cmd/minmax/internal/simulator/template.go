package simulator

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/dsminmax/dsminmax/internal/table/datafile"
)

const (
	// mostTemplateBytes limits a template, which is filled in and written for every evaluation.
	mostTemplateBytes = 16 << 20
	// MostKeptFolders limits the folders of failed evaluations that stay on the disk.
	MostKeptFolders = 5
)

// Template is a file of -template.
type Template struct {
	path, name, text string
	mode             os.FileMode
}

// ReadTemplates reads files that can be filled in and share a folder.
func ReadTemplates(paths []string) (all []Template, _ error) {
	for _, path := range paths {
		text, err := datafile.ReadLimited(path, mostTemplateBytes)
		if err != nil {
			return nil, fmt.Errorf("-template: %w", err)
		}
		info, err := os.Stat(path)
		if err != nil {
			return nil, fmt.Errorf("-template: %w", err)
		}
		t := Template{path: path, name: filepath.Base(path), text: string(text), mode: info.Mode().Perm() | 0o600}
		if slices.ContainsFunc(all, func(other Template) bool { return other.name == t.name }) {
			return nil, fmt.Errorf("-template: two files have the name %q, and would meet in one folder; rename one",
				t.name)
		}
		if strings.HasPrefix(t.text, "\xFF\xFE") || strings.HasPrefix(t.text, "\xFE\xFF") {
			return nil, fmt.Errorf("-template: %s is in UTF-16, in which no placeholder is found; save it as UTF-8",
				path)
		}
		all = append(all, t)
	}
	return all, nil
}

// Checksum is empty for no templates.
func Checksum(all []Template) string {
	var sums []string
	for _, t := range all {
		sums = append(sums, fmt.Sprintf("%s %.8x", t.name, sha256.Sum256([]byte(t.text))))
	}
	slices.Sort(sums)
	return strings.Join(sums, ", ")
}

// makeFolder returns a fresh folder with the templates filled in.
func makeFolder(all []Template, p Names, r Request) (string, error) {
	folder, err := os.MkdirTemp("", "minmax-")
	if err != nil {
		return "", err
	}
	// A process that starts while a script is open for writing would keep that script from running.
	forkGuard.Lock()
	defer forkGuard.Unlock()
	for _, t := range all {
		err = cmp.Or(err, os.WriteFile(filepath.Join(folder, t.name), []byte(p.fill(t.text, r)), t.mode))
	}
	if err != nil {
		return "", errors.Join(err, os.RemoveAll(folder))
	}
	return folder, nil
}

// forkGuard is held for reading while a command of -once starts.
var forkGuard sync.RWMutex

// relocate returns a command that works from another folder. Its program, or an interpreter's
// script, gets its whole path. A word that names a template means the copy in that folder.
func relocate(command []string, all []Template) []string {
	moved := slices.Clone(command)
	script := scriptOf(command)
	for i, word := range command {
		own := slices.IndexFunc(all, func(t Template) bool {
			return filepath.Clean(word) == filepath.Clean(t.path) || word == t.name
		})
		switch {
		case i == 0 && filepath.Base(word) == word:
		case own >= 0 && i == 0:
			moved[i] = "." + string(filepath.Separator) + all[own].name
		case own >= 0:
			moved[i] = all[own].name
		case i == 0 || i == script:
			if whole, err := filepath.Abs(word); err == nil {
				moved[i] = whole
			}
		}
	}
	return moved
}

// scriptOf returns the place of the script that an interpreter runs, or 0. That is the first word that is a
// file, before any placeholder. Flags and their values may stand before it.
func scriptOf(command []string) int {
	for i, word := range command[1:] {
		if braced.MatchString(word) {
			break
		}
		if info, err := os.Stat(word); err == nil && info.Mode().IsRegular() {
			return 1 + i
		}
	}
	return 0
}
