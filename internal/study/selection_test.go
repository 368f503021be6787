package study

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/methods"
)

func TestASelectionTakesProgramsAndRefusesWhatCannotRun(t *testing.T) {
	for args, want := range map[string]string{
		"-methods|ds|-external|mine=go version": "[ds mine]",
		"-methods|gda":                          `-methods has "gda"`,
		"-external|ds=go version":               "one of our methods",
		"-external|../x=go":                     "give NAME=COMMAND",
		"-external|mine=no-such-program":        "no-such-program",
	} {
		s, f := Select("benchmark", methods.Values), cli.New("benchmark")
		s.Flags(f)
		err := f.Parse(strings.Split(args, "|"), cli.Help{}, io.Discard)
		if err == nil {
			err = s.Check()
		}
		var names []string
		for _, m := range s.All() {
			names = append(names, m.Name)
		}
		if got := fmt.Sprint(names, err); !strings.Contains(got, want) || (err == nil) != (want[0] == '[') {
			t.Errorf("%s gives %s", args, got)
		}
	}
}
