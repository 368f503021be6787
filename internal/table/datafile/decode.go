package datafile

import (
	"bytes"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/gabriel-vasile/mimetype"
	"golang.org/x/net/html/charset"
)

// documents are the kinds of text that hold no table which we can read.
var documents = []string{"text/html", "text/xml", "application/json", "application/x-ndjson", "application/pdf"}

// plain unifies the line ends, and drops what only marks a file or is invisible.
var plain = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\uFEFF", "", "\u200B", "")

// decode returns the text of a file of some kind.
func decode(raw []byte, kind *mimetype.MIME) (string, error) {
	if mimetype.EqualsAny(kind.String(), documents...) {
		return "", At(1, "this is a %s document; download or export the table as CSV", kind.Extension())
	}
	// The library reads only the first bytes that it is shown, and ASCII says nothing of an encoding.
	telling := bytes.TrimLeftFunc(append(slices.Clip(raw), '\n'), func(r rune) bool { return r < utf8.RuneSelf })
	encoding, _, _ := charset.DetermineEncoding(telling, "")
	decoded, _ := encoding.NewDecoder().Bytes(raw) // what it cannot read is refused below
	text := plain.Replace(strings.TrimRight(string(decoded), "\x00\x1A"))
	bad := strings.IndexFunc(text, func(r rune) bool { return r < '\t' || r > '\r' && r < '\x1B' })
	switch {
	case bad >= 0:
		return "", At(1+strings.Count(text[:bad], "\n"), "this is a binary file (%s), or text in an encoding that "+
			"has no mark; unpack it, or save the table as .xlsx or as CSV in UTF-8", kind)
	case !utf8.ValidString(text):
		return "", At(1, "the file mixes UTF-8 with another encoding; save all of it as UTF-8")
	}
	return text, nil
}
