package process

import (
	"fmt"
	"io"
	"os/exec"
	"strings"
	"testing"
)

func TestAProgramsEndAndLastWordsAreReported(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("there is no sh")
	}
	c, err := Start([]string{"sh", "-c", `echo "$WORD"; echo oops >&2; sleep 60 & exit 3`},
		Options{Env: []string{"WORD=hello"}})
	if err != nil {
		t.Fatal(err)
	}
	printed, _ := io.ReadAll(c.Out) // it ends only once the sleeper has been killed
	if err := c.Stop(0); string(printed) != "hello\n" || fmt.Sprint(err) != "exit status 3" ||
		!strings.HasSuffix(c.LastWords(), "oops") {
		t.Errorf("it printed %q, and ended with %v%s", printed, err, c.LastWords())
	}
}
