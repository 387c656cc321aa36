package fleet

import (
	"fmt"
	"strings"
	"testing"
)

func TestOldKernels(t *testing.T) {
	for _, c := range []struct {
		kernel        Kernel
		userNamespace bool
		want          string
	}{
		{"3.10.0-1160.el7.x86_64", false, "need 3.17"},
		{"3.17.0", false, "how many datagrams"},
		{"4.2.8", true, "use sudo"},
		{"4.9.0-19-amd64", true, "how many datagrams"},
		{"4.12-rc1", true, `"" <nil>`},
		{"10.0", true, `"" <nil>`},
		{"unnumbered", true, `"" <nil>`},
	} {
		remark, err := c.kernel.Check(c.userNamespace)
		if got := fmt.Sprintf("%q %v", remark, err); !strings.Contains(got, c.want) {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}
