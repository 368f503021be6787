package data

import (
	"fmt"
	"strings"
	"testing"
)

func TestCopiesStayInOneFoldWithTheirGroups(t *testing.T) {
	text := "ward,a,b,class\n"
	for i := range 120 {
		text += fmt.Sprintf("W%d,%d.5,%d.25,%t\n", i/2, i%40, i%40*7%11, i%40%3 == 0)
	}
	for _, o := range []Options{{Group: "none", Drop: []string{"ward"}}, {Group: "ward"}} {
		table := mustRead(t, strings.NewReader(text), o)
		folds, err := table.Folds(4, 1)
		if err != nil {
			t.Fatal(err)
		}
		for i, fold := range folds {
			if fold != folds[i%40] || o.Group == "ward" && fold != folds[i/2*2] {
				t.Fatalf("with %+v, row %d is in the fold %d: %v", o, i, fold, folds)
			}
		}
	}
}

func TestAColumnThatMayNameSubjectsIsNeverAFeatureUnasked(t *testing.T) {
	table := func(name string, cell func(subject int) string) string {
		text := name + ",a,class\n"
		for i := range 120 {
			text += fmt.Sprintf("%s,%d.5,%t\n", cell(i/4), i*37%120, i/4*7%5 < 2)
		}
		return text
	}
	for _, c := range []struct {
		text  string
		asked bool
	}{
		{table("subject", func(s int) string { return fmt.Sprint(s % 5) }), true},
		{table("who", func(s int) string { return fmt.Sprintf("S%02d", s) }), true},
		{table("who", func(s int) string { return strings.Repeat("x", 1+s/6) + string(rune('a'+s%6)) }), true},
		{table("q", func(s int) string { return fmt.Sprint(s * 13) }), true},
		{table("ring_number", func(s int) string { return []string{"none", "one", "two"}[s%3] }), false},
	} {
		got, err := Read("f", strings.NewReader(c.text), Options{})
		if asked := err != nil && strings.Contains(err.Error(), "-group "); asked != c.asked || got.Cautions != nil {
			t.Errorf("%.30q gives %v and %q", c.text, err, got.Cautions)
		}
		if _, err := Read("f", strings.NewReader(c.text), Options{Group: "none"}); err != nil {
			t.Errorf("%.30q with -group none gives %v", c.text, err)
		}
	}
}

func TestARFFAsWekaReadsIt(t *testing.T) {
	file := func(day, classes, rows string) string {
		return "@relation r\n@attribute u real\n@attribute day date " + day + "\n@attribute c " + classes +
			"\n@data\n" + rows
	}
	const iso, rows = "yyyy-MM-dd", "1.5,2020-01-20,no\n2.5,2020-01-22,yes\n"
	for _, text := range []string{
		file(iso, "{no,yes}", strings.Replace(rows, "yes", "yes%twice", 1)),
		file(iso, "{no yes}", rows),
		file(iso, "{no,yes}", strings.Replace(rows, ",", " ", 1)),
		file(`"EEE, d MMM yyyy"`, "{no,yes}", "1.5,'Mon, 20 Jan 2020',no\n2.5,'Wed, 22 Jan 2020',yes\n"),
		file(`"DDD/yyyy 'at' H"`, "{no,yes}", "1.5,'020/2020 at 7',no\n2.5,'022/2020 at 7',yes\n"),
	} {
		got, err := Read("f", strings.NewReader(text), Options{})
		if err != nil || fmt.Sprint(got.Rows, got.Positive) != "[[1.5 0] [2.5 2]] [false true]" {
			t.Errorf("%q gives %v, %v", text, got.Rows, err)
		}
	}
	_, err := Read("f", strings.NewReader(file(iso, "{no,yes}", strings.Replace(rows, "no", "no,{3}", 1))), Options{})
	if err == nil || !strings.Contains(err.Error(), "weights") {
		t.Errorf("weights give %v", err)
	}
}
