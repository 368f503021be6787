package external

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// checksum is a hash of the program and of every file that the command names.
func checksum(words []string) (string, error) {
	program, err := exec.LookPath(words[0])
	if err != nil {
		return "", fmt.Errorf("the program %q cannot be run (%w); install it, or give its whole path",
			words[0], errors.Unwrap(err))
	}
	sum := sha256.New()
	for _, word := range append([]string{program}, words[1:]...) {
		if _, value, isOption := strings.Cut(word, "="); isOption && strings.HasPrefix(word, "-") {
			word = value
		}
		info, err := os.Stat(word)
		if err != nil && filepath.Ext(word) == ".py" {
			return "", fmt.Errorf("there is no script %q; give its path from this folder", word)
		}
		if err == nil && info.Mode().IsRegular() {
			text, _ := os.ReadFile(word) // the program will report a file that it cannot read
			fmt.Fprintf(sum, "%x\n", sha256.Sum256(text))
		}
	}
	return fmt.Sprintf("%.12x", sum.Sum(nil)), nil
}
