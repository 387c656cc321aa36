package formats

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
)

var (
	// nodeLinkKey matches the keys that distinguish node-link JSON from cachenet's YAML written as JSON.
	nodeLinkKey = regexp.MustCompile(`"(source|edges|directed|multigraph|entity)"\s*:`)
	// pythonNumber matches NaN and Infinity, which Python writes but JSON forbids.
	// It matches strings too, so that those words are left alone inside one.
	pythonNumber = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|NaN|-?Infinity`)
)

var nodeLink = format{
	name:      "node-link JSON",
	recognise: startsWith(func(line string) bool { return line[0] == '{' }),
	confirm: func(s *source) (bool, error) {
		text, err := s.readAll()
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
	neighbours   [][]jsonItem // by node, in NetworkX's adjacency_data
}

func readNodeLink(s *source) error {
	text, err := s.readAll()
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
		return r.jsonError(err, text)
	}
	if err := r.linkNeighbours(); err != nil {
		return err
	}
	if len(r.links) == 0 {
		return s.errorAt(1, `this JSON has no list of "links" or "edges"`, "write it with NetworkX's node_link_data")
	}
	return r.build()
}

func (r *nodeLinkReader) jsonError(err error, text []byte) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		r.advance(int64(len(text)))
		return truncatedError("inside its JSON")
	}
	if _, ok := errors.AsType[*json.SyntaxError](err); !ok {
		return err
	}
	// A Decoder's error offset leaves out the tokens that it has already returned, so parse again for the true one.
	if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal(text, new(struct{}))); ok {
		r.advance(max(r.offset, syntax.Offset-1))
	}
	return fmt.Errorf("this is not valid JSON: %w; fix it, or export the file again", err)
}

// advance sets the current line, for errors, to that of the first value at or after offset.
func (r *nodeLinkReader) advance(offset int64) {
	rest := bytes.TrimLeft(r.unread[max(0, offset-r.offset):], ", \t\r\n")
	passed := r.unread[:len(r.unread)-len(rest)]
	r.line += bytes.Count(passed, []byte("\n"))
	r.unread = rest
	r.offset += int64(len(passed))
}

func (r *nodeLinkReader) document() error {
	_, err := r.decoder.Token()
	for err == nil && r.decoder.More() {
		var key json.Token
		key, err = r.decoder.Token()
		if err == nil {
			r.advance(r.decoder.InputOffset())
			err = r.member(strings.ToLower(fmt.Sprint(key)))
		}
	}
	if err == nil {
		_, err = r.decoder.Token()
	}
	r.advance(r.decoder.InputOffset())
	if err == nil && bytes.HasPrefix(r.unread, []byte("{")) {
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
	case "entity":
		r.Description = "YAFS JSON"
		return r.list(key, &r.nodes, "id")
	case "link":
		return r.yafsLinks()
	case "adjacency":
		return r.adjacency()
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
	case "multigraph":
	default:
		r.ignore(ofFile, key)
	}
	return err
}

// list reads a list of objects. An item may also give just the values of keys, in order:
// ["a", "b"] is short for {"source": "a", "target": "b"}.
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
				return fmt.Errorf("this item of %q is not an object; give it the keys %s",
					name, strings.Join(keys, " and "))
			}
			for i, key := range keys {
				item.attributes = append(item.attributes, attribute{key, values[i], r.line})
			}
		}
		*items = append(*items, item)
		if len(*items) > graph.MaxLinks {
			return fmt.Errorf("more than the limit of %d %s; cut out the part that you need", graph.MaxLinks, name)
		}
	}
	_, err := r.decoder.Token()
	return err
}

func (r *nodeLinkReader) build() error {
	for i, node := range r.nodes {
		r.line = node.line
		id := cmp.Or(valueOf(node.attributes, "id"), valueOf(node.attributes, "name"), strconv.Itoa(i))
		if err := r.addNode(id, node.attributes); err != nil {
			return err
		}
	}
	byIndex := r.linksByIndex()
	for _, link := range r.links {
		r.line = link.line
		ends := link.ends()
		if byIndex {
			indexes := wholeNumbers(ends)
			ends = []string{r.Nodes[indexes[0]].ID, r.Nodes[indexes[1]].ID}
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

// linksByIndex reports whether links name their ends by index in the list of nodes, as D3 and NetworkX 1 do.
// That is so if every end is a valid index, and no node has a number for its id.
func (r *nodeLinkReader) linksByIndex() bool {
	hasNumericID := func(node jsonItem) bool { return isDigits(valueOf(node.attributes, "id")) }
	return !slices.ContainsFunc(r.nodes, hasNumericID) && !slices.ContainsFunc(r.links, func(link jsonItem) bool {
		indexes := wholeNumbers(link.ends())
		return indexes == nil || slices.Max(indexes) >= len(r.nodes)
	})
}
