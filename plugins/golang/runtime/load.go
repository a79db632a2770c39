// The entry to the JSON loader.

package runtime

import (
	"fmt"
)

// LoadJSON reads a document that the JSON exporter wrote. It fails on any value
// that its field cannot hold exactly, on a missing field that cannot be null,
// and on two records with one primary key. A missing master has no records.
// Unknown keys are passed over.
func LoadJSON(data []byte) (*MasterData, error) {
	loaded, err := decodeJSON(data, decodeMasterData)
	if err != nil {
		return nil, fmt.Errorf("masterbelt: loading JSON: %w", err)
	}
	return loaded, nil
}

func (e *memoryExecutor[R, K]) refuseRepeatedKeys(in *jsonReader, table string) {
	if row := e.index.repeat; row != noRow && in.err == nil {
		in.failf("$.%s[%d] has the same primary key", table, e.rowOf(e.keyOf(&e.records[row])))
		in.path = fmt.Sprintf(".%s[%d]", table, row)
	}
}
