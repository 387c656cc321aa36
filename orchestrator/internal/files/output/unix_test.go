//go:build unix

package output

import (
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

func TestSaveWritesThroughALink(t *testing.T) {
	for _, file := range []string{oldFile(t), filepath.Join(t.TempDir(), "absent")} {
		link := Target{Path: filepath.Join(t.TempDir(), "link")}
		must(t, os.Symlink(file, link.Path))
		if link.Check() == nil {
			t.Errorf("a link to %s is accepted without Replace", file)
		}
		link.Replace = true
		must(t, link.Check())
		must(t, link.Save(text("new")))
		expectContent(t, file, "new")
		if to, err := os.Readlink(link.Path); to != file {
			t.Errorf("the link now leads to %q (%v)", to, err)
		}
	}
}

func ownerOf(t *testing.T, path string) [2]int {
	t.Helper()
	var stat syscall.Stat_t
	must(t, syscall.Stat(path, &stat))
	return [2]int{int(stat.Uid), int(stat.Gid)}
}

func TestTheRealUser(t *testing.T) {
	dir := t.TempDir()
	for _, c := range []struct {
		ownerOf, uid, gid string
		known             bool
		want              [2]int
	}{
		{},
		{uid: "1234"},
		{uid: "me", gid: "5678"},
		{uid: "1234", gid: "5678", known: true, want: [2]int{1234, 5678}},
		{ownerOf: dir, uid: "1234", gid: "5678", known: true, want: ownerOf(t, dir)},
	} {
		t.Setenv("CACHENET_OWNER_OF", c.ownerOf)
		t.Setenv("SUDO_UID", c.uid)
		t.Setenv("SUDO_GID", c.gid)
		user, group, known := realUser()
		if known != c.known || known && [2]int{user, group} != c.want {
			t.Errorf("%+v: got %d, %d, %v", c, user, group, known)
		}
	}
}
