package datafile

import (
	"fmt"
	"testing"
	"time"
)

func TestASheetHasItsNamesRowsAndLines(t *testing.T) {
	sheet, err := Parse([]byte("\xEF\xBB\xBFsize;\"a;b\"\r\n\r\n1,5;x\r\n2,25;y\r\n3;x\r\n"), "")
	if err != nil || fmt.Sprint(sheet.Names) != "[size a;b]" || len(sheet.Rows) != 3 || sheet.Rows[0].Line != 3 {
		t.Fatalf("got %+v, %v", sheet, err)
	}
	if v, ok := sheet.Number(sheet.Rows[1].Cells[0]); !ok || v != 2.25 {
		t.Errorf("2,25 is read as %v", v)
	}
}

func TestDatesAgreeWithTheCalendar(t *testing.T) {
	want := time.Date(2024, time.March, 2, 0, 0, 0, 0, time.UTC).Unix()
	for cell, dayFirst := range map[string]bool{"2024-03-02": true, "02/03/2024": true, "03/02/2024": false} {
		if got, ok := Date(cell, dayFirst); !ok || got != want {
			t.Errorf("%s is %d, want %d", cell, got, want)
		}
	}
	if _, ok := Date("2024-02-30", true); ok {
		t.Error("February has a 30th")
	}
}
