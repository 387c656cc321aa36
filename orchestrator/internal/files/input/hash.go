package input

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"os"
	"sync"
	"time"
)

// hashes spares a large trace from being hashed for the experiment file that names it, and again for its runs.
var hashes sync.Map // of the hex string, by fileVersion

type fileVersion struct {
	path     string
	size     int64
	modified time.Time
}

// SHA256 returns the hash, in hex, of a file as it is stored.
func SHA256(path string) (string, error) {
	const large = 16 << 20 // too large to be rewritten within one tick of a file system's clock
	info, err := os.Stat(path)
	if err != nil || info.Size() < large {
		return hashFile(path)
	}
	version := fileVersion{path, info.Size(), info.ModTime()}
	if sum, known := hashes.Load(version); known {
		return sum.(string), nil
	}
	sum, err := hashFile(path)
	if err == nil {
		hashes.Store(version, sum)
	}
	return sum, err
}

func hashFile(path string) (string, error) {
	source, err := os.Open(path)
	if err != nil {
		return "", systemError(path, err)
	}
	hash := sha256.New()
	_, err = io.Copy(hash, source)
	if err = errors.Join(err, source.Close()); err != nil {
		return "", systemError(path, err)
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}
