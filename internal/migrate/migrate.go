// Package migrate reads what earlier releases stored, and hands it on in today's form.
//
// It describes each old format itself, and takes from the rest of the project only the plain data of
// package plan. So a setting can be removed elsewhere, and an old file still opens or says why it cannot.
package migrate

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// object is a JSON object of an old format.
type object map[string]any

func (o object) child(name string) object {
	child, _ := o[name].(map[string]any) // one that is absent is empty
	return child
}

func (o object) number(name string) float64 {
	v, _ := o[name].(float64) // one that is absent is zero
	return v
}

func (o object) text(name string) string {
	text, _ := o[name].(string) // one that is absent is empty
	return text
}

func encode(v any) json.RawMessage {
	text, _ := json.Marshal(v) // it was read from JSON
	return text
}

// convert reads a value of JSON as some type. What does not fit stays zero.
func convert[T any](v any) (converted T) {
	_ = json.Unmarshal(encode(v), &converted)
	return converted
}

// without removes the settings that have a neutral value. It keeps the others, and returns their names.
func (o object) without(neutral map[string]string) (remaining []string) {
	for _, name := range slices.Sorted(maps.Keys(neutral)) {
		value, present := o[name]
		if !present && neutral[name] == "" || string(encode(value)) == neutral[name] {
			delete(o, name)
		} else {
			remaining = append(remaining, name)
		}
	}
	return remaining
}

func vanished(names []string) error {
	if names == nil {
		return nil
	}
	return fmt.Errorf("it relies on a setting that no longer exists: %s. CHANGELOG.md says what to do",
		strings.Join(names, ", "))
}
