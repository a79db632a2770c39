// Package runtime is the fixed part of a generated package.
//
// The plugin copies everything below the imports of each other file into the
// files that it generates. This file is not copied: it stands in for what each
// project gets, so that Go can compile and vet the others as one package.
package runtime

import (
	"context"
)

type MasterData struct{}

func decodeMasterData(*jsonReader) *MasterData { return nil }

type TemplateRecord struct{}

type TemplateRelation struct {
	stages queryStages
}

func (TemplateRelation) executor(context.Context) Executor[TemplateRecord] { return nil }
