// Package sqlite opens exported databases with the driver that the tests pin.
package sqlite

import (
	"database/sql"

	_ "modernc.org/sqlite"
)

// Open opens an export.
func Open(path string) (*sql.DB, error) {
	return sql.Open("sqlite", path)
}
