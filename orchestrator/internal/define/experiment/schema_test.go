package experiment

import (
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v3"

	_ "github.com/cachenet/cachenet/internal/node/host" // registers nrr, which the league tunes
	"github.com/cachenet/cachenet/internal/testenv"
)

//go:generate go test -count=1 -run TestTheSchema

type schema struct {
	Dialect     string            `json:"$schema,omitempty"`
	Ref         string            `json:"$ref,omitempty"`
	Description string            `json:"description,omitempty"`
	Type        []string          `json:"type,omitempty"`
	Enum        []string          `json:"enum,omitempty"`
	Minimum     *float64          `json:"minimum,omitempty"`
	Maximum     *float64          `json:"maximum,omitempty"`
	Items       *schema           `json:"items,omitempty"`
	AnyOf       []schema          `json:"anyOf,omitempty"`
	Required    []string          `json:"required,omitempty"`
	Properties  map[string]schema `json:"properties,omitempty"`
	Additional  *bool             `json:"additionalProperties,omitempty"`
	Definitions map[string]schema `json:"definitions,omitempty"`
}

func typed(types ...string) schema { return schema{Type: types} }
func listOf(s schema) schema       { return schema{Type: []string{"array"}, Items: &s} }
func oneOrMany(s schema) schema    { return schema{AnyOf: []schema{s, listOf(s)}} }

func object(required []string, parts ...map[string]schema) schema {
	s := schema{Type: []string{"object"}, Required: required, Properties: map[string]schema{}, Additional: new(false)}
	for _, part := range parts {
		maps.Copy(s.Properties, part)
	}
	return s
}

func optionSchema(o Option) schema {
	one := typed("string", "number")
	switch {
	case o.Choices != nil:
		one = schema{Enum: o.Choices}
	case o.Kind == Number:
		one = schema{Type: []string{"number"}, Minimum: &o.Min, Maximum: &o.Max}
	case o.Kind == Whole:
		one = schema{Type: []string{"integer"}, Minimum: &o.Min, Maximum: &o.Max}
	case o.Name == "classes":
		keys := map[string]schema{}
		for _, key := range ClassKeys {
			keys[key], keys[strings.ReplaceAll(key, "-", "_")] = oneOrMany(one), oneOrMany(one)
		}
		one = oneOrMany(schema{AnyOf: []schema{one, object([]string{"consumers"}, keys)}})
	case o.Kind == Set:
		one = oneOrMany(one)
	}
	s := oneOrMany(one)
	s.Description = o.Usage()
	return s
}

// schemaOfCode takes its keys from the lists that the reader checks against.
func schemaOfCode(t *testing.T) schema {
	definitions, settings := map[string]schema{}, map[string]schema{}
	for _, o := range Options {
		definitions[o.Name] = optionSchema(o)
		for _, spelling := range []string{o.Name, strings.ReplaceAll(o.Name, "-", "_")} {
			settings[spelling] = schema{Ref: "#/definitions/" + o.Name}
		}
	}
	for _, key := range scriptKeys {
		for _, spelling := range []string{key, strings.ReplaceAll(key, "-", "_")} {
			settings[spelling] = schema{
				Type: []string{"string"}, Description: "the text of the script, in place of its file",
			}
		}
	}
	text, figure := typed("string"), typed("number", "string")
	known := map[string]schema{
		"name": text, "title": text, "out": text, "rank-by": text, "rivals": oneOrMany(text),
		"repetitions": {Type: []string{"integer"}, Minimum: new(1.0), Maximum: new(float64(maxRepetitions))},
		"says":        text, "experiment": text, "metric": text, "strategy": text, "versus": oneOrMany(text),
		"average": typed("boolean"),
		"compare": {Enum: comparisons}, "where": object(nil, settings),
		"rises": text, "falls": text, "tuned": oneOrMany(text),
		"assumes": oneOrMany(text), "untestable": text,
		"about": figure, "after": figure, "paper": oneOrMany(figure),
		"tolerance": figure, "above": figure, "below": figure,
	}
	pick := func(keys []string) map[string]schema {
		picked := map[string]schema{}
		for _, key := range keys {
			picked[key] = known[key]
			if !slices.Contains(slices.Collect(maps.Keys(known)), key) {
				t.Fatalf("the key %s has no schema", key)
			}
		}
		return picked
	}
	known["readings"] = listOf(object([]string{"name"}, pick(readingKeys)))
	known["claims"] = listOf(object([]string{"says"}, pick(ClaimKeys)))
	known["experiments"] = listOf(object([]string{"name"}, settings, pick(experimentKeys)))
	provenance := map[string]schema{}
	for _, key := range provenanceKeys {
		provenance[strings.ReplaceAll(key, "-", "_")] = schema{Description: "ignored"}
	}
	whole := object(nil, settings, pick(fileKeys), provenance)
	whole.Dialect = "http://json-schema.org/draft-07/schema#"
	whole.Description = "A cachenet experiment file"
	whole.Definitions = definitions
	return whole
}

func TestTheSchemaAgreesWithTheCode(t *testing.T) {
	dir := filepath.Join(testenv.Root(t), "experiments")
	path := filepath.Join(dir, "schema.json")
	want, err := json.MarshalIndent(schemaOfCode(t), "", " ")
	if err != nil {
		t.Fatal(err)
	}
	testenv.Generated(t, "experiments/schema.json", append(want, '\n'))
	compiled, err := jsonschema.NewCompiler().Compile(path)
	if err != nil {
		t.Fatal(err)
	}
	samples := map[string]bool{
		"catalogue: 5": false, "alpha: [1, -1]": false, "runtime: vm": false, "experiments: [{cache: 1}]": false,
	}
	for _, h := range BuiltIn() {
		text, _ := os.ReadFile(filepath.Join(dir, h.Name+".yaml"))
		samples[string(text)] = true
	}
	if files, _ := filepath.Glob(filepath.Join(dir, "*.yaml")); len(files) != len(BuiltIn()) {
		t.Errorf("of %v, only %v can be read", files, BuiltIn())
	}
	for text, valid := range samples {
		var document any
		if err := yaml.Unmarshal([]byte(text), &document); err != nil {
			t.Fatal(err)
		}
		_, loadErr := loadText(text)
		if schemaErr := compiled.Validate(document); (schemaErr == nil) != valid || (loadErr == nil) != valid {
			t.Errorf("%.60q: the schema says %v, and the code %v", text, schemaErr, loadErr)
		}
	}
}
