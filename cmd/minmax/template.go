package main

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
	// mostKeptFolders limits the folders of failed evaluations that stay on the disk.
	mostKeptFolders = 5
)

// template is a file of -template.
type template struct {
	path, name, text string
	mode             os.FileMode
}

func readTemplates(paths []string) (all []template, _ error) {
	for _, path := range paths {
		text, err := datafile.ReadLimited(path, mostTemplateBytes)
		if err != nil {
			return nil, fmt.Errorf("-template: %w", err)
		}
		info, err := os.Stat(path)
		if err != nil {
			return nil, fmt.Errorf("-template: %w", err)
		}
		t := template{path: path, name: filepath.Base(path), text: string(text), mode: info.Mode().Perm() | 0o600}
		if slices.ContainsFunc(all, func(other template) bool { return other.name == t.name }) {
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

// templateChecksum is empty for no templates.
func templateChecksum(all []template) string {
	var sums []string
	for _, t := range all {
		sums = append(sums, fmt.Sprintf("%s %.8x", t.name, sha256.Sum256([]byte(t.text))))
	}
	slices.Sort(sums)
	return strings.Join(sums, ", ")
}

// makeFolder returns a fresh folder with the templates filled in.
func makeFolder(all []template, p placeholders, r request) (string, error) {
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
func relocate(command []string, all []template) []string {
	moved := slices.Clone(command)
	script := 0
	if filepath.Base(command[0]) == command[0] { // an interpreter on the PATH
		script = 1 + slices.IndexFunc(command[1:], func(word string) bool { return !strings.HasPrefix(word, "-") })
	}
	for i, word := range command {
		own := slices.IndexFunc(all, func(t template) bool {
			return filepath.Clean(word) == filepath.Clean(t.path) || word == t.name
		})
		info, err := os.Stat(word)
		switch {
		case i == 0 && filepath.Base(word) == word:
		case own >= 0 && i == 0:
			moved[i] = "." + string(filepath.Separator) + all[own].name
		case own >= 0:
			moved[i] = all[own].name
		case i == script && (i == 0 || err == nil && info.Mode().IsRegular()):
			if whole, err := filepath.Abs(word); err == nil {
				moved[i] = whole
			}
		}
	}
	return moved
}
