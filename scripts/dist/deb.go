package main

import (
	"crypto/md5"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

const controlText = `Package: cachenet
Version: %s
Architecture: %s
Maintainer: The cachenet project
Installed-Size: %d
Suggests: docker.io, containernetworking-plugins
Section: net
Priority: optional
Description: emulator and simulator of caching in content-centric networks
 cachenet builds a network of caching NDN routers as network namespaces, as
 containers or in simulated time, replays requests through it, and reports
 what every router did.
`

var tagged = regexp.MustCompile(`^v\d+\.\d`)

// debianVersion makes an untagged build sort by its date, and before every release.
func debianVersion(version string) string {
	version = strings.ReplaceAll(version, "-", "+")
	if tagged.MatchString(version) {
		return version[1:]
	}
	return "0~" + builtAt.UTC().Format("20060102.1504") + "+" + version
}

func (b *builder) deb(arch string, programs []file) (file, error) {
	files := slices.Concat(
		under("usr/bin", programs...), under("usr/share/doc/cachenet", b.docs...),
		under("usr/share/bash-completion/completions", b.bash), under("usr/share/zsh/vendor-completions", b.zsh),
		under("usr/share/fish/vendor_completions.d", b.fish))
	for _, manual := range b.manuals {
		files = append(files, file{name: "usr/share/man/man1/" + manual.name + ".gz", content: gzipped(manual.content)})
	}
	size := 0
	sums := file{name: "md5sums"}
	for _, f := range files {
		size += len(f.content)
		sums.content = fmt.Appendf(sums.content, "%x  %s\n", md5.Sum(f.content), f.name)
	}
	version := debianVersion(b.version)
	metadata := file{name: "control", content: fmt.Appendf(nil, controlText, version, arch, size/1024)}
	control, controlErr := tarred([]file{metadata, sums})
	data, dataErr := tarred(files)
	// A .deb is an ar archive of these three, in this order.
	ar := arArchive([]file{
		{name: "debian-binary", content: []byte("2.0\n")},
		{name: "control.tar.gz", content: control},
		{name: "data.tar.gz", content: data},
	})
	return file{name: fmt.Sprintf("cachenet_%s_%s.deb", version, arch), content: ar}, errors.Join(controlErr, dataErr)
}

func arArchive(members []file) []byte {
	const header = "%-16s%-12d%-6d%-6d%-8s%-10d`\n" // name, time, owner, group, mode, size
	ar := []byte("!<arch>\n")
	for _, member := range members {
		ar = fmt.Appendf(ar, header, member.name, builtAt.Unix(), 0, 0, "100644", len(member.content))
		ar = append(ar, member.content...)
		if len(member.content)%2 == 1 {
			ar = append(ar, '\n')
		}
	}
	return ar
}
