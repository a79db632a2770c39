package stored

import (
	"context"
	"database/sql"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"masterbelt/conformance/sqlite"
	"masterbelt/conformance/stored/api"
)

// database is the adapter of docs/go.md, with a hook that sees each query.
type database struct {
	db      *sql.DB
	observe func(query string, args []any)
}

func (d database) QueryContext(ctx context.Context, query string, args ...any) (api.SQLRows, error) {
	d.observe(query, args)
	return d.db.QueryContext(ctx, query, args...)
}

func (d database) QueryRowContext(ctx context.Context, query string, args ...any) api.SQLRow {
	return d.db.QueryRowContext(ctx, query, args...)
}

// open makes a dataset of a copy of an export, after some changes to it.
func open(t *testing.T, export, changes string) (context.Context, *database) {
	content, err := os.ReadFile("../out/" + export)
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), export)
	if err := os.WriteFile(path, content, 0o666); err != nil {
		t.Fatal(err)
	}
	db, err := sqlite.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { db.Close() })
	if _, err := db.Exec(changes); err != nil {
		t.Fatal(err)
	}
	adapter := &database{db: db, observe: func(string, []any) {}}
	data, err := api.NewSQLMasterData(t.Context(), adapter)
	if err != nil {
		t.Fatal(err)
	}
	return api.With(t.Context(), data), adapter
}

func TestValuesAreBoundAndNamesQuoted(t *testing.T) {
	ctx, db := open(t, "data.db", "")
	var query string
	var args []any
	db.observe = func(seen string, bound []any) { query, args = seen, bound }
	if _, err := api.Mines.Where(api.MinesFields.Name.Ne("it's")).OrderBy(api.MinesFields.Name.Desc()).Take(1).ToSlice(ctx); err != nil {
		t.Fatal(err)
	}
	want := `SELECT "mines"."id", "mines"."name" FROM "mines" WHERE "mines"."name" IS NOT ? ` +
		`ORDER BY "mines"."name" DESC, "mines"."_rowid_" LIMIT ? OFFSET ?`
	if query != want || !slices.Equal(args, []any{"it's", int64(1), int64(0)}) {
		t.Error(query, args)
	}
}

func TestCompositesAreReadWhenTheExportHasThem(t *testing.T) {
	for export, want := range map[string][]string{"data.db": {"white", "rare"}, "plain.db": nil} {
		ctx, _ := open(t, export, "")
		if opal, found, err := api.Gems.FindBy(ctx, 3); !found || !slices.Equal(opal.Tags, want) {
			t.Error(export, opal, err)
		}
	}
}

func TestEveryValueAndNullDiffersFromNaN(t *testing.T) {
	ctx, _ := open(t, "data.db", "INSERT INTO finds VALUES (1, 1, 0.5), (2, 1, NULL)")
	if count, err := api.Finds.Where(api.FindsFields.Weight.Ne(math.NaN())).Count(ctx); count != 2 {
		t.Error(count, err)
	}
}

func TestWhatAFieldCannotHoldIsAnError(t *testing.T) {
	for changes, want := range map[string]string{
		`UPDATE gems SET carats = 256`:      "column carats: 256 is not a value of uint8",
		`UPDATE gems SET grade = 7`:         "column grade: 7 is not a value of api.Grade",
		`UPDATE gems SET cut = 2`:           "column cut: 2 is not a value of bool",
		`UPDATE gems SET name = NULL`:       "column name: NULL is not a value of string",
		`UPDATE gems SET tags = '[1]'`:      "column tags: at $[0]: expected a string, found 1",
		`ALTER TABLE gems DROP COLUMN name`: "no such column: gems.name",
	} {
		ctx, _ := open(t, "data.db", changes)
		if _, err := api.Gems.ToSlice(ctx); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", changes, err)
		}
	}
}

const manyFinds = `
	WITH RECURSIVE n(i) AS (SELECT 3 UNION ALL SELECT i + 1 FROM n WHERE i < 1000) INSERT INTO mines SELECT i, '' FROM n;
	INSERT INTO finds SELECT id, id, NULL FROM mines`

func queryPlan(t *testing.T, db *sql.DB, query string, args []any) (plan string) {
	rows, err := db.Query("EXPLAIN QUERY PLAN "+query, args...)
	if err != nil {
		t.Fatal(err)
	}
	defer rows.Close()
	for rows.Next() {
		var ignored any
		var step string
		if err := rows.Scan(&ignored, &ignored, &ignored, &step); err != nil {
			t.Fatal(err)
		}
		plan += step + "\n"
	}
	return plan
}

func TestJoinsLookKeysUpInBatchesThroughTheIndex(t *testing.T) {
	ctx, db := open(t, "data.db", manyFinds)
	lookups := 0
	db.observe = func(query string, args []any) {
		if !strings.Contains(query, `FROM "mines"`) {
			return
		}
		lookups++
		if plan := queryPlan(t, db.db, query, args); strings.Contains(plan, "SCAN") || !strings.Contains(plan, "SEARCH") {
			t.Error(plan)
		}
	}
	if count, err := api.Finds.JoinMine(api.Mines).Count(ctx); count != 1000 || lookups != 16 {
		t.Error(count, lookups, err)
	}
}

func TestARangeWithOneEndSearchesAnIndex(t *testing.T) {
	ctx, db := open(t, "data.db", "CREATE INDEX names ON mines (name)")
	var plan string
	db.observe = func(query string, args []any) { plan = queryPlan(t, db.db, query, args) }
	mines, err := api.Mines.Where(api.MinesFields.Name.Ge("E")).ToSlice(ctx)
	if len(mines) != 1 || !strings.Contains(plan, "SEARCH") || !strings.Contains(plan, "INDEX names") {
		t.Error(mines, plan, err)
	}
}

func TestCancellationBetweenQueriesIsTheContextsError(t *testing.T) {
	ctx, db := open(t, "data.db", manyFinds)
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	queries := 0
	db.observe = func(string, []any) {
		if queries++; queries == 3 {
			cancel()
		}
	}
	if _, err := api.Finds.JoinMine(api.Mines).ToSlice(ctx); !errors.Is(err, context.Canceled) || queries != 3 {
		t.Error(queries, err)
	}
}

func TestWideConditionsStayWithinSQLitesDepth(t *testing.T) {
	ctx, _ := open(t, "data.db", manyFinds)
	var even []api.Predicate[api.MinesRecord]
	for id := 0; id < 3000; id += 2 {
		even = append(even, api.MinesFields.Id.Eq(id))
	}
	if count, err := api.Mines.Where(api.Or(even...)).Count(ctx); count != 500 {
		t.Error(count, err)
	}
}

func TestGoroutinesShareADataset(t *testing.T) {
	ctx, _ := open(t, "data.db", "")
	var group sync.WaitGroup
	for range 8 {
		group.Add(1)
		go func() {
			defer group.Done()
			for range 50 {
				pair, _, err := api.Gems.Graded(api.Rough).JoinMine(api.Mines).FirstOrDefault(ctx)
				if pair.Left.Name != "jade" || pair.Right.Name != "Wide" {
					t.Error(pair, err)
				}
			}
		}()
	}
	group.Wait()
}
