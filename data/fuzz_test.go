package data

import (
	"bytes"
	"errors"
	"slices"
	"testing"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/table/datafile"
)

var fuzzSeeds = []string{
	"# note\n+1 qid:2 1:0.5 3:-2e3 # a\n-1 0:1 2:nan\n1\n-1 4:7\n",
	"% note\n@relation 'r'\n@attribute a numeric\n@attribute 'b c' {x,'y, \\'z'}\n@attribute d date \"yyyy-MM-dd\"\n" +
		"@attribute e string\n@attribute f {p,q}\n@data\n" +
		"1,x,2024-01-02,'s',p, {2}\n{0 3, 2 2024-02-03, 4 q} % c\n?,x,?,t,q\n",
	"@relation r\n@attribute A real [1.0, 9.0]\n@attribute B integer[0,3]\n@attribute C{p, q}\n@inputs A, B\n" +
		"@outputs C\n@data\n1.5, 2, p\n<null>, 1, q\n",
	"Title,,\nday;\"dose, mg\";label\n01/02/2024;1,5;a\n13/02/2024 10:00;NA;b\n;;a\n",
	"a b class\n1 2.5 x\n3 4 y\n5 3+ z\n",
}

// probe fails if a file is refused without a line number, or with a remedy that does not work.
func probe(t *testing.T, raw []byte) {
	if bytes.HasPrefix(raw, []byte("PK")) || bytes.HasPrefix(raw, []byte("\x1F\x8B")) {
		return // a workbook or a packed file is not parsed by us, and has no lines
	}
	s, err := datafile.Parse(raw, "")
	faults := []error{err}
	if err == nil {
		faults = s.Faults
	}
	for _, fault := range faults {
		if e, ok := errors.AsType[*datafile.Error](fault); !ok || e.Line < 1 {
			t.Fatalf("%q is refused without a line: %v", raw, fault)
		}
	}
	table, err := Read("f", bytes.NewReader(raw), Options{})
	if refusal, ok := errors.AsType[*Refusal](err); ok && refusal.Remedy != nil {
		table, err = Read("f", bytes.NewReader(raw), *refusal.Remedy)
		if err != nil {
			t.Fatalf("%q: the remedy %q gives %v", raw, refusal.Remedy.Flags(), err)
		}
	}
	positives, negatives := table.Counts()
	if err == nil && (min(positives, negatives) == 0 || len(table.Rows[0]) != len(table.Features)) {
		t.Fatalf("%q gives %+v", raw, table)
	}
}

// TestDamagedFiles is a seeded run of the fuzzer's check. For a longer one: go test ./data -fuzz Read
func TestDamagedFiles(t *testing.T) {
	const marks = "{}'\",:;%@#?\\ \t\n\r0919-.e\x00\xff"
	random := rng.New(1)
	for i := range 30_000 {
		raw := []byte(fuzzSeeds[i%len(fuzzSeeds)])
		if i%100 < len(fuzzSeeds) {
			raw = []byte(gzipped(string(raw)))
		}
		for range 1 + random.IntN(4) {
			at := random.IntN(len(raw))
			other := random.IntN(len(raw))
			switch random.IntN(4) {
			case 0:
				raw[at] = marks[random.IntN(len(marks))]
			case 1:
				raw = slices.Insert(raw, at, marks[random.IntN(len(marks))])
			case 2:
				raw = slices.Insert(raw, at, slices.Clone(raw[other:min(other+random.IntN(12), len(raw))])...)
			default:
				raw = append(slices.Delete(raw, at, min(at+1+random.IntN(1+other), len(raw))), '\n')
			}
		}
		probe(t, raw)
	}
}

func FuzzRead(f *testing.F) {
	for _, seed := range fuzzSeeds {
		f.Add([]byte(seed))
	}
	f.Fuzz(probe)
}
