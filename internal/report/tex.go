package report

import (
	"fmt"
	"strings"
	"unicode"
)

var texNames = map[rune]string{
	'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '$': `\$`, '&': `\&`, '#': `\#`, '%': `\%`, '_': `\_`,
	'^': `\textasciicircum{}`, '~': `\textasciitilde{}`, '<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`,
	'λ': `$\lambda$`, '−': `$-$`, '–': "--",
}

// longestWord is the number of letters after which a name may break, so that it stays within a narrow column.
const longestWord = 16

// texText keeps text from being read as LaTeX. A letter that its default fonts lack is given by its code.
func texText(text string) string {
	var out strings.Builder
	for _, word := range strings.Fields(text) {
		out.WriteByte(' ')
		letters := []rune(word)
		for _, r := range letters {
			switch {
			case texNames[r] != "":
				out.WriteString(texNames[r])
			case r > unicode.MaxLatin1, r > '~' && r < 'À', r < ' ', strings.ContainsRune("ÐðÞþ", r):
				fmt.Fprintf(&out, `\allowbreak(U+%04X)`, r)
			default:
				out.WriteRune(r)
			}
			if len(letters) > longestWord {
				out.WriteString(`\allowbreak{}`)
			}
		}
	}
	return strings.TrimSpace(out.String())
}

// tabular returns a table as wide as the line, which needs no package. Its columns have the given shares
// of that width. The first record is the header, and one with a single cell spans all columns.
func tabular(size string, shares []float64, records [][]string) []byte {
	const column = `p{\dimexpr%v\linewidth-2\tabcolsep\relax}`
	text := fmt.Appendf(nil, "{\\%s\\setlength{\\tabcolsep}{2pt}\\noindent\\begin{tabular}{", size)
	for _, share := range shares {
		text = fmt.Appendf(text, column, share)
	}
	text = append(text, "}\n\\hline\n"...)
	for i, record := range records {
		var cells []string
		for _, cell := range record {
			cells = append(cells, `\raggedright{}`+texText(cell))
		}
		if len(cells) == 1 {
			cells[0] = fmt.Sprintf(`\multicolumn{%d}{`+column+`}{\itshape%s}`, len(shares), 1, cells[0])
		}
		text = append(text, strings.Join(cells, " & ")+" \\tabularnewline\n"...)
		if i == 0 {
			text = append(text, "\\hline\n"...)
		}
	}
	return append(text, "\\hline\n\\end{tabular}}\n"...)
}
