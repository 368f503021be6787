package table

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestPairsAreCountedAndTheirColumnsChosen(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pets.csv")
	text := "kind,age,home\ncat,1,flat\nCat,2,flat\ndog,3,farm\ncat,4,farm\ndog,4,\n"
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	p, err := ReadPairs(path, PairOptions{Columns: []string{"kind", "3"}})
	if got := fmt.Sprint(p.Levels, p.Counts, p.Rows); err != nil || got != "[[cat dog] [farm flat]] [[1 2] [1 0]] 4" {
		t.Fatalf("got %s, %v", got, err)
	}
	p, err = ReadPairs(path, PairOptions{Columns: []string{"kind", "age"}, Missing: []string{"2.0"}})
	want := "[[cat dog] [1 3 4]] [[0.5 0.5 1] [0.5 0.5 1]]" // each count is its row's sum times its column's, over 4
	if got := fmt.Sprint(p.Levels, p.Independent()); err != nil || got != want {
		t.Errorf("without the age 2, independent columns give %s; %v", got, err)
	}
	if _, err := ReadPairs(path, PairOptions{}); err == nil || !strings.Contains(err.Error(), "-columns") {
		t.Errorf("three columns give %v", err)
	}
}
