// Carries the dataset in a context.

package runtime

import (
	"context"
)

type masterDataKey struct{}

// With returns a context in which queries read data.
func With(ctx context.Context, data *MasterData) context.Context {
	return context.WithValue(ctx, masterDataKey{}, data)
}

// From returns the dataset that With put into ctx, or nil.
func From(ctx context.Context) *MasterData {
	data, _ := ctx.Value(masterDataKey{}).(*MasterData)
	return data
}
