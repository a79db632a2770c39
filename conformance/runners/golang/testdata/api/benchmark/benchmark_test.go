// Measures how lookups and joins in memory grow with the number of rows.

package benchmark

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"

	"masterbelt/conformance/memory/api"
)

// dataset has as many finds as mines, and each find refers to a random mine.
func dataset(rows int) context.Context {
	mines, finds := make([]api.MinesRecord, rows), make([]api.FindsRecord, rows)
	for i, mine := range randomKeys(rows, rows) {
		mines[i] = api.MinesRecord{Id: i, Name: "mine"}
		finds[i] = api.FindsRecord{Id: i, Mine_id: mine}
	}
	return api.With(context.Background(), api.NewMasterData(mines, nil, finds))
}

func randomKeys(count, rows int) []int {
	random := rand.New(rand.NewPCG(1, 2))
	keys := make([]int, count)
	for i := range keys {
		keys[i] = random.IntN(rows)
	}
	return keys
}

// With 1,000 keys the processor's cache holds what the lookups touch, whatever
// the size of the table. With 1,000,000 it does not.
func BenchmarkFindBy(b *testing.B) {
	for _, c := range []struct{ rows, keys int }{{1_000, 1_000}, {1_000_000, 1_000}, {1_000_000, 1_000_000}} {
		b.Run(fmt.Sprintf("rows=%d/keys=%d", c.rows, c.keys), func(b *testing.B) {
			ctx, keys := dataset(c.rows), randomKeys(c.keys, c.rows)
			next := 0
			for b.Loop() {
				if mine, _, _ := api.Mines.FindBy(ctx, keys[next]); mine.Id != keys[next] {
					b.Fatal("wrong record")
				}
				next = (next + 1) % len(keys)
			}
		})
	}
}

func BenchmarkJoin(b *testing.B) {
	for rows := 1_000; rows <= 1_000_000; rows *= 10 {
		b.Run(fmt.Sprintf("rows=%d", rows), func(b *testing.B) {
			ctx := dataset(rows)
			for b.Loop() {
				if pairs, _ := api.Finds.JoinMine(api.Mines).ToSlice(ctx); len(pairs) != rows {
					b.Fatal("wrong number of pairs")
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*rows), "ns/row")
		})
	}
}
