package commands

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/cachenet/cachenet/internal/testenv"
	"github.com/cachenet/cachenet/orchestrator/internal/e2e"
)

// sbatch runs the given tasks of a job array as Slurm would, and returns how many failed.
func sbatch(t *testing.T, dir, shards string, array []int, tasks ...int) (failed int) {
	for _, task := range tasks {
		cmd := exec.Command("sh", filepath.Join(testenv.Root(t), "docs/examples/sweep.sbatch"),
			"--topo", "line:nodes=2", "--requests", "10", "--repetitions", "4", "--compact")
		cmd.Dir = dir
		cmd.Env = append(os.Environ(), "PATH="+testenv.Programs(t)+":"+os.Getenv("PATH"), "SHARDS="+shards,
			fmt.Sprint("SLURM_ARRAY_TASK_ID=", task), fmt.Sprint("SLURM_ARRAY_TASK_COUNT=", len(array)),
			fmt.Sprint("SLURM_ARRAY_TASK_MIN=", slices.Min(array)),
			fmt.Sprint("SLURM_ARRAY_TASK_MAX=", slices.Max(array)))
		if output, err := cmd.CombinedOutput(); err != nil {
			t.Logf("task %d: %s", task, output)
			failed++
		}
	}
	return failed
}

func TestPartOfASlurmArrayKeepsItsDivision(t *testing.T) {
	dir := t.TempDir()
	failed := sbatch(t, dir, "", []int{1, 2, 3, 4}, 3) // the others never start
	failed += sbatch(t, dir, "", []int{1, 2}, 1, 2)
	failed += sbatch(t, dir, "", []int{4}, 4)
	shards := filepath.Join(dir, "shards")
	e2e.OrFatal(t, testenv.Cachenet(t, "report", shards).Run())
	if joined := e2e.Load(t, shards); failed > 0 || joined.Partial || len(joined.Runs) != 4 {
		t.Errorf("%d tasks failed, and there are %d runs", failed, len(joined.Runs))
	}
	if sbatch(t, dir, "", []int{1, 2, 3, 4, 5}, 1)+sbatch(t, dir, "2", []int{1}, 1) != 2 {
		t.Error("another division was accepted")
	}
}

func TestASlurmArrayOfUnknownSizeIsRefused(t *testing.T) {
	dir := t.TempDir()
	if sbatch(t, dir, "", []int{1, 3}, 1)+sbatch(t, dir, "", []int{0, 1}, 1) != 2 {
		t.Error("the number of shards was guessed")
	}
	e2e.OrFatal(t, os.MkdirAll(filepath.Join(dir, "shards/7"), 0o777))
	if sbatch(t, dir, "", []int{1}, 1) != 1 || sbatch(t, dir, "8", []int{1}, 1) != 0 {
		t.Error("beside earlier shards, SHARDS must be needed and must do")
	}
}
