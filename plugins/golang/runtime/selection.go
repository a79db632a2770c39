// Filters, sorts and pages records in memory.

package runtime

import (
	"cmp"
	"context"
	"slices"
)

// cancellationInterval is how many records a loop handles between two looks at
// its context.
const cancellationInterval = 1024

func pollContext(ctx context.Context, step int) error {
	if step%cancellationInterval != 0 {
		return nil
	}
	return ctx.Err()
}

// selectRecords returns copies of the records that the stages select.
func selectRecords[R any](ctx context.Context, records []R, stages queryStages) ([]R, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if len(stages.clauses) == 0 && len(stages.orders) == 0 {
		start, end := stages.window(len(records))
		return append([]R{}, records[start:end]...), nil
	}
	positions, err := selectPositions(ctx, len(records), func(i int) any { return &records[i] }, stages)
	if err != nil {
		return nil, err
	}
	selected := make([]R, len(positions))
	for i, position := range positions {
		selected[i] = records[position]
	}
	return selected, nil
}

// selectPositions works on count records, each of which at points to.
func selectPositions(ctx context.Context, count int, at func(int) any, stages queryStages) ([]int, error) {
	var positions []int
	sorted := len(stages.orders) > 0
	err := visitMatches(ctx, count, at, stages, sorted, func(position int) { positions = append(positions, position) })
	if err == nil && sorted {
		err = sortPositions(ctx, positions, at, stages.orders)
	}
	start, end := stages.window(len(positions))
	return positions[start:end], err
}

func countSelected(ctx context.Context, count int, at func(int) any, stages queryStages) (int, error) {
	matches, err := count, ctx.Err()
	if err == nil && len(stages.clauses) > 0 {
		matches = 0
		err = visitMatches(ctx, count, at, stages, false, func(int) { matches++ })
	}
	if err != nil {
		return 0, err
	}
	start, end := stages.window(matches)
	return end - start, nil
}

// visitMatches visits the records that pass the clauses: all of them, or else
// only as many as Skip and Take can reach.
func visitMatches(ctx context.Context, count int, at func(int) any, stages queryStages, all bool, visit func(int)) error {
	wanted := count
	if !all {
		_, wanted = stages.window(count)
	}
	for i := 0; i < count && wanted > 0; i++ {
		if err := pollContext(ctx, i); err != nil {
			return err
		}
		if matchesAll(stages.clauses, at(i)) {
			visit(i)
			wanted--
		}
	}
	return nil
}

func sortPositions(ctx context.Context, positions []int, at func(int) any, orders []*queryOrder) error {
	var err error
	steps := 0
	slices.SortFunc(positions, func(a, b int) int {
		if err != nil {
			// A sort cannot be stopped, but it soon ends when all is equal.
			return 0
		}
		steps++
		err = pollContext(ctx, steps)
		first, second := at(a), at(b)
		for _, order := range orders {
			if difference := order.compare(first, second); difference != 0 {
				return difference
			}
		}
		return cmp.Compare(a, b)
	})
	return err
}
