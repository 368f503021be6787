package data

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/hex"
	"errors"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/unicode"
)

// rowsAs writes each row of the embedded table by a function of its cells.
func rowsAs(write func(i int, features []string, positive bool) string) string {
	var text strings.Builder
	table := BreastCancer()
	for i, row := range table.Rows {
		var cells []string
		for _, v := range row {
			cells = append(cells, fmt.Sprint(v))
		}
		text.WriteString(write(i, cells, table.Positive[i]) + "\n")
	}
	return text.String()
}

// sparse joins the cells that are not zero, each after its index.
func sparse(cells []string, first int, between, separator string) string {
	var entries []string
	for c, cell := range cells {
		if cell != "0" {
			entries = append(entries, fmt.Sprint(c+first, between, cell))
		}
	}
	return strings.Join(entries, separator)
}

func libsvm(first int, lead, tail string) string {
	return rowsAs(func(_ int, cells []string, positive bool) string {
		return either(positive, "+1 ", "-1 ") + lead + sparse(cells, first, ":", " ") + tail
	})
}

func either(positive bool, yes, no string) string {
	if positive {
		return yes
	}
	return no
}

func className(positive bool) string { return either(positive, "malignant", "benign") }

func attributes(format string) (text string) {
	for _, name := range BreastCancer().Features {
		text += fmt.Sprintf(format, name)
	}
	return text
}

func denseARFF(separator, tail string) string {
	return "% widths, depths, masses\n@relation 'a, b'\n\n" + attributes("@attribute %s numeric\n") +
		"@attribute kind {benign,malignant}\n@data\n" +
		rowsAs(func(_ int, cells []string, positive bool) string {
			return strings.Join(append(cells, className(positive)), separator) + tail
		})
}

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(text)) // a buffer takes every write
	_ = w.Close()
	return packed.String()
}

// workbook writes each sheet's rows from the cell B3 on. Numbers, dates and truth values get their own types.
func workbook(tb testing.TB, sheets ...[2]string) string {
	book := excelize.NewFile()
	rounded, err := book.NewStyle(&excelize.Style{NumFmt: 2})
	for _, sheet := range sheets {
		_, sheetErr := book.NewSheet(sheet[0])
		err = cmp.Or(err, sheetErr, book.SetColStyle(sheet[0], "B:F", rounded))
		for i, line := range strings.Split(sheet[1], "\n") {
			for c, cell := range strings.Split(line, ",") {
				place, _ := excelize.CoordinatesToCellName(c+2, i+3)
				if v, notNumber := strconv.ParseFloat(cell, 64); notNumber == nil {
					err = cmp.Or(err, book.SetCellFloat(sheet[0], place, v, -1, 64))
				} else if day, notDate := time.Parse(time.DateOnly, cell); notDate == nil {
					style, _ := book.NewStyle(&excelize.Style{NumFmt: 14})
					err = cmp.Or(err, book.SetCellValue(sheet[0], place, day),
						book.SetCellStyle(sheet[0], place, place, style))
				} else if cell == "TRUE" || cell == "FALSE" {
					err = cmp.Or(err, book.SetCellBool(sheet[0], place, cell == "TRUE"))
				} else if cell != "" {
					err = cmp.Or(err, book.SetCellStr(sheet[0], place, cell))
				}
			}
		}
	}
	file, writeErr := book.WriteToBuffer()
	err = cmp.Or(err, writeErr)
	if err != nil {
		tb.Fatal(err)
	}
	return file.String()
}

func TestEveryFormatGivesTheSameTable(t *testing.T) {
	sparseARFF := "@RELATION x\n" + attributes("@ATTRIBUTE\t'%s'\tREAL\n") + "@ATTRIBUTE kind { 'benign', " +
		"\"malignant\" }\n@DATA\n" +
		rowsAs(func(_ int, cells []string, positive bool) string {
			return "{" + sparse(append(cells, either(positive, "malignant", "0")), 0, " ", ", ") +
				"}"
		})
	keel := "@relation x\n@attribute Kind{malignant, benign}\n@attribute spare integer[0,9]\n" +
		attributes("@attribute %s real [0.0, 9.0]\n") +
		"@inputs " + strings.Join(BreastCancer().Features, ", ") + "\n@outputs Kind\n@data\n" +
		rowsAs(func(i int, cells []string, positive bool) string {
			return fmt.Sprint(className(positive), ", ", i%2, ", ", strings.Join(cells, ", "))
		})
	forms := map[string]string{
		"LIBSVM": libsvm(1, "", " "), "svmlight": "# from 0\n" + libsvm(0, "qid:3 ", " # a: note"),
		"LIBSVM with tabs": swap(libsvm(1, "", ""), " ", "\t"),
		"ARFF":             denseARFF(",", ""), "ARFF with remarks and weights": denseARFF(" , ", ", {1} % seen"),
		"ARFF with spaces": denseARFF(" ", ""), "sparse ARFF": sparseARFF, "KEEL": keel,
	}
	for _, name := range slices.Collect(maps.Keys(forms)) {
		text := forms[name]
		forms[name+", gzip"] = gzipped(text)
		forms[name+", upper case and CRLF"] = "\uFEFF" + strings.ToUpper(swap(text, "\n", "\r\n"))
		forms[name+", UTF-16"] = encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), text)
	}
	forms["TSV, gzip"] = gzipped(swap(clean, ",", "\t"))
	forms["xlsx"] = workbook(t, [2]string{"Data", "Tumours\n\n" + strings.Replace(clean, "\n", "\n\n", 9)})
	forms["xlsx, gzip"] = gzipped(forms["xlsx"])
	want := BreastCancer().Checksum()
	for name, text := range forms {
		if got, err := Read(name, strings.NewReader(text), Options{}); err != nil || got.Checksum() != want {
			t.Errorf("%s: %d rows and %d features, %v; notes %q",
				name, len(got.Rows), len(got.Features), err, got.Notes)
		}
	}
}

// The standard library cannot write bzip2, so this is "1 1:2 3:4\n0 2:5\n1 1:7\n" as libbzip2 packs it.
const bzipped = "425a68393141592653593cfd72f10000045800001040007e902000219034d0400" +
	"c13682d474740839d93e2ee48a70a12079fae5e20"

func TestBzip2(t *testing.T) {
	packed, _ := hex.DecodeString(bzipped)
	got := mustRead(t, bytes.NewReader(packed), Options{})
	if fmt.Sprint(got.Rows, got.Positive) != "[[2 0 4] [0 5 0] [7 0 0]] [false true false]" {
		t.Errorf("got %+v", got)
	}
}

func TestWorkbooksKeepDatesAndAskForTheSheet(t *testing.T) {
	const text = "day,paid,dose,label\n2024-02-27,TRUE,0.125,a\n2024-02-28,FALSE,1.5,b\n2024-02-29,TRUE,,a\n" +
		"2024-03-01,TRUE,3,a"
	book := workbook(t, [2]string{"Notes", "Read me"}, [2]string{"Trial 2", text})
	want := mustRead(t, strings.NewReader(text), Options{Missing: Drop})
	for _, sheet := range []string{"trial 2", "3"} {
		got := mustRead(t, strings.NewReader(book), Options{Sheet: sheet, Missing: Drop})
		if fmt.Sprint(got.Features, got.Rows) != fmt.Sprint(want.Features, want.Rows) {
			t.Errorf("got %v %v, want %v %v", got.Features, got.Rows, want.Features, want.Rows)
		}
	}
	_, err := Read("f", strings.NewReader(book), Options{})
	r, ok := errors.AsType[*Refusal](err)
	if !ok || len(r.Problems) != 2 || !strings.Contains(r.Problems[1], "line 6") ||
		fmt.Sprint(r.Remedy.Flags()) != "[-sheet Trial 2 -missing impute]" {
		t.Errorf("got %v", err)
	}
}

func TestSmallFilesCannotClaimMuchMemory(t *testing.T) {
	zeros := gzipped(strings.Repeat("0", 1<<20))
	for text, want := range map[string]string{
		strings.Repeat(zeros, 300):          "limit of 256 MiB",
		"1 1:1\n0 1000000000:1\n":           "line 2: the table has more than the limit of 20000 columns",
		"1 1:1\n0 99999999999999999999:1\n": "line 2",
		strings.Repeat("1 19000:1\n", 5000): "line 1685: the table passes the limit",
		"@relation x\n@attribute a real\n@attribute b real\n@data\n{1000000000 1}\n": "line 5",
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := Read("f", strings.NewReader(text), Options{})
		runtime.ReadMemStats(&after)
		if err == nil || !strings.Contains(err.Error(), want) || after.TotalAlloc-before.TotalAlloc > 30<<20 {
			t.Errorf("got %v after %d MiB, want %q", err, (after.TotalAlloc-before.TotalAlloc)>>20, want)
		}
	}
}

// BenchmarkRead shows that time and memory grow as the rows do.
func BenchmarkRead(b *testing.B) {
	for _, times := range []int{1, 10, 100} {
		repeat := func(text, lastOfHeader string) string {
			header, rows, _ := strings.Cut(text, lastOfHeader)
			return header + lastOfHeader + strings.Repeat(rows, times)
		}
		csv := repeat(clean, "\n")
		for _, form := range [][2]string{
			{"csv", csv}, {"gzip", gzipped(csv)}, {"libsvm", strings.Repeat(libsvm(1, "", ""), times)},
			{"arff", repeat(denseARFF(",", ""), "@data\n")}, {"xlsx", workbook(b, [2]string{"Data", csv})},
		} {
			b.Run(fmt.Sprint(form[0], "/", times), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					if _, err := Read("f", strings.NewReader(form[1]), Options{}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
