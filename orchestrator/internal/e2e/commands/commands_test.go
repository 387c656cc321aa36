package commands

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/cachenet/cachenet/internal/testenv"
)

func TestScripts(t *testing.T) {
	programs, root := testenv.Programs(t), testenv.Root(t)
	testscript.Run(t, testscript.Params{
		Dir: filepath.Join("testdata", "script"),
		Setup: func(env *testscript.Env) error {
			env.Setenv("PATH", programs+string(os.PathListSeparator)+env.Getenv("PATH"))
			env.Setenv("ROOT", root)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"cachenet": func(ts *testscript.TestScript, fails bool, args []string) {
				if err := ts.Exec("cachenet", args...); (err != nil) != fails {
					ts.Fatalf("cachenet ended with: %v", err)
				}
			},
			// rejects runs cachenet, and wants the exit status of bad input.
			"rejects": func(ts *testscript.TestScript, _ bool, args []string) {
				if err := ts.Exec("cachenet", args...); err == nil || err.Error() != "exit status 2" {
					ts.Fatalf("cachenet ended with %v, not exit status 2", err)
				}
			},
		},
	})
}
