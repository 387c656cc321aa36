package packet

import (
	"bytes"
	"strings"
	"testing"
)

// The types are those of NDN's naming conventions, revision 3.
func TestTypedComponentsAreWrittenAsOtherLibrariesDo(t *testing.T) {
	digest := strings.Repeat("a7", 32)
	for uri, wire := range map[string]string{
		"/seg=0":                    "320100",
		"/off=256":                  "34020100",
		"/v=65536":                  "360400010000",
		"/t=4294967296":             "38080000000100000000",
		"/seq=18446744073709551615": "3a08ffffffffffffffff",
		"/sha256digest=" + digest:   "0120" + digest,
		"/params-sha256=" + digest:  "0220" + digest,
		"/32=a%20b":                 "2003612062",
		"/t%3D1":                    "0803743d31",
		"/58=abc":                   "3a03616263",
		"/56=%00%01":                "38020001",
		"/2=%01":                    "020101",
	} {
		want := Name(fromHex(t, wire))
		got, err := ParseName(uri)
		if err != nil || !bytes.Equal(got, want) || want.String() != uri {
			t.Errorf("%s reads as %x (%v), and %s is written %s", uri, []byte(got), err, wire, want)
		}
	}
}

func TestBadTypedComponentsAreRefused(t *testing.T) {
	for _, uri := range []string{
		"/t=", "/seq=-1", "/off=1.5", "/v=18446744073709551616", "/SEG=1", "/0=a", "/65536=a",
		"/sha256digest=a7", "/params-sha256=" + strings.Repeat("zz", 32),
	} {
		if name, err := ParseName(uri); err == nil {
			t.Errorf("%s reads as %s", uri, name)
		}
	}
}
