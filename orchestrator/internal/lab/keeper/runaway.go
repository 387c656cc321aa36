package keeper

import (
	"fmt"
	"os"
	"strings"

	"github.com/cachenet/cachenet/internal/limit"
	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/home"
)

// limitScripts lets a runaway script end the keeper of a simulated lab. Its log then says why.
func limitScripts(folder home.Folder) error {
	log, err := os.OpenFile(folder.Path(logFile), os.O_WRONLY|os.O_APPEND, 0)
	if err == nil {
		limit.Enforce(limit.Process{Stopped: limit.LogTo(log)})
	}
	return err
}

// runawayIn returns the fault of the script that has ended a lab's keeper, or nil if none has.
func runawayIn(folder home.Folder) error {
	m, _ := readManifest(folder)
	var files []string
	for _, script := range m.Scripts {
		files = append(files, script.Path)
	}
	return explainLog(folder, strings.Join(files, " or "))
}

func explainLog(folder home.Folder, scriptFiles string) error {
	log, _ := os.ReadFile(folder.Path(logFile)) // without one, there is nothing to explain
	status, found := limit.Explain(log, scriptFiles)
	if !found || status.File == "" {
		return nil
	}
	return control.FaultOf(status)
}

// brokenByScript is the error for a command to a lab that a script has ended, or else nil.
func brokenByScript(folder home.Folder) error {
	runaway := runawayIn(folder)
	if runaway == nil {
		return nil
	}
	return fmt.Errorf("the lab is broken: %w; fix the script, and run `cachenet lab reload`", runaway)
}
