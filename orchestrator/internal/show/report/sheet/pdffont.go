package sheet

import (
	"bytes"
	"compress/zlib"
	"encoding/json"
	"errors"
	"math"
	"strings"
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
)

const fontName = "LiberationSans"

// addFont embeds the part of the font that has these letters. The library's way for Unicode would be
// most of a report's time, so ASCII is cut from a font that holds nothing else.
func addFont(doc *fpdf.Fpdf, letters string) {
	if strings.ContainsFunc(letters, func(r rune) bool { return r < ' ' || r > '~' }) {
		addWholeFont(doc)
		return
	}
	ascii := asciiFont()
	cut := fpdf.UTF8CutFont(bytes.Clone(ascii.ttf), " "+letters)
	ascii.OriginalSize = len(cut)
	definition, err := json.Marshal(ascii)

	var compressed bytes.Buffer
	w := compressors.Get().(*zlib.Writer)
	defer compressors.Put(w)
	w.Reset(&compressed)
	_, writeErr := w.Write(cut)
	doc.SetError(errors.Join(err, writeErr, w.Close()))
	doc.AddFontFromBytes(fontName, "", definition, compressed.Bytes())
}

var compressors = sync.Pool{New: func() any { return zlib.NewWriter(nil) }}

// addWholeFont gives the library a copy, since that writes into a font as it cuts it.
func addWholeFont(doc *fpdf.Fpdf) {
	doc.AddUTF8FontFromBytes(fontName, "", bytes.Clone(liberationsansregular.TTF))
}

// simpleFont is the library's definition of a font with one byte for a letter.
type simpleFont struct {
	Tp, Name, File string
	Desc           fpdf.FontDescType
	Cw             [256]int
	OriginalSize   int
	ttf            []byte
}

var asciiFont = sync.OnceValue(func() simpleFont {
	const em, nonSymbolic = 1000, 1 << 5
	whole := fpdf.NewCustom(&fpdf.InitType{})
	addWholeFont(whole)
	f := simpleFont{Tp: "TrueType", Name: fontName, File: fontName + ".z", Desc: whole.GetFontDesc(fontName, "")}
	f.Desc.Flags = nonSymbolic
	face, letters := font.DefaultCache.Lookup(sans, em), ""
	for r := ' '; r <= '~'; r++ {
		letters, f.Cw[r] = letters+string(r), int(math.Round(face.Width(string(r)).Points()))
	}
	f.ttf = fpdf.UTF8CutFont(bytes.Clone(liberationsansregular.TTF), letters)
	return f
})
