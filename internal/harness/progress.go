package harness

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"
)

// progress reports on standard error: in one line that is redrawn on a
// terminal, and otherwise in a plain line every ten seconds.
type progress struct {
	name     string
	out      io.Writer
	terminal bool

	mu             sync.Mutex
	began          time.Time
	runs, finished int
	workers        int
	work, done     float64 // in the runs' guessed seconds
	pace           float64 // seconds for each of those, as of the last run
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	if !ok {
		return false
	}
	info, err := file.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0
}

// start begins to report, until the function that it returns is called.
func (p *progress) start(runs, stored, workers int) (stop func()) {
	p.began, p.runs, p.workers, p.pace = time.Now(), runs, workers, 1/float64(workers)
	fmt.Fprintf(p.out, "%s: %d runs to do, %d stored, %d at a time\n", p.name, runs, stored, workers)
	every := 10 * time.Second
	if p.terminal {
		every = 250 * time.Millisecond
	}
	quit := make(chan struct{})
	var group sync.WaitGroup
	group.Go(func() {
		for tick := time.Tick(every); ; {
			select {
			case <-tick:
				p.show(false)
			case <-quit:
				p.show(true)
				return
			}
		}
	})
	return func() {
		close(quit)
		group.Wait()
	}
}

func (p *progress) finish(cost float64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.finished, p.done = p.finished+1, p.done+cost; p.finished >= p.workers && p.done > 0 {
		p.pace = time.Since(p.began).Seconds() / p.done
	}
}

func (p *progress) show(last bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	spent := time.Since(p.began)
	line := fmt.Sprintf("%d/%d runs in %v", p.finished, p.runs, spent.Round(time.Second))
	if !last {
		left := max(time.Duration(p.pace*p.work*float64(time.Second))-spent, time.Second)
		line += fmt.Sprintf(", about %v left", left.Round(time.Second))
	}
	p.write(line, last || !p.terminal)
}

func (p *progress) warn(message string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.write("warning: "+message, true)
}

func (p *progress) write(line string, keep bool) {
	line = p.name + ": " + line
	if p.terminal {
		line = "\r\x1b[K" + line
	}
	if keep {
		line += "\n"
	}
	fmt.Fprint(p.out, line)
}
