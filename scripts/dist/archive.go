package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io/fs"
	"testing/fstest"
	"time"
)

var builtAt = time.Now().Truncate(time.Second)

// tree holds files in memory, with the folders above them, for the standard archivers to walk.
func tree(files []file) fs.FS {
	all := fstest.MapFS{}
	for _, f := range files {
		all[f.name] = &fstest.MapFile{Data: f.content, Mode: 0o644, ModTime: builtAt}
		if f.executable {
			all[f.name].Mode = 0o755
		}
		for end := range f.name {
			if f.name[end] == '/' {
				all[f.name[:end]] = &fstest.MapFile{Mode: fs.ModeDir | 0o755, ModTime: builtAt}
			}
		}
	}
	return all
}

func tarred(files []file) ([]byte, error) {
	var plain bytes.Buffer
	archive := tar.NewWriter(&plain)
	err := errors.Join(archive.AddFS(tree(files)), archive.Close())
	return gzipped(plain.Bytes()), err
}

var compression = gzip.DefaultCompression

func gzipped(content []byte) []byte {
	var out bytes.Buffer
	w, _ := gzip.NewWriterLevel(&out, compression) // it fails only for an invalid level
	_, _ = w.Write(content)                        // writing to a buffer cannot fail
	_ = w.Close()
	return out.Bytes()
}

func zipped(files []file) ([]byte, error) {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	err := errors.Join(archive.AddFS(tree(files)), archive.Close())
	return out.Bytes(), err
}
