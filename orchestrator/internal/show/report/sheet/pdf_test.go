package sheet

import (
	"bytes"
	"os/exec"
	"strings"
	"testing"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/cachenet/cachenet/internal/testenv"
)

// A letter beyond ASCII, off the page, has the font embedded in the other way.
func TestBothWaysOfEmbeddingTheFontLookAndReadAlike(t *testing.T) {
	read := func(pdf []byte, program string, args ...string) []byte {
		cmd := exec.Command(testenv.NeedProgram(t, program), args...)
		cmd.Stdin = bytes.NewReader(pdf)
		out, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("%s: %v\n%s", program, err, out)
		}
		return out
	}
	for _, label := range []string{"lce", `Hit ratio (%) \ "x:y=0.5" ~`, "ABCDEFGHIJKLMNOPQRSTUVWXYZ"} {
		var pictures [2][]byte
		for i, unseen := range []string{"", "é"} {
			pdf, err := (&Sheet{Width: 300, Height: 40, Draw: func(c draw.Canvas) {
				style := Text(12, text.XLeft, text.YBottom)
				c.FillText(style, vg.Point{X: 5, Y: 10}, label)
				c.FillText(style, vg.Point{X: -100}, unseen)
			}}).PDF()
			if err != nil || bytes.Contains(pdf, []byte("WinAnsi")) != (unseen == "") {
				t.Fatalf("%q and %q: the font is embedded in the wrong way (%v)", label, unseen, err)
			}
			if got := strings.TrimSpace(string(read(pdf, "pdftotext", "-", "-"))); got != label {
				t.Errorf("%q reads as %q", label, got)
			}
			pictures[i] = read(pdf, "pdftoppm", "-gray", "-")
		}
		if !bytes.Equal(pictures[0], pictures[1]) {
			t.Errorf("%q looks different", label)
		}
	}
}
