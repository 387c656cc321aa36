package output

import (
	"errors"
	"os"

	"golang.org/x/sys/windows"
)

// isBusy reports whether err is how Windows guards a file that another program has open.
// To open such a file is a sharing violation, but to rename another over it is denied.
func isBusy(err error) bool {
	_, renaming := errors.AsType[*os.LinkError](err)
	return errors.Is(err, windows.ERROR_SHARING_VIOLATION) || renaming && errors.Is(err, windows.ERROR_ACCESS_DENIED)
}
