package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"

	"github.com/cachenet/cachenet/internal/testenv"
)

// Checking types from source finds what compiling for another system would, in a fraction of the time.
func TestTheCodeIsSoundOnOtherSystems(t *testing.T) {
	root := testenv.Root(t)
	for system, arch := range map[string]string{"darwin": "arm64", "windows": "amd64", "linux": "arm64", "js": "wasm"} {
		patterns := []string{"./..."}
		if system == "js" { // a browser runs the core of a lab
			patterns = []string{
				"./orchestrator/internal/lab",
				"./orchestrator/internal/lab/api",
				"./orchestrator/internal/lab/prompt",
				"./orchestrator/cmd/playground/worker",
			}
		}
		ours, err := packages.Load(&packages.Config{
			Mode:  packages.LoadAllSyntax,
			Dir:   root,
			Env:   append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+arch),
			Tests: true,
			ParseFile: func(files *token.FileSet, path string, text []byte) (*ast.File, error) {
				file, err := parser.ParseFile(files, path, text, parser.SkipObjectResolution)
				for i := 0; err == nil && !strings.HasPrefix(path, root) && i < len(file.Decls); i++ {
					if function, ok := file.Decls[i].(*ast.FuncDecl); ok {
						function.Body = nil // of a library, only the declarations matter
					}
				}
				return file, err
			},
		}, patterns...)
		if err != nil || len(ours) == 0 {
			t.Fatalf("%s: %d packages: %v", system, len(ours), err)
		}
		for _, p := range ours {
			if strings.HasSuffix(p.ID, ".test") {
				continue // the main package that go test writes
			}
			for _, fault := range p.Errors {
				t.Errorf("%s/%s: %v", system, arch, fault)
			}
		}
	}
}
