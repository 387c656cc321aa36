package limit

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"regexp"
)

const stoppedMark = "a script was stopped: "

// LogTo returns a Process.Stopped that writes the status where Explain can find it.
func LogTo(log io.Writer) func(Status) {
	return func(status Status) {
		text, _ := json.Marshal(status) // it has only strings and numbers
		fmt.Fprintf(log, "\n%s%s\n", stoppedMark, text)
	}
}

// One operation may take all the memory before the watcher looks. Go then crashes, and these are in its report.
var (
	outOfStack  = regexp.MustCompile(`stack overflow|runtime\.newstack\(`)
	outOfMemory = regexp.MustCompile(`out of memory|cannot allocate memory|pthread_create failed|` +
		`runtime\.(sysMap|sysUsed|persistentalloc|\(\*(mheap|mcache|pageAlloc)\)\.)`)
)

// Explain reads the errors of a process that has ended while it ran the script in file.
// It reports whether they show that the script ended it.
func Explain(log []byte, file string) (status Status, found bool) {
	status.File = file
	_, stopped, found := bytes.Cut(log, []byte(stoppedMark))
	switch {
	case found:
		_ = json.NewDecoder(bytes.NewReader(stopped)).Decode(&status) // a damaged one has no cause
		if status.File == "" {
			status.File = file
		}
	case outOfStack.Match(log):
		status.Cause = "runaway memory: a value is nested too deeply; keep a list, and not a value inside a value"
	case outOfMemory.Match(log):
		status.Cause = "runaway memory: the script asks for more than its process can get; " + memoryCure
	}
	return status, status.Cause != ""
}
