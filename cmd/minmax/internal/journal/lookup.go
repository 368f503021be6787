package journal

import "github.com/dsminmax/dsminmax/cmd/minmax/internal/simulator"

// known is an entry that need not be paid for again.
type known struct {
	Entry
	counted bool // whether the run has counted it toward its budget
}

// KeepsAll reports whether the evaluations of this run can be looked up too. Under noise no request
// comes twice, and direct search counts every one, so there they only go to the file.
func (j *Journal) KeepsAll() bool { return !j.settings.Noisy && j.settings.Method == Global }

// index files an entry under its request. The value of an exact model also answers the same point under the
// present seed. Only the test for noise asks for another seed, and it must not get this value back.
func (j *Journal) index(e Entry, counted bool) {
	requests := []simulator.Request{e.Request}
	if !j.settings.Noisy {
		requests = append(requests, simulator.NewRequest(e.X, e.Y, j.settings.Seed))
	}
	k := &known{e, counted}
	for _, r := range requests {
		if key := string(r.Binary()); j.known[key] == nil {
			j.known[key] = k
		}
	}
}

// Find returns the entry of a request, and whether the caller must count it as an evaluation of this stage.
func (j *Journal) Find(r simulator.Request) (e Entry, uncounted, found bool) {
	j.mu.Lock()
	defer j.mu.Unlock()
	k := j.known[string(r.Binary())]
	if k == nil {
		return Entry{}, false, false
	}
	uncounted = !k.counted
	k.counted = k.counted || j.KeepsAll()
	return k.Entry, uncounted, true
}

// Add records an evaluation of this run.
func (j *Journal) Add(e Entry) error {
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.KeepsAll() {
		j.entries = append(j.entries, e)
		j.index(e, true)
	}
	return j.write(line{Entry: &e})
}
