package cli

import (
	"os"
	"regexp"
	"slices"
	"strings"
)

// Remedy is an error that other flags would solve.
type Remedy struct {
	Err error
	// Without names the flags to take out of the user's command, each of which has a
	// value, and With is the arguments to add.
	Without, With []string
	// Losses names the columns and rows that the command leaves out.
	Losses []string
}

func (r *Remedy) Error() string { return r.Err.Error() }

// Advice returns the lines that follow the error. They end with the whole command to run. The program has its source
// in a folder, and was given some arguments.
func (r *Remedy) Advice(folder string, args []string) (text string) {
	for _, loss := range r.Losses {
		text += "The command below leaves out " + loss + ".\n"
	}
	return text + "This command works. Where there is a choice it takes the likeliest, so check it:\n  " +
		r.command(folder, args) + "\n"
}

// command returns the user's command with the remedy, as a shell takes it.
func (r *Remedy) command(folder string, args []string) string {
	words := []string{os.Args[0]}
	if strings.Contains(os.Args[0], "go-build") { // a program that go run has built, and will remove
		words = []string{"go", "run", folder}
	}
	for i := 0; i < len(args); i++ {
		name, _, joined := strings.Cut(strings.TrimLeft(args[i], "-"), "=")
		if !strings.HasPrefix(args[i], "-") || !slices.Contains(r.Without, name) {
			words = append(words, args[i])
		} else if !joined {
			i++
		}
	}
	words = append(words, r.With...)
	for i, word := range words {
		if !plainWord.MatchString(word) {
			words[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(words, " ")
}

var plainWord = regexp.MustCompile(`^[\w./,:+-][\w./,:+=-]*$`)
