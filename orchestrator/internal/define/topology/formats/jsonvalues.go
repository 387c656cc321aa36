package formats

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"
)

// attributes returns the members of an object, and nothing for any other value.
func (r *nodeLinkReader) attributes(object json.RawMessage) (attributes []attribute) {
	var members map[string]json.RawMessage
	if json.Unmarshal(object, &members) != nil {
		return nil
	}
	for _, key := range slices.Sorted(maps.Keys(members)) {
		values := jsonValues(members[key])
		key = strings.TrimSpace(key)
		if slices.Contains(jsonKeys, strings.ToLower(key)) {
			key = strings.ToLower(key)
		}
		if (key == "pos" || key == "position") && len(values) >= 2 {
			r.ambiguities.unnamedAxes = true
			// These go first, so that explicit longitude and latitude members override them.
			longitude := attribute{"longitude", values[0], r.line}
			latitude := attribute{"latitude", values[1], r.line}
			attributes = slices.Insert(attributes, 0, longitude, latitude)
		} else if len(values) > 0 {
			joined := strings.Join(values, "_") // a grid's ids are pairs
			attributes = append(attributes, attribute{key, joined, r.line})
		} else if nested := string(members[key]); !slices.Contains([]string{"null", "[]", "{}"}, nested) {
			attributes = append(attributes, attribute{key + " {…}", nested, r.line}) // only to be noted as ignored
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
		if item[0] == '{' || item[0] == '[' || text == "null" {
			return nil
		}
		if item[0] == '"' {
			if err := json.Unmarshal(item, &text); err != nil {
				return nil
			}
		}
		texts = append(texts, strings.TrimSpace(text))
	}
	return texts
}
