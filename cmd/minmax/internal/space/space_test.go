package space

import (
	"fmt"
	"strings"
	"testing"
)

func TestCasesKeepTheirRowNumbersAndLoseTheirUnits(t *testing.T) {
	list, err := parseCases([]byte("name,load\ncalm,10 kN\nagain,10 kN\nstorm,25 kN\n"))
	place := list.Place([]float64{0.5, 25})
	if err != nil || fmt.Sprint(list.Rows) != "[[10] [25]]" || list.Origins[place] != 3 ||
		list.Labels[place] != "storm" {
		t.Errorf("got %+v, %v", list, err)
	}
	if _, err := parseCases([]byte("load,span\n10 kN,1\n2 MN,2\n3 kN,3\n")); err == nil ||
		!strings.Contains(err.Error(), "in one unit") {
		t.Errorf("two units give %v", err)
	}
}

func TestRangesHaveOneSpellingAndACentre(t *testing.T) {
	vs, err := Parse("x", " gain = 1e-2:100:log,2:7:int,:3", "")
	if ranges, _ := vs.Spelled(); err != nil || ranges != "gain=0.01:100:log,2:7:int,-Inf:3" ||
		fmt.Sprintf("%.6g", vs.Start) != "[1 5 0]" {
		t.Errorf("got %q from %v; %v", ranges, vs.Start, err)
	}
	if _, err := Parse("x", "1:99:int:log", ""); err == nil || !strings.Contains(err.Error(), "round the value") {
		t.Errorf(":int:log gives %v", err)
	}
}
