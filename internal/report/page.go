package report

import (
	"bytes"
	"cmp"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"
	"text/template"
)

var escaper = strings.NewReplacer(
	`\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`, "<", "&lt;", ">", "&gt;", "&", "&amp;",
	"|", `\|`, "#", `\#`, "~", `\~`, "$", `\$`, "@", `\@`, "://", `\://`, "www.", `www\.`, "\n", " ", "\r", " ",
)

// escape keeps text from being read as Markdown or HTML.
func escape(text string) string { return escaper.Replace(text) }

// Path returns a figure's file, from the top of the output folder.
func (f Figure) Path(experiment, format string) string {
	if f.Paper.Number != 0 {
		return f.Name + "." + format
	}
	return path.Join(experiment, f.Name+"."+format)
}

// Markdown returns the page in an experiment's folder. Its template has these functions, each of
// which takes a name, and escapes what it places: fact, figure, table and verdict. The function has reports
// whether a fact is set, a table has rows, or a claim has runs.
func (r Report) Markdown(experiment, format string) ([]byte, error) {
	page, err := template.New(experiment).Funcs(template.FuncMap{
		"fact":    func(name string) string { return escape(cmp.Or(r.Facts[name], "-")) },
		"figure":  func(name string) string { return r.figure(name, experiment, format) },
		"table":   func(name string) string { return markdownTable(r.table(name).Rows) },
		"verdict": r.verdicts,
		"has": func(name string) bool {
			return r.Facts[name] != "" || len(r.table(name).Rows) > 1 || r.claim(name).measured()
		},
	}).Parse(r.Page + contrastSection)
	if err != nil {
		return nil, err
	}
	var text bytes.Buffer
	text.WriteString("# " + escape(r.Title) + "\n\n")
	if r.Warning != "" {
		text.WriteString("**" + escape(r.Warning) + "**\n\n")
	}
	for _, note := range r.Notes {
		text.WriteString(escape(note) + "\n\n")
	}
	err = page.Execute(&text, nil)
	if r.Choices != nil {
		text.WriteString("\n## Tuning\n\n[tuning.csv](tuning.csv) has the score of every candidate.\n\n")
	}
	for _, choice := range r.Choices {
		text.WriteString("- " + escape(choice) + "\n")
	}
	return tidy(text.Bytes()), err
}

var blankLines = regexp.MustCompile(`\n{3,}`)

// tidy removes the gaps that a template's actions leave.
func tidy(text []byte) []byte {
	return append(bytes.TrimSpace(blankLines.ReplaceAll(text, []byte("\n\n"))), '\n')
}

func (r Report) table(name string) Table {
	if i := slices.IndexFunc(r.Tables, func(t Table) bool { return t.Name == name }); i >= 0 {
		return r.Tables[i]
	}
	return Table{}
}

func (r Report) claim(name string) Claim {
	if i := slices.IndexFunc(r.Claims, func(c Claim) bool { return c.Name == name }); i >= 0 {
		return r.Claims[i]
	}
	return Claim{}
}

// verdicts returns the claim of a name, or all whose names begin with that word.
func (r Report) verdicts(name string) (text string) {
	for _, c := range r.Claims {
		if c.Name == name || strings.HasPrefix(c.Name, name+" ") {
			text += c.markdown()
		}
	}
	return text
}

func (r Report) figure(name, experiment, format string) string {
	i := slices.IndexFunc(r.Figures, func(f Figure) bool { return f.Name == name })
	if i < 0 {
		return ""
	}
	file := strings.TrimPrefix("../"+r.Figures[i].Path(experiment, format), "../"+experiment+"/")
	link := "[" + escape(r.Figures[i].Chart.Title) + "](" + file + ")"
	if format == "pdf" {
		return link
	}
	return "!" + link
}

func markdownTable(rows [][]string) string {
	if len(rows) < 2 {
		return "No runs bear on this."
	}
	var text strings.Builder
	for i, row := range rows {
		for _, cell := range row {
			text.WriteString("|" + escape(cell))
		}
		text.WriteString("|\n")
		if i == 0 {
			text.WriteString(strings.Repeat("|---", len(row)) + "|\n")
		}
	}
	return text.String()
}

// markdown returns the verdict, with the rule and the cases of each comparison.
func (c Claim) markdown() string {
	if !c.measured() {
		return ""
	}
	source := c.Section
	if c.Section == Ours {
		source = "our own claim"
	}
	text := fmt.Sprintf("**%s** (%s). Verdict: **%s**. %s\n\n", escape(c.Statement), escape(source), c.Verdict,
		escape(c.Finding))
	for _, comparison := range c.comparisons {
		if comparison.Routine && (Claim{}).Judged(comparison).Verdict == Holds {
			continue
		}
		text += "- " + escape(comparison.Rule()+" We measure "+comparison.values()+".") + "\n"
	}
	return strings.ReplaceAll(text, " \n", "\n") + "\n"
}
