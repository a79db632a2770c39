package memory

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	"masterbelt/conformance/memory/api"
)

func loaded(t *testing.T) context.Context {
	text, err := os.ReadFile("../out/data.json")
	if err != nil {
		t.Fatal(err)
	}
	data, err := api.LoadJSON(text)
	if err != nil {
		t.Fatal(err)
	}
	return api.With(t.Context(), data)
}

func names(t *testing.T, ctx context.Context, relation gems) string {
	records, err := relation.ToSlice(ctx)
	if err != nil {
		t.Error(err)
	}
	var names []string
	for _, record := range records {
		names = append(names, record.Name)
	}
	return strings.Join(names, " ")
}

func TestPlanCanBeInspected(t *testing.T) {
	fields := api.GemsFields
	relation := api.Gems.Where(api.And(fields.Id.Between(1, 5), api.Not(fields.Cut.Eq(true)))).OrderBy(fields.Name.Desc()).Skip(2)
	plan := relation.Plan()
	operands := plan.Predicates[0].(api.AndPredicate[gem]).Operands
	between := operands[0].(api.BetweenPredicate[gem, int])
	cut := operands[1].(api.NotPredicate[gem]).Operand.(api.BoolEqPredicate[gem])
	ordering := plan.Orderings[0].(api.DescOrdering[gem, string])
	got := []any{plan.Source, plan.Skip, plan.Take, between.Field.Name, between.Low, between.High, cut.Field.Name, cut.Value, ordering.Field.Name}
	if want := []any{api.MasterSource{Name: "Gems"}, 2, -1, "id", 1, 5, "cut", true, "name"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if plan.Predicates[0] = nil; relation.Plan().Predicates[0] == nil {
		t.Error("changing a plan changed its relation")
	}
}

func TestNothingThatACallerHoldsIsShared(t *testing.T) {
	records := []gem{{Id: 1, Name: "jade"}, {Id: 2, Name: "ruby"}}
	ctx := api.With(t.Context(), api.NewMasterData(nil, records, nil))
	records[0].Name = "changed"
	returned, _ := api.Gems.ToSlice(ctx)
	returned[1].Name = "changed"

	ids := []int{1, 2}
	base := api.Gems.Where(api.GemsFields.Id.In(ids...)).Where(api.And[gem]()).Where(api.And[gem]())
	ids[0] = 9
	first, second := base.Where(api.GemsFields.Id.Eq(1)), base.Where(api.GemsFields.Id.Eq(2))
	if got := names(t, ctx, base) + ", " + names(t, ctx, first) + ", " + names(t, ctx, second); got != "jade ruby, jade, ruby" {
		t.Error(got)
	}
}

func TestTheFirstOfTwoRecordsWithOneKeyIsFound(t *testing.T) {
	mines := []api.MinesRecord{{Id: 1, Name: "first"}, {Id: 1, Name: "second"}}
	ctx := api.With(t.Context(), api.NewMasterData(mines, []gem{{Mine_id: 1}}, nil))
	found, _, _ := api.Mines.FindBy(ctx, 1)
	pair, _, _ := api.Gems.JoinMine(api.Mines).FirstOrDefault(ctx)
	if count, _ := api.Mines.Count(ctx); found != mines[0] || pair.Right != mines[0] || count != 2 {
		t.Error(found, pair, count)
	}
}

func TestALongJoinDropsOnlyWhatHasNoMatch(t *testing.T) {
	mines := []api.MinesRecord{{Id: 0}, {Id: 1}, {Id: 2, Name: "closed"}}
	var finds []api.FindsRecord
	var want []api.FindsJoinMinePair
	for id := range 2_500 {
		finds = append(finds, api.FindsRecord{Id: id, Mine_id: id % 5})
		if id%5 < 2 {
			want = append(want, api.FindsJoinMinePair{Left: finds[id], Right: mines[id%5]})
		}
	}
	ctx := api.With(t.Context(), api.NewMasterData(mines, nil, finds))
	pairs, err := api.Finds.JoinMine(api.Mines.Where(api.MinesFields.Name.Ne("closed"))).ToSlice(ctx)
	if !slices.Equal(pairs, want) {
		t.Error(len(pairs), err)
	}
}

func TestLookupsDoNotAllocate(t *testing.T) {
	ctx := loaded(t)
	if count := testing.AllocsPerRun(10, func() { api.Gems.FindBy(ctx, 3) }); count != 0 {
		t.Error(count)
	}
}

func TestStaticsSeeTheStagesOfTheirReceiver(t *testing.T) {
	if total, err := api.Gems.Graded(api.Fine).Total(loaded(t)); total != 2 || err != nil {
		t.Error(total, err)
	}
}

func TestQueriesNeedADataset(t *testing.T) {
	_, listed := api.Gems.ToSlice(t.Context())
	_, _, found := api.Gems.FindBy(t.Context(), 1)
	_, joined := api.Gems.JoinMine(api.Mines).Count(t.Context())
	for _, err := range []error{listed, found, joined} {
		if !errors.Is(err, api.ErrNoMasterData) {
			t.Error(err)
		}
	}
}

// expiring is cancelled from its nth look on.
type expiring struct {
	context.Context
	looks *int
}

func (ctx expiring) Err() error {
	if *ctx.looks--; *ctx.looks < 0 {
		return context.Canceled
	}
	return nil
}

func TestLongQueriesStopMidway(t *testing.T) {
	finds := make([]api.FindsRecord, 20_000)
	for i := range finds {
		finds[i] = api.FindsRecord{Id: i * 7919 % len(finds), Mine_id: 1}
	}
	ctx := api.With(t.Context(), api.NewMasterData([]api.MinesRecord{{Id: 1}}, nil, finds))
	id := api.FindsFields.Id
	for name, query := range map[string]struct {
		// looks is more than the steps before the one under test take.
		looks int
		run   func(context.Context) error
	}{
		"filter": {5, func(ctx context.Context) error { _, err := api.Finds.Where(id.Ge(0)).Count(ctx); return err }},
		"sort":   {40, func(ctx context.Context) error { _, err := api.Finds.OrderBy(id.Asc()).ToSlice(ctx); return err }},
		"join":   {5, func(ctx context.Context) error { _, err := api.Finds.JoinMine(api.Mines).ToSlice(ctx); return err }},
	} {
		if err := query.run(expiring{ctx, &query.looks}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestIteratorYieldsOneErrorAfterCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(loaded(t))
	defer cancel()
	var errs []error
	for _, err := range api.Gems.Iter(ctx) {
		errs = append(errs, err)
		cancel()
	}
	if !slices.Equal(errs, []error{nil, context.Canceled}) {
		t.Error(errs)
	}
	if _, err := api.Patient(ctx); err != context.Canceled {
		t.Errorf("a cancellable function returned %v", err)
	}
}

// The race detector watches this one.
func TestGoroutinesShareADatasetAndRelations(t *testing.T) {
	ctx := loaded(t)
	fine := api.Gems.Graded(api.Fine).Where(api.GemsFields.Id.Gt(0)).Where(api.GemsFields.Id.Lt(9))
	var group sync.WaitGroup
	for range 8 {
		group.Add(1)
		go func() {
			defer group.Done()
			for range 200 {
				sorted := names(t, ctx, fine.Where(api.GemsFields.Cut.Eq(true)).OrderBy(api.GemsFields.Carats.Desc()))
				found, _, _ := fine.FindBy(ctx, 3)
				pairs, _ := fine.JoinMine(api.Mines).Count(ctx)
				if sorted != "ruby opal" || found.Name != "opal" || pairs != 2 {
					t.Error(sorted, found, pairs)
				}
			}
		}()
	}
	group.Wait()
}

func TestLoaderSaysWhereAValueIsWrong(t *testing.T) {
	const good = `{"gems": [{"id": 1, "name": "a", "grade": 1, "carats": 2, "cut": true, "tags": ["x"], "mine_id": 1}]}`
	for _, c := range []struct{ old, new, want string }{
		{`"carats": 2`, `"carats": 256`, `at $.gems[0].carats: expected a value of uint8, found 256`},
		{`"carats": 2`, `"carats": false`, `at $.gems[0].carats: expected null | uint8, found false`},
		{`"id": 1`, `"id": 1e3`, `at $.gems[0].id: expected a value of int, found 1e3`},
		{`"grade": 1`, `"grade": 7`, `at $.gems[0].grade: expected a variant of api.Grade, found 7`},
		{`["x"]`, `["x", {}]`, `at $.gems[0].tags[1]: expected a string, found {}`},
		{`"a"`, `"\ud83d"`, `at $.gems[0].name: expected Unicode text, found "\ud83d"`},
		{`"a"`, "\"\xff\"", `the text is not UTF-8`},
		{`"name": "a",`, ``, `at $.gems[0]: "name" is missing`},
		{`"cut": true`, `"cut": true, "cut": true`, `at $.gems[0]: "cut" appears twice`},
		{`{"gems"`, `{"mines": [{"id": 1, "name": ""}, {"id": 2, "name": ""}, {"id": 2, "name": ""}], "gems"`, `at $.mines[2]: $.mines[1] has the same primary key`},
		{`"carats": 2,`, ``, ``},
		{`"a"`, `"\ud83d\udc09\\ud83d", "new": [{"a": "]}\""}]`, ``},
		{`{"gems"`, "\ufeff {\"other\": 1, \"gems\"", ``},
		{`1}]}`, `1}]`, `unexpected end of JSON input`},
	} {
		if !strings.Contains(good, c.old) {
			t.Fatalf("%s is not in the document", c.old)
		}
		got := ""
		if _, err := api.LoadJSON([]byte(strings.Replace(good, c.old, c.new, 1))); err != nil {
			got = strings.TrimPrefix(err.Error(), "masterbelt: loading JSON: ")
		}
		if got != c.want {
			t.Errorf("%s: got %q, want %q", c.new, got, c.want)
		}
	}
}

func TestRecordsMarshalWithTheirSourceNames(t *testing.T) {
	opal, _, _ := api.Gems.FindBy(loaded(t), 3)
	text, err := json.Marshal(opal)
	if want := `{"id":3,"name":"opal","grade":2,"carats":4,"tags":["white","rare"],"mine_id":1}`; string(text) != want {
		t.Error(string(text), err)
	}
}
