// Command benchmark prints how FindBy and a join in memory grow with the rows,
// beside plain Go that reads the same records in the same order.
package main

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"
	"runtime"
	"slices"
	"time"

	"masterbelt/conformance/memory/api"
)

// steps is how many lookups or joined rows one run has, at any size.
const steps = 1_000_000

const columns = "%-12v %9v %18v %17v %6v %6v %6v %11v\n"

func main() {
	fmt.Println("Nanoseconds for each lookup or joined row")
	fmt.Printf(columns, "ids", "rows", "FindBy, 1,000 keys", "FindBy, all keys", "slice", "map", "join", "join by map")
	for _, ids := range []string{"consecutive", "scattered"} {
		for _, rows := range []int{1_000, 100_000, 1_000_000} {
			t := newTable(rows, ids == "scattered")
			fmt.Printf(columns, ids, rows,
				// The first keys are spread over the whole table.
				median(1_000, func() { t.findBy(t.keys[:1_000]) }), median(rows, func() { t.findBy(t.keys) }),
				median(rows, t.indexSlice), median(rows, t.indexMap),
				median(rows, t.join), median(rows, t.joinByMap))
		}
	}
}

// table has as many finds as mines, and each find refers to another mine.
type table struct {
	ctx   context.Context
	mines []api.MinesRecord
	finds []api.FindsRecord
	byID  map[int]api.MinesRecord
	// order has the rows of mines, shuffled, and keys has their ids.
	order, keys []int
}

func newTable(rows int, scattered bool) *table {
	random := rand.New(rand.NewPCG(1, 2))
	t := &table{byID: make(map[int]api.MinesRecord, rows), order: random.Perm(rows)}
	for len(t.mines) < rows {
		mine := api.MinesRecord{Id: len(t.mines) + 1, Name: "mine"}
		if scattered {
			mine.Id = int(random.Int32())
		}
		if _, taken := t.byID[mine.Id]; !taken {
			t.mines, t.byID[mine.Id] = append(t.mines, mine), mine
		}
	}
	for i, row := range t.order {
		t.keys = append(t.keys, t.mines[row].Id)
		t.finds = append(t.finds, api.FindsRecord{Id: i + 1, Mine_id: t.mines[row].Id})
	}
	t.ctx = api.With(context.Background(), api.NewMasterData(t.mines, nil, t.finds))
	return t
}

func (t *table) findBy(keys []int) {
	for _, key := range keys {
		mine, _, _ := api.Mines.FindBy(t.ctx, key)
		require(mine.Id == key)
	}
}

// indexSlice is told each key's row, so no lookup can cost less.
func (t *table) indexSlice() {
	for i, row := range t.order {
		require(t.mines[row].Id == t.keys[i])
	}
}

func (t *table) indexMap() {
	for _, key := range t.keys {
		require(t.byID[key].Id == key)
	}
}

func (t *table) join() {
	pairs, _ := api.Finds.JoinMine(api.Mines).ToSlice(t.ctx)
	require(len(pairs) == len(t.finds))
}

func (t *table) joinByMap() {
	pairs := make([]api.FindsJoinMinePair, 0, len(t.finds))
	for _, find := range t.finds {
		if mine, found := t.byID[find.Mine_id]; found {
			pairs = append(pairs, api.FindsJoinMinePair{Left: find, Right: mine})
		}
	}
	require(len(pairs) == len(t.finds))
}

// median gives the time of a step over five runs, after one that warms up. A
// pass has size steps.
func median(size int, pass func()) string {
	var times []float64
	runtime.GC()
	for range 6 {
		start := time.Now()
		for range steps / size {
			pass()
		}
		times = append(times, float64(time.Since(start).Nanoseconds())/steps)
	}
	slices.Sort(times[1:])
	return fmt.Sprintf("%.1f", times[3])
}

func require(condition bool) {
	if !condition {
		log.Fatal("a query gave the wrong answer")
	}
}
