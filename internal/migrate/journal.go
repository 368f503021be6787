package migrate

import (
	"encoding/json"
)

// JournalSettings takes the settings in the header or in a stage of a journal of the formats 1 to 5, and
// returns them in today's form. Each of those formats only added settings and kinds of line to the one before.
func JournalSettings(text json.RawMessage) (json.RawMessage, error) {
	var settings map[string]json.RawMessage
	if err := json.Unmarshal(text, &settings); err != nil {
		return nil, err
	}
	// Format 1 wrote this value for a -forcing that was not given. The later ones marked that they did not.
	if string(settings["forcing"]) == "0.001" && settings["adaptable"] == nil {
		settings["forcing"] = json.RawMessage("0")
	}
	delete(settings, "adaptable")
	return encode(settings), nil
}
