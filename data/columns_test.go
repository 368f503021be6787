package data

import (
	"errors"
	"fmt"
	"strings"
	"testing"
)

// cycle returns a header and 60 rows, whose cells go round each column's values.
func cycle(header string, columns ...string) string {
	text := header + "\n"
	for i := range 60 {
		var cells []string
		for _, column := range columns {
			values := strings.Split(column, "|")
			cells = append(cells, strings.ReplaceAll(values[i%len(values)], "#", fmt.Sprint(i*37%60)))
		}
		text += strings.Join(cells, ",") + "\n"
	}
	return text
}

const nominal = "@relation r\n@attribute 'my size' numeric\n@attribute finish {%s}\n" +
	"@attribute grade {good,bad}\n@data\n%s"

func TestColumnsAndLabelsAreReadRight(t *testing.T) {
	for _, c := range []struct {
		text string
		o    Options
		want string // the features, the first three rows and their classes, and the number of rows
	}{
		{cycle("a,class", "#.5", "0|1|2"), Options{Positive: "0"}, "[a] [[0.5] [37.5] [14.5]] [true false false] 60"},
		{
			cycle("a,b", "#.5", "high|low|high."), Options{Label: "b", Positive: "high,high."},
			"[a] [[0.5] [37.5] [14.5]] [true false true] 60",
		},
		{
			cycle("a,class", "1.5", `"x,y"|x|y`), Options{Positive: "x,y"},
			"[a] [[1.5] [1.5] [1.5]] [true false false] 60",
		},
		{
			cycle("n,label", "0|3+|01|1", "a|b|b"), Options{Categorical: []string{"n"}},
			"[n=0 n=01 n=1 n=3+] [[1 0 0 0] [0 0 0 1] [0 1 0 0]] [true false false] 60",
		},
		{
			cycle("region,label", "NA|EU", "a|b|b"), Options{Categorical: []string{"1"}, Missing: Drop},
			"[region=EU region=NA] [[0 1] [1 0] [0 1]] [true false false] 60",
		},
		{
			cycle("day,label", "2024-02-28|2024-03-01T12:00:00Z|1 Jan 2024", "a|b|b"), Options{},
			"[day] [[58] [60.5] [0]] [true false false] 60",
		},
		{
			cycle("day,label", "01/02/2024|13/02/2024|02/02/2024", "a|b|b"), Options{},
			"[day] [[0] [12] [1]] [true false false] 60",
		},
		{
			cycle("day,label", "01/02/2024|02/02/2024", "a|b|b"), Options{Dates: MonthFirst},
			"[day] [[0] [31] [0]] [true false false] 60",
		},
		{
			cycle("colour,smoker,label", "red|blue", "smoker", "a|b|b"), Options{},
			"[colour=blue colour=red smoker=smoker] [[0 1 1] [1 0 1] [0 1 1]] [true false false] 60",
		},
		{
			strings.Replace(cycle("a,b,c,d,label", "n", "1.5", "2", "3", "y|z|z"), "n,1.5,2,3", "n,,,", 1),
			Options{Missing: Impute}, "[a=n b c d] [[1 NaN NaN NaN] [1 1.5 2 3] [1 1.5 2 3]] [true false false] 60",
		},
		{"+1 1:1 2:5\n-1 1:2 2:4\n-1\n", Options{}, "[feature 1 feature 2] [[1 5] [2 4] [0 0]] [true false false] 3"},
		{
			fmt.Sprintf(nominal, "1,2,3", "5,2,bad\n?,1,good\n7,?,good\n"), Options{Missing: Impute},
			"[my size finish=1 finish=2] [[5 0 1] [NaN 1 0] [7 NaN NaN]] [true false false] 3",
		},
		{
			fmt.Sprintf(nominal, `'matt, \'dark\'',NA`, `{0 5.5,2 bad}`+"\n{1 NA}\n"+`7,'matt, \'dark\'',good`),
			Options{Label: "grade"},
			"[my size finish=matt, 'dark' finish=NA] [[5.5 1 0] [0 0 1] [7 1 0]] [true false false] 3",
		},
		{
			"@relation r\n@attribute t date yyyyMMdd\n@attribute c {p,q}\n@data\n20240101,p\n20240111,q\n20240103,q\n",
			Options{}, "[t] [[0] [10] [2]] [true false false] 3",
		},
	} {
		table, err := Read("f", strings.NewReader(c.text), c.o)
		if err != nil {
			t.Errorf("%v, want %s", err, c.want)
		} else if got := fmt.Sprint(table.Features, table.Rows[:3], table.Positive[:3],
			len(table.Rows)); got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}

func TestOneRefusalTellsAllAndItsRemedyWorks(t *testing.T) {
	shelves := "shelf,size,label\n"
	for i := range 130 {
		shelves += fmt.Sprintf("S%d,%d.5,%d\n", i%111, i, i%2)
	}
	for _, c := range []struct {
		text         string
		o            Options
		said, remedy string
	}{
		{
			cycle("a,b,c,d,e,f,g,fee,Churn", "n|y", "n|y", "n|y", "n|y", "n|y", "n|y", "n|y", "#.5", "y|n|n"),
			Options{}, "could be column 9 (Churn), column 1", "-label 9",
		},
		{
			cycle("score,intern,rating", "#.5", "0|1", "1|2|3|4|5|6|7"), Options{},
			"could be column 3 (rating), column 2 (intern)", "-label 3 -positive 1",
		},
		{shelves, Options{}, "-drop 1, or turn it into numbers", "-drop 1"},
		{shelves, Options{Keep: []string{"1"}}, "limit of 100 values", "-drop 1 -keep 1"},
		{
			cycle("left,stock,kids,code,size", "1|0|0", "a|b", "0|1|2|3+", "K/#|#1|#2", "|4.5|5.5|6.5"), Options{},
			"there are 5 problems", "-label 1 -drop 4 -categorical 3 -missing impute -group code:1",
		},
		{
			cycle("day,label", "01/02/2024|02/02/2024", "a|b"), Options{}, "line 2: column 1 (day) has dates",
			"-dates dmy",
		},
		{cycle("region,label", "NA|EU", "a|b|b"), Options{}, "say so with -categorical 1", "-missing impute"},
		{
			cycle("a,label", "1.5|", "a|b"), Options{Missing: Drop, Drop: []string{"x"}}, "only one class is left",
			"-missing impute",
		},
		{
			cycle("a,b,label", "1.5|2|?", "3", "a|b") + "1,2\n3,4,a\n5,6,7,8\n1,2,a\n", Options{},
			"line 64: the row has 4 cells", "",
		},
		{
			fmt.Sprintf(nominal, "a,b", "5,c,bad\n6,a\n7,a,good\n8,b,bad\n"), Options{}, "line 7: the row has 2 values",
			"",
		},
	} {
		_, err := Read("f", strings.NewReader(c.text), c.o)
		refusal, ok := errors.AsType[*Refusal](err)
		if !ok || !strings.Contains(err.Error(), c.said) || (refusal.Remedy == nil) != (c.remedy == "") {
			t.Errorf("got %v, want %q and the remedy %q", err, c.said, c.remedy)
			continue
		}
		if refusal.Remedy != nil {
			mustRead(t, strings.NewReader(c.text), *refusal.Remedy)
			if strings.Join(refusal.Remedy.Flags(), " ") != c.remedy {
				t.Errorf("the remedy is %q, want %q", refusal.Remedy.Flags(), c.remedy)
			}
		}
	}
}

func TestCautions(t *testing.T) {
	for text, want := range map[string]string{
		clean: "",
		cycle("a,flag,label", "#.5", "1|0|0", "y|n|n"):     "column 2 (flag) alone gives the label",
		cycle("a,amount,label", "#.5", "#.25|-#.5", "y|n"): "column 2 (amount) alone gives the label",
		cycle("a,ward,label", "#.5", "p|q|r|s", "y|n"):     "column 2 (ward) alone gives the label",
	} {
		got := mustRead(t, strings.NewReader(text), Options{}).Cautions
		if len(got) != min(len(want), 1) || !strings.Contains(strings.Join(got, ""), want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
