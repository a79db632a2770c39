// Spells a case's probes and queries in the generated API, from outside its package.

package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// driver returns a package whose Run reports every item of the case.
func (c testCase) driver() string {
	var items strings.Builder
	switch {
	case c.JSON == "":
	case c.usesSQL():
		fmt.Fprintf(&items, openDatabase, c.SQLite)
	default:
		fmt.Fprintf(&items, loadDocument, c.JSON)
	}
	for _, p := range c.Probes {
		fmt.Fprintf(&items, "run.Item(%q, func() (any, error) { %s })\n", p.Name, p.body())
	}
	for _, q := range c.Queries {
		fmt.Fprintf(&items, "run.Item(%q, func() (any, error) {\n%s\n})\n", q.Name, c.queryBody(q))
	}
	for _, document := range c.Refused {
		if c.usesSQL() {
			fmt.Fprintf(&items, "run.Skip(%q)\n", document.Name)
		} else {
			fmt.Fprintf(&items, "harness.Refuse(run, %q, %q, api.LoadJSON)\n", document.Name, document.JSON)
		}
	}
	imports, adapter := fmt.Sprintf("api %q", module+"/"+c.ID), ""
	switch {
	case len(c.Files) == 0:
		imports = ""
	case c.JSON == "" && len(c.Probes) == 0:
		imports = fmt.Sprintf("_ %q", module+"/"+c.ID)
	case c.JSON != "" && c.usesSQL():
		imports += fmt.Sprintf("\n%q\n%q", "database/sql", module+"/sqlite")
		adapter = databaseAdapter
	}
	return fmt.Sprintf(driverFile, module+"/harness", imports, adapter, items.String())
}

const driverFile = `package driver

import (
"context"
%q
%s
)
%s
func Run(ctx context.Context, run *harness.Case) error {
%s
return nil
}
`

const loadDocument = `data, err := harness.Load(%q, api.LoadJSON)
if err != nil { return err }
ctx = api.With(ctx, data)
`

const openDatabase = `db, err := sqlite.Open(%q)
if err != nil { return err }
defer db.Close()
data, err := api.NewSQLMasterData(ctx, database{db})
if err != nil { return err }
ctx = api.With(ctx, data)
`

const databaseAdapter = `
type database struct{ db *sql.DB }

func (d database) QueryContext(ctx context.Context, query string, args ...any) (api.SQLRows, error) {
return d.db.QueryContext(ctx, query, args...)
}

func (d database) QueryRowContext(ctx context.Context, query string, args ...any) api.SQLRow {
return d.db.QueryRowContext(ctx, query, args...)
}
`

func (c testCase) usesSQL() bool {
	return c.Options["storage"] == "sql"
}

func (p probe) body() string {
	call := "api." + exported(p.Name) + "()"
	if p.Effects.Cancellable || p.Dataset != "none" {
		call = "api." + exported(p.Name) + "(ctx)"
	}
	if p.Effects.Failable {
		return "return " + call
	}
	return "return " + call + ", nil"
}

func (c testCase) queryBody(q query) string {
	relation, ctx := c.relation(q.chain), "ctx"
	if q.Cancelled {
		ctx = "harness.Cancelled(ctx)"
	}
	row := "[]any{" + joined(q.Columns, c.column) + "}"
	switch q.Terminal {
	case "list":
		return fmt.Sprintf("records, err := %s.ToSlice(%s)\nrows := []any{}\n"+
			"for _, record := range records { _ = record; rows = append(rows, %s) }\nreturn rows, err", relation, ctx, row)
	case "iterate":
		return fmt.Sprintf("rows := []any{}\nfor record, err := range %s.Iter(%s) {\nif err != nil { return nil, err }\n"+
			"_ = record; rows = append(rows, %s)\n}\nreturn rows, nil", relation, ctx, row)
	case "first", "findBy":
		call := fmt.Sprintf("FirstOrDefault(%s)", ctx)
		if q.Terminal == "findBy" {
			call = fmt.Sprintf("FindBy(%s, %s)", ctx, joined(q.Key, c.literal))
		}
		return fmt.Sprintf("record, found, err := %s.%s\nif !found { return nil, err }\n_ = record\nreturn %s, err", relation, call, row)
	default:
		return fmt.Sprintf("return %s.%s(%s)", relation, exported(q.Terminal), ctx)
	}
}

func (c testCase) relation(from chain) string {
	text := "api." + exported(from.Master)
	for _, s := range from.Stages {
		method, arguments := exported(s.Stage), ""
		switch s.Stage {
		case "where":
			arguments = c.predicate(s.Predicate)
		case "orderBy", "thenBy":
			arguments = c.handle(s.Field) + ".Asc()"
			if s.Descending {
				arguments = c.handle(s.Field) + ".Desc()"
			}
		case "skip", "take":
			arguments = s.Count.String()
		case "scope":
			method, arguments = exported(s.Name), joined(s.Arguments, c.literal)
			if slices.Contains([]string{"Plan", "Iter", "ToSlice", "FirstOrDefault", "Count", "Any"}, method) {
				method += "_"
			}
		case "select":
			method += upperFirst(s.Name)
		case "join":
			method, arguments = method+upperFirst(c.cased(s.Reference)), c.relation(s.Right)
		}
		text += "." + method + "(" + arguments + ")"
	}
	return text
}

func (c testCase) predicate(p predicate) string {
	if len(p.Operands) > 0 {
		return "api." + exported(p.Op) + "(" + joined(p.Operands, c.predicate) + ")"
	}
	return c.handle(p.Field) + "." + exported(p.Op) + "(" + joined(p.Values, c.literal) + ")"
}

func (c testCase) handle(f field) string {
	relation := f.Relation
	if master, reference, found := strings.Cut(relation, "Join"); found && f.Side != "" {
		relation = master + "Join" + c.cased(reference)
	}
	return "api." + exported(relation) + "Fields" + c.path(f)
}

func (c testCase) column(f field) string {
	if f.Readonly {
		return "record" + c.path(f) + "()"
	}
	return "record" + c.path(f)
}

func (c testCase) cased(name string) string {
	if c.Options["field_case"] == "pascal" {
		return pascal(name)
	}
	return name
}

func (c testCase) path(f field) string {
	name := c.cased(f.Name)
	if f.Side != "" {
		return "." + exported(f.Side) + "." + exported(name)
	}
	return "." + exported(name)
}

func (c testCase) literal(v value) string {
	switch {
	case v.Type.Kind == "string":
		return strconv.Quote(v.Value.(string))
	case v.Type.Public && v.Variant != "" && c.Options["enum_prefix"] == true:
		return "api." + exported(v.Type.Name) + upperFirst(v.Variant)
	case v.Type.Public && v.Variant != "":
		return "api." + exported(v.Variant)
	default:
		return fmt.Sprint(v.Value)
	}
}

func upperFirst(name string) string {
	return strings.ToUpper(name[:1]) + name[1:]
}

func exported(name string) string {
	if name[0] == '_' {
		return "X" + name
	}
	return upperFirst(name)
}

func pascal(name string) string {
	words := ""
	for word := range strings.FieldsFuncSeq(name, func(r rune) bool { return r == '_' }) {
		words += upperFirst(word)
	}
	if words == "" || words[0] <= '9' {
		return "_" + words
	}
	return words
}

func joined[T any](items []T, spell func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = spell(item)
	}
	return strings.Join(texts, ", ")
}
