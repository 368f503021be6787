// Package scripts holds only the test of slurm.sh.
package scripts

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// sbatch stands in for Slurm's: it runs the script on its input at once, for each task of the array.
const sbatch = `#!/usr/bin/env bash
tasks=1
while [ "$1" != /dev/stdin ]; do [ "$1" = --array ] && tasks=${2#1-}; shift; done
shift
script=$(cat)
for task in $(seq "$tasks"); do SLURM_ARRAY_TASK_ID=$task sh -c "$script" job "$@" >>"$LOG" 2>&1; done
echo 7
`

func TestSlurmRefusesEarlyAndGathersWithoutRecomputing(t *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil || runtime.GOOS == "windows" {
		t.Skip("there is no bash")
	}
	scratch := t.TempDir()
	log := filepath.Join(scratch, "log")
	if err := os.WriteFile(filepath.Join(scratch, "sbatch"), []byte(sbatch), 0o700); err != nil {
		t.Fatal(err)
	}
	submit := func(shards string, flags ...string) (jobs string, err error) {
		command := exec.Command("bash",
			append([]string{"slurm.sh", shards, filepath.Join(scratch, "run%j"), "theory", "-quick"}, flags...)...)
		command.Env = append(os.Environ(), "PATH="+scratch+":"+os.Getenv("PATH"), "LOG="+log)
		err = command.Run()
		text, _ := os.ReadFile(log) // it is missing if no job ran
		return string(text), err
	}
	for _, flags := range [][]string{{"-verify"}, {"-only", "study=none"}, {"-shard=1/2"}} {
		if jobs, err := submit("2", flags...); err == nil || jobs != "" {
			t.Errorf("%q submits jobs: %s", flags, jobs)
		}
	}
	if jobs, err := submit("1500"); err == nil || jobs != "" {
		t.Errorf("an array beyond Slurm's limit is submitted: %s", jobs)
	}
	if jobs, err := submit("2", "-fresh"); err != nil || !strings.Contains(jobs, "theory: 0 runs to do, 82 stored") {
		t.Errorf("%v: %s", err, jobs)
	}
}
