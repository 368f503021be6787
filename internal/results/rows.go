package results

// Rows holds what a run adds to each table, without the key columns.
type Rows map[string][][]string

// Own is the name under which a run returns its own row, whichever table that goes to.
const Own = "runs"

// Add appends a row to a table.
func (r Rows) Add(name string, cells ...string) { r[name] = append(r[name], cells) }

// The values of the column status.
const (
	OK       = "ok"
	Diverged = "diverged"
	Failed   = "failed" // by an error or a panic; its other cells are empty
)

// Status returns that of a run that has not failed.
func Status(diverged bool) string {
	if diverged {
		return Diverged
	}
	return OK
}
