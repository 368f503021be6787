package datafile

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var signatures = []struct{ prefix, advice string }{
	{"\xD0\xCF\x11\xE0", "an .xls spreadsheet, or one with a password; save it as .xlsx or CSV, with none"},
	{"\xFD7zXZ", "compressed with xz; unpack it first"},
	{"\x28\xB5\x2F\xFD", "compressed with zstd; unpack it first"},
	{"PAR1\x15", "a Parquet file; export it as CSV"},
	{"%PDF-", "a PDF document; save the table as CSV"},
	{"<?xml", "XML; save the table as CSV"},
	{"<!DOCTYPE", "a web page; download the raw table"},
	{"<html", "a web page; download the raw table"},
	{"version https://git-lfs", "a Git LFS pointer; run git lfs pull"},
	{"[{", "JSON; export it as CSV"},
	{"{\"", "JSON; export it as CSV"},
}

// decode returns a file's text with plain line ends, and the name of its
// encoding if that had to be guessed.
func decode(raw []byte) (text, guessed string, err error) {
	for _, s := range signatures {
		if bytes.HasPrefix(bytes.TrimLeft(raw, " \r\n"), []byte(s.prefix)) {
			return "", "", At(1, "this is %s", s.advice)
		}
	}
	if code := wideEncoding(raw); code != nil {
		raw, err = code.NewDecoder().Bytes(raw)
		if err != nil {
			return "", "", At(1, "the text cannot be decoded (%v); save it as UTF-8", err)
		}
	} else if !utf8.Valid(raw) {
		raw, guessed = mend(raw), "Windows-1252"
	}
	raw = bytes.TrimRight(raw, "\x00\x1A")
	for i, b := range raw {
		if b < '\t' || (b > '\r' && b < 0x1B) {
			return "", "", At(1+bytes.Count(raw[:i], []byte("\n")),
				"this is a binary file, not a text table; export it as CSV")
		}
	}
	return strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\uFEFF", "", "\u200B", "").
		Replace(string(raw)), guessed, nil
}

// mend reads the bytes that are not UTF-8 as Windows-1252.
func mend(raw []byte) []byte {
	text := make([]byte, 0, len(raw))
	for len(raw) > 0 {
		r, size := utf8.DecodeRune(raw)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(raw[0])
		}
		text, raw = utf8.AppendRune(text, r), raw[size:]
	}
	return text
}

// wideEncoding recognises UTF-32 by its mark, and UTF-16 by its mark or its zeros.
func wideEncoding(raw []byte) encoding.Encoding {
	var zeros [2]int
	head := raw[:min(len(raw), 4096)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	starts := func(mark string) bool { return bytes.HasPrefix(raw, []byte(mark)) }
	switch {
	case starts("\xFF\xFE\x00\x00"), starts("\x00\x00\xFE\xFF"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xFF\xFE"), starts("\xFE\xFF"), zeros[1] > len(head)/3 && zeros[0] < len(head)/20+1:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case zeros[0] > len(head)/3 && zeros[1] < len(head)/20+1:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}
