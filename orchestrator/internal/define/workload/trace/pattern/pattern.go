// Package pattern cuts a line of a log into fields, by a pattern in the style of nginx's log_format:
//
//	$client - $user [$time] "$request" ${status:int} $size
//
// It is several times as fast as a regular expression, and allocates nothing.
package pattern

import (
	"encoding/binary"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/spec"
)

// MaxFields is the most fields that a pattern may have.
const MaxFields = 200

// Kind says what a field may hold.
type Kind uint8

// The kinds of field.
const (
	Word      Kind = iota // anything up to a blank, or to the character that follows it in the pattern
	Text                  // anything or nothing, and as little as lets the rest of the line match
	Int                   // a whole number, or a dash for none
	Endpoint              // address:port, of which the address is kept
	bracketed             // all that stands between [ and ]
)

var kindNames = []string{Word: "word", Text: "text", Int: "int", Endpoint: "endpoint"}

// Field is a named part of a line. Its name is "_" if it is of no interest.
type Field struct {
	Name string
	Kind Kind
}

// ParseField reads "name" or "name:kind".
func ParseField(text string) (Field, error) {
	name, kindName, typed := strings.Cut(text, ":")
	kind := slices.Index(kindNames, strings.TrimSpace(kindName))
	if typed && kind < 0 {
		return Field{}, spec.Unknown("kind of field", kindName, kindNames)
	}
	return Field{Name: strings.TrimSpace(name), Kind: Kind(max(0, kind))}, nil
}

// Pattern is a compiled pattern. It never changes, so goroutines may share it.
type Pattern struct {
	start string // the text before the first field
	steps []step
}

// step is a field and the text after it, in which a space stands for any run of blanks.
type step struct {
	Field
	after string
	stop  byte // the first of after, or a space
	// Eight bytes of a line start with after if they equal word under the mask.
	word, mask uint64
}

func (s *step) prepare() {
	s.stop = (s.after + " ")[0]
	var bytes [8]byte
	if copy(bytes[:], s.after) < len(s.after) {
		s.word = 1 // which no bytes equal under an empty mask
		return
	}
	s.word, s.mask = binary.LittleEndian.Uint64(bytes[:]), 1<<(8*len(s.after))-1
}

var (
	variable = regexp.MustCompile(`\$(\$|\w+|\{[^{}]+\}|)`)
	blanks   = regexp.MustCompile(`[ \t]+`)
)

// Compile parses a pattern. The fields named in numbers are of the kind Int, unless the pattern gives them another.
func Compile(text string, numbers ...string) (*Pattern, error) {
	text = blanks.ReplaceAllString(strings.TrimLeft(text, " \t"), " ")
	p := &Pattern{}
	literal, done := &p.start, 0
	for _, at := range variable.FindAllStringIndex(text, -1) {
		*literal += text[done:at[0]]
		done = at[1]
		name := text[at[0]+1 : at[1]]
		if name == "$" {
			*literal += "$"
			continue
		}
		field, err := p.nextField(name, *literal, numbers)
		if err != nil {
			return nil, err
		}
		p.steps = append(p.steps, step{Field: field})
		literal = &p.steps[len(p.steps)-1].after
	}
	*literal += text[done:]
	if len(p.steps) == 0 {
		return nil, errors.New("the pattern has no field; write one as $name")
	}
	for i := range p.steps {
		p.steps[i].prepare()
	}
	return p, nil
}

func (p *Pattern) nextField(text, before string, numbers []string) (Field, error) {
	field, err := ParseField(strings.Trim(text, "{}"))
	switch {
	case err != nil:
		return field, err
	case field.Name == "":
		return field, errors.New("a $ names no field; write $name, ${name:kind}, or $$ for a dollar sign")
	case len(p.steps) == MaxFields:
		return field, fmt.Errorf("the pattern has more than %d fields; end it after the last that is needed", MaxFields)
	case len(p.steps) > 0 && before == "":
		return field, fmt.Errorf("nothing sets $%s apart from the field before it; make them one field", field.Name)
	case field.Name != "_" && slices.Contains(p.Names(), field.Name):
		return field, fmt.Errorf("two fields are called $%s; write $_ for one that is not needed", field.Name)
	case strings.Contains(text, ":"):
	case slices.Contains(numbers, field.Name):
		field.Kind = Int
	case strings.HasSuffix(before, "["):
		field.Kind = bracketed
	case strings.HasSuffix(before, `"`):
		field.Kind = Text
	}
	return field, nil
}

// Names lists the fields in their order.
func (p *Pattern) Names() []string {
	names := make([]string, len(p.steps))
	for i, s := range p.steps {
		names[i] = s.Name
	}
	return names
}
