// The entry to the JSON loader.

package runtime

import (
	"fmt"
)

// LoadJSON reads a document that the JSON exporter wrote. It fails on any value
// that its field cannot hold exactly, and on a missing field that cannot be
// null. A missing master has no records. Unknown keys are passed over.
func LoadJSON(data []byte) (*MasterData, error) {
	loaded, err := decodeJSON(data, decodeMasterData)
	if err != nil {
		return nil, fmt.Errorf("masterbelt: loading JSON: %w", err)
	}
	return loaded, nil
}
