package main

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"io/fs"
	"path"
	"strings"
)

const (
	labPage = "orchestrator/internal/lab/web/page/"
	// The files here are added to the lab's page, and replace those of the same name.
	additions = "orchestrator/internal/lab/playground/page/"

	// With this Content-Security-Policy, the browser refuses every request, and every inline script but the import map.
	policy = "default-src 'none'; script-src data: 'wasm-unsafe-eval' 'sha256-%s'; worker-src blob:; " +
		"style-src data:; img-src data:; base-uri 'none'; form-action 'none'"
)

// readFiles returns texts by their paths.
func readFiles(root fs.FS, patterns ...string) (map[string]string, error) {
	files := map[string]string{}
	for _, pattern := range patterns {
		names, _ := fs.Glob(root, pattern) // the patterns are valid
		if len(names) == 0 {
			return nil, fmt.Errorf("there is no %s; run this from the repository's root", pattern)
		}
		for _, name := range names {
			text, err := fs.ReadFile(root, name)
			if err != nil {
				return nil, err
			}
			files[name] = string(text)
		}
	}
	return files, nil
}

func assemble(root fs.FS, program []byte, bridge string) (string, error) {
	files, err := readFiles(root, labPage+"*.*", additions+"*.*")
	if err != nil {
		return "", err
	}
	supplies, err := gatherSupplies(root)
	if err != nil {
		return "", err
	}
	supplies.Worker = bridge + files[additions+"worker.js"]
	delete(files, additions+"worker.js")
	modules := moduleURLs(files)
	imports := toJSON(struct {
		Imports map[string]string `json:"imports"`
	}{modules})
	hash := sha256.Sum256([]byte(imports))

	csp := fmt.Sprintf(`<meta http-equiv="Content-Security-Policy" content="`+policy+`">`,
		base64.StdEncoding.EncodeToString(hash[:]))
	style := dataURL("text/css", files[labPage+"style.css"]+files[additions+"workshop.css"])
	scripts := `<script type="importmap">` + imports + `</script>` +
		`<script type="module" src="` + modules["main.js"] + `"></script>`
	data := `<script type="application/json" id="supplies">` + toJSON(supplies) + `</script>` +
		`<script type="text/plain" id="program">` + gzipBase64(program) + `</script>`

	page := files[labPage+"index.html"]
	for _, edit := range []struct{ old, new string }{
		{`<link rel="stylesheet" href="style.css">`, csp + `<link rel="stylesheet" href="` + style + `">`},
		{`<script type="module" src="main.js"></script>`, scripts},
		{`<main>`, files[additions+"tabs.html"] + `<main>` + files[additions+"workshop.html"]},
		{`</body>`, data + `</body>`},
	} {
		before, after, found := strings.Cut(page, edit.old)
		if !found {
			return "", fmt.Errorf("%sindex.html has no %s", labPage, edit.old)
		}
		page = before + edit.new + after
	}
	return page, nil
}

// moduleURLs makes an import map. A module at a data: URL has no folder, so its imports become bare names.
func moduleURLs(files map[string]string) map[string]string {
	modules := map[string]string{}
	for _, folder := range []string{labPage, additions} {
		for name, text := range files {
			if strings.HasPrefix(name, folder) && path.Ext(name) == ".js" {
				base := path.Base(name)
				code := strings.ReplaceAll(text, " from './", " from '") + "//# sourceURL=" + base
				modules[base] = dataURL("text/javascript", code)
			}
		}
	}
	return modules
}

func dataURL(mediaType, text string) string {
	return "data:" + mediaType + ";charset=utf-8;base64," + base64.StdEncoding.EncodeToString([]byte(text))
}

// toJSON escapes angle brackets, so its result cannot end the script element that it is in.
func toJSON[T any](value T) string {
	text, _ := json.Marshal(value) // strings always encode
	return string(text)
}

func gzipBase64(program []byte) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write(program) // writing to a buffer cannot fail
	_ = w.Close()
	return base64.StdEncoding.EncodeToString(packed.Bytes())
}
