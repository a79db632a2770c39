// Reads the columns that an export with "composites: json" stores as text.

package runtime

// scanJSON leaves a field at its zero value when the export has no such column.
func scanJSON[T any](row *sqlCursor, column int, read func(*jsonReader) T) (value T) {
	if row.absent[column] {
		return value
	}
	text := "null"
	if !row.isNull(column) {
		text = scanString(row, column)
	}
	value, err := decodeJSON([]byte(text), read)
	if err != nil {
		row.fail(column, err)
	}
	return value
}
