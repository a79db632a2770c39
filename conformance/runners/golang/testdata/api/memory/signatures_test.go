// Pins the names and signatures of the generated API: this file compiles only
// while they hold.

package memory

import (
	"context"
	"iter"

	"masterbelt/conformance/memory/api"
)

type (
	gem  = api.GemsRecord
	gems = api.GemsRelation
)

const (
	_ api.Gold  = api.Limit
	_ api.Grade = api.Fine
)

var (
	_ []string      = api.Names
	_ api.IntOrNull = api.Unknown
	_ api.IntOrNull = api.IntOrNullInt{Value: 1}

	_ api.Mapper[int, string] = func(int) string { return "" }
	_                         = api.Boxed[string]{Value: ""}

	_ func(int, int) api.Point  = api.NewPoint
	_ func(api.Point) int       = api.Point.X
	_ func(api.Point, int) int  = api.Point.Scaled
	_ func(api.Point, bool) int = api.Point.Scaled1

	_ func(...int) int                   = api.Sum
	_ func(string) (int, error)          = api.Refuse
	_ func(context.Context) (int, error) = api.Patient
	_ func(context.Context) (int, error) = api.GemCount

	_ func([]api.MinesRecord, []gem, []api.FindsRecord) *api.MasterData = api.NewMasterData
	_ func([]byte) (*api.MasterData, error)                             = api.LoadJSON
	_ func(context.Context, *api.MasterData) context.Context            = api.With
	_ func(context.Context) *api.MasterData                             = api.From

	_ func(api.Predicate[gem]) gems                    = api.Gems.Where
	_ func(api.Ordering[gem]) gems                     = api.Gems.OrderBy
	_ func(api.Ordering[gem]) gems                     = api.Gems.ThenBy
	_ func(int) gems                                   = api.Gems.Skip
	_ func(int) gems                                   = api.Gems.Take
	_ func(context.Context) ([]gem, error)             = api.Gems.ToSlice
	_ func(context.Context) iter.Seq2[gem, error]      = api.Gems.Iter
	_ func(context.Context, int) (gem, bool, error)    = api.Gems.FindBy
	_ func(context.Context) (gem, bool, error)         = api.Gems.FirstOrDefault
	_ func(context.Context) (int, error)               = api.Gems.Count
	_ func(context.Context) (bool, error)              = api.Gems.Any
	_ func() api.QueryPlan[gem]                        = api.Gems.Plan
	_ func(api.Grade) gems                             = api.Gems.Graded
	_ func() int                                       = api.Gems.Facets
	_ func(context.Context) (int, error)               = api.Gems.Known
	_ func(context.Context) (int, error)               = api.Gems.Total
	_ func(context.Context, int) int                   = api.Gems.Half
	_ func() api.GemsLabelRelation                     = api.Gems.SelectLabel
	_ func(api.MinesRelation) api.GemsJoinMineRelation = api.Gems.JoinMine

	_ api.OrderedField[gem, int]                     = api.GemsFields.Mine_id
	_ api.OrderedField[gem, api.Grade]               = api.GemsFields.Grade
	_ api.NullableOrderedField[gem, uint8]           = api.GemsFields.Carats
	_ api.BoolField[gem]                             = api.GemsFields.Cut
	_ api.OrderedField[api.GemsLabelRecord, string]  = api.GemsLabelFields.Name
	_ api.OrderedField[api.GemsJoinMinePair, string] = api.GemsJoinMineFields.Right.Name

	_ = api.GemsJoinMinePair{Left: gem{}, Right: api.MinesRecord{}}
)
