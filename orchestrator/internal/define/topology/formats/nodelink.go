package formats

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
)

var (
	// nodeLinkKey is one that cachenet's YAML, which may be written as JSON, does not have.
	nodeLinkKey = regexp.MustCompile(`"(source|edges|directed|multigraph)"\s*:`)
	// pythonNumber matches strings too, so that nothing inside one is taken for a number.
	pythonNumber = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|NaN|-?Infinity`)
)

var nodeLink = format{
	name:      "node-link JSON",
	recognise: startsWith(func(line string) bool { return line[0] == '{' }),
	confirm: func(s *source) (bool, error) {
		text, err := s.whole()
		return nodeLinkKey.Match(text), err
	},
	read: readNodeLink,
}

// jsonItem is a node or link, with its values as text.
type jsonItem struct {
	line       int
	attributes []attribute
}

type nodeLinkReader struct {
	*source
	decoder      *json.Decoder
	unread       []byte // the text from offset on, in which lines are not yet counted
	offset       int64
	nodes, links []jsonItem
}

func readNodeLink(s *source) error {
	text, err := s.whole()
	if err != nil {
		return err
	}
	if bytes.Contains(text, []byte("NaN")) || bytes.Contains(text, []byte("Infinity")) {
		text = pythonNumber.ReplaceAllFunc(text, func(match []byte) []byte {
			if match[0] == '"' {
				return match
			}
			return []byte("null")
		})
	}
	s.line = 1
	r := nodeLinkReader{source: s, decoder: json.NewDecoder(bytes.NewReader(text)), unread: text}
	if err := r.document(); err != nil {
		return r.jsonFault(err, text)
	}
	if len(r.links) == 0 {
		return s.fault(1, `this JSON has no list of "links" or "edges"`, "write it with NetworkX's node_link_data")
	}
	return r.build()
}

func (r *nodeLinkReader) jsonFault(err error, text []byte) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		r.advance(int64(len(text)))
		return cutShort("inside its JSON")
	}
	if _, ok := errors.AsType[*json.SyntaxError](err); !ok {
		return err
	}
	// A decoder's offsets leave out the tokens that it has handed over.
	if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal(text, new(struct{}))); ok {
		r.advance(max(r.offset, syntax.Offset-1))
	}
	return fmt.Errorf("this is not valid JSON: %w; mend it, or export the file again", err)
}

// advance moves the line that errors name to the next value from offset on.
func (r *nodeLinkReader) advance(offset int64) {
	rest := bytes.TrimLeft(r.unread[max(0, offset-r.offset):], ", \t\r\n")
	passed := r.unread[:len(r.unread)-len(rest)]
	r.line += bytes.Count(passed, []byte("\n"))
	r.unread, r.offset = rest, r.offset+int64(len(passed))
}

func (r *nodeLinkReader) document() error {
	_, err := r.decoder.Token()
	for err == nil && r.decoder.More() {
		var key json.Token
		if key, err = r.decoder.Token(); err == nil {
			r.advance(r.decoder.InputOffset())
			err = r.member(strings.ToLower(fmt.Sprint(key)))
		}
	}
	if err == nil {
		_, err = r.decoder.Token()
	}
	if r.advance(r.decoder.InputOffset()); err == nil && bytes.HasPrefix(r.unread, []byte("{")) {
		return errSecondGraph
	}
	return err
}

func (r *nodeLinkReader) member(key string) error {
	switch key {
	case "nodes":
		return r.list(key, &r.nodes, "id")
	case "links", "edges":
		return r.list(key, &r.links, "source", "target")
	}
	var value json.RawMessage
	err := r.decoder.Decode(&value)
	switch key {
	case "directed":
		r.BothWays = string(value) == "true"
	case "graph":
		for _, a := range r.attributes(value) {
			r.setGraphAttribute(a.key, a.value)
		}
	}
	return err
}

// list reads objects. An item that is a plain value, or a list of them, has those for the keys given.
func (r *nodeLinkReader) list(name string, items *[]jsonItem, keys ...string) error {
	switch opening, err := r.decoder.Token(); {
	case err != nil:
		return err
	case opening != json.Delim('['):
		return fmt.Errorf("%q is not a list; write the file with NetworkX's node_link_data", name)
	case len(*items) > 0:
		return fmt.Errorf("%q repeats an earlier list; keep one", name)
	}
	for r.decoder.More() {
		r.advance(r.decoder.InputOffset())
		var value json.RawMessage
		if err := r.decoder.Decode(&value); err != nil {
			return err
		}
		item := jsonItem{r.line, r.attributes(value)}
		if value[0] != '{' {
			values := jsonValues(value)
			if len(values) != len(keys) {
				return fmt.Errorf("this item of %q is not an object; give it the keys %s", name, strings.Join(keys, " and "))
			}
			for i, key := range keys {
				item.attributes = append(item.attributes, attribute{key, values[i], r.line})
			}
		}
		if *items = append(*items, item); len(*items) > graph.MaxLinks {
			return fmt.Errorf("more than the limit of %d %s; cut out the part that you need", graph.MaxLinks, name)
		}
	}
	_, err := r.decoder.Token()
	return err
}

// attributes returns the members of an object, and nothing for any other value.
func (r *nodeLinkReader) attributes(object json.RawMessage) (attributes []attribute) {
	var members map[string]json.RawMessage
	if json.Unmarshal(object, &members) != nil {
		return nil
	}
	for _, key := range slices.Sorted(maps.Keys(members)) {
		values := jsonValues(members[key])
		if key = strings.TrimSpace(key); slices.Contains(jsonKeys, strings.ToLower(key)) {
			key = strings.ToLower(key)
		}
		if (key == "pos" || key == "position") && len(values) >= 2 {
			r.doubts.unnamedAxes = true
			// In front, so that coordinates with names win.
			attributes = slices.Insert(attributes, 0, attribute{"longitude", values[0], r.line}, attribute{"latitude", values[1], r.line})
		} else if len(values) > 0 {
			attributes = append(attributes, attribute{key, strings.Join(values, "_"), r.line}) // a grid's ids are pairs
		}
	}
	return attributes
}

var jsonKeys = []string{"id", "name", "source", "target", "from", "to", "pos", "position"}

// jsonValues gives a plain value, or those of a list, as text.
func jsonValues(value json.RawMessage) (texts []string) {
	var items []json.RawMessage
	if value[0] != '[' {
		items = append(items, value)
	} else if json.Unmarshal(value, &items) != nil {
		return nil
	}
	for _, item := range items {
		text := strings.TrimSuffix(string(item), ".0") // 7.0 is the id 7
		if item[0] == '{' || item[0] == '[' || text == "null" || item[0] == '"' && json.Unmarshal(item, &text) != nil {
			return nil
		}
		texts = append(texts, strings.TrimSpace(text))
	}
	return texts
}

func (r *nodeLinkReader) build() error {
	for i, node := range r.nodes {
		r.line = node.line
		if err := r.addNode(cmp.Or(valueOf(node.attributes, "id"), valueOf(node.attributes, "name"), strconv.Itoa(i)), node.attributes); err != nil {
			return err
		}
	}
	byPlace := r.linksByPlace()
	for _, link := range r.links {
		r.line = link.line
		ends := link.ends()
		if byPlace {
			places := wholeNumbers(ends)
			ends = []string{r.Nodes[places[0]].ID, r.Nodes[places[1]].ID}
		}
		if err := r.addEdge(ends[0], ends[1], link.attributes); err != nil {
			return err
		}
	}
	if len(r.nodes) == 0 {
		clear(r.undeclared)
		r.remarkLookalikes()
	}
	return nil
}

func (link jsonItem) ends() []string {
	a := link.attributes
	return []string{cmp.Or(valueOf(a, "source"), valueOf(a, "from")), cmp.Or(valueOf(a, "target"), valueOf(a, "to"))}
}

// linksByPlace reports whether links give places in the list of nodes, as D3 and NetworkX 1 do, because they cannot mean ids.
func (r *nodeLinkReader) linksByPlace() bool {
	numbered := slices.ContainsFunc(r.nodes, func(node jsonItem) bool { return digits(valueOf(node.attributes, "id")) })
	return !numbered && !slices.ContainsFunc(r.links, func(link jsonItem) bool {
		places := wholeNumbers(link.ends())
		return places == nil || slices.Max(places) >= len(r.nodes)
	})
}
