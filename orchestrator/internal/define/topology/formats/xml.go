package formats

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

var xmlFormats = format{
	name:      "XML",
	recognise: startsWith(func(line string) bool { return line[0] == '<' }),
	read:      readXML,
}

// element is an open XML element.
type element struct {
	xml.StartElement
	line       int
	text       []byte
	attributes []attribute // from the data inside a node or edge
}

func (e *element) get(name string) string {
	if at := slices.IndexFunc(e.Attr, func(a xml.Attr) bool { return a.Name.Local == name }); at >= 0 {
		return e.Attr[at].Value
	}
	return ""
}

// dialect reads the elements below the root for one XML format. The root's children have depth 1.
type dialect interface {
	start(e *element, depth int) error
	end(e, parent *element, text string) error
}

type xmlReader struct {
	*source
	dialect dialect
	open    []*element
}

func readXML(s *source) error {
	piece := &limitedReader{Reader: s.text, what: "one tag or text", limit: 16 << 20} // yEd embeds pictures
	decoder := xml.NewDecoder(piece)
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	decoder.Entity = xml.HTMLEntity
	r := xmlReader{source: s}
	for {
		piece.used = 0
		token, err := decoder.Token()
		s.line, _ = decoder.InputPos()
		switch token := token.(type) {
		case xml.StartElement:
			err = r.start(token)
		case xml.EndElement:
			err = r.end()
		case xml.CharData:
			if len(r.open) > 0 {
				e := r.open[len(r.open)-1]
				room := input.MaxLine - len(e.text) // longer text is never a value that we use
				e.text = append(e.text, token[:min(len(token), room)]...)
			}
		}
		if err != nil {
			return xmlError(err)
		}
	}
}

func xmlError(err error) error {
	syntax, ok := errors.AsType[*xml.SyntaxError](err)
	switch {
	case errors.Is(err, io.EOF):
		return nil
	case !ok:
		return err
	case strings.Contains(syntax.Msg, "unexpected EOF"):
		return truncatedError("inside an XML element")
	}
	return fmt.Errorf("this is not well-formed XML: %.200s; fix it, or export the file again", syntax.Msg)
}

func (r *xmlReader) start(tag xml.StartElement) error {
	e := &element{StartElement: tag, line: r.line}
	depth := len(r.open)
	r.open = append(r.open, e)
	switch name := tag.Name.Local; {
	case depth == maxNesting:
		return errNesting
	case depth > 0:
		return r.dialect.start(e, depth)
	case r.dialect != nil:
		return errSecondGraph
	case name == "graphml":
		r.Description = "GraphML"
		r.dialect = &graphML{source: r.source, keys: map[string]string{}, defaults: map[string][]attribute{}}
	case name == "network":
		r.Description = "SNDlib XML"
		r.BothWays = true
		r.dialect = &sndlibXML{source: r.source}
	case strings.EqualFold(name, "html"):
		return errors.New("this is a web page, not a topology; download the raw file")
	default:
		return fmt.Errorf("this XML file holds %s, not GraphML or an SNDlib network; export it as GraphML",
			input.Quote(name))
	}
	return nil
}

func (r *xmlReader) end() error {
	e := r.open[len(r.open)-1]
	r.open = r.open[:len(r.open)-1]
	if len(r.open) == 0 {
		return nil
	}
	parent := r.open[len(r.open)-1]
	r.line = e.line
	if err := r.dialect.end(e, parent, strings.TrimSpace(string(e.text))); err != nil {
		return err
	}
	if len(parent.attributes) > maxAttributes {
		return errAttributes
	}
	return nil
}
