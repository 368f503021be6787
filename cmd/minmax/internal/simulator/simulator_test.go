package simulator

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/cmd/minmax/internal/space"
)

func TestLastNumber(t *testing.T) {
	for output, want := range map[string]string{
		"v2.1\n1.5D+03\n": "1500", "f=-2.5d-1, done": "-0.25", " 0.1234+101\r\n": "1.234e+100", "cost: 7 kg": "7",
		"1.5,2.5": "2.5", "[3.]": "3", "The value is 4.5.": "4.5",
		"1\n-nan\n": "NaN", "+Infinity": "+Inf", "2 on 2024-01-02 by run_7": "2", "no result": "no number",
		"f = 1,5": "decimal point",
	} {
		got, _, err := lastNumbers(output, 1)
		said := strings.Trim(fmt.Sprint(got), "[]")
		if err == nil && said != want || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, %v; want %s", output, got, err, want)
		}
	}
}

func TestAWholeNumberHasNoExponent(t *testing.T) {
	if got := formatNumber(2e6); got != "2000000" {
		t.Errorf("an argument is %s", got)
	}
}

func TestALineUnlikeTheUsualOneIsNoResult(t *testing.T) {
	var s shapes
	for _, c := range []struct {
		line string
		ok   bool
	}{{"converged: lift = 1.5", true}, {"stopped early: lift = -2e3 N", true}, {"errors: 0", false}, {"7", false}} {
		if err := s.note(Reply{1}, c.line, func(string) {}); (err == nil) != c.ok {
			t.Errorf("%q gives %v", c.line, err)
		}
	}
}

func TestAScriptIsFoundBehindAWholePathAndFlags(t *testing.T) {
	t.Chdir(t.TempDir())
	script, err := filepath.Abs("model.py")
	if err := cmp.Or(err, os.WriteFile(script, nil, 0o600)); err != nil {
		t.Fatal(err)
	}
	for _, before := range [][]string{{"python3"}, {os.Args[0]}, {"python3", "-W", "ignore", "-u"}} {
		got := relocate(append(before, "model.py", "in.txt"), []Template{{path: "in.txt", name: "in.txt"}})
		if !slices.Equal(got, append(before, script, "in.txt")) {
			t.Errorf("got %q", got)
		}
	}
}

func TestAMistypedPlaceholderIsNamed(t *testing.T) {
	x, _ := space.Parse("x", "depth=0:1", "")
	names, _ := NewNames(x, space.Variables{}, space.Cases{})
	notes := names.Strangers(nil, []Template{{name: "in", text: "{depth} {dpeth} ${HOME} { a: 1 } {x1}"}})
	if len(notes) != 1 || !strings.Contains(notes[0], "in has {dpeth}") {
		t.Errorf("got %q", notes)
	}
}
