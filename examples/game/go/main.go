// Command game shows a shop and a monster's loot, from the exported JSON.
//
// Run "masterbelt build" in the folder above, and then "go run ." here.
package main

import (
	"context"
	"fmt"
	"log"
	"os"

	"game/masters"
)

func main() {
	text, err := os.ReadFile("../out/masterdata.json")
	if err != nil {
		log.Fatal(err)
	}
	data, err := masters.LoadJSON(text)
	if err != nil {
		log.Fatal(err)
	}
	ctx := masters.With(context.Background(), data)

	if err := showShop(ctx, 100); err != nil {
		log.Fatal(err)
	}
	if err := showLoot(ctx, 4); err != nil {
		log.Fatal(err)
	}
}

func showShop(ctx context.Context, coins int) error {
	items, err := masters.Items.Affordable(coins).ToSlice(ctx)
	if err != nil {
		return err
	}
	fmt.Printf("For %d coins:\n", coins)
	for _, item := range items {
		fmt.Printf("  %s, %d coins", item.Name, item.Price)
		if attack, ok := item.Attack.(masters.IntOrNullInt); ok {
			fmt.Printf(", attack %d", attack.Value)
		}
		fmt.Println()
	}
	return nil
}

func showLoot(ctx context.Context, id int) error {
	monster, found, err := masters.Monsters.FindBy(ctx, id)
	if err != nil {
		return err
	}
	if !found {
		return fmt.Errorf("there is no monster %d", id)
	}
	fmt.Printf("%s (%d health) may drop:\n", monster.Name, monster.Stats.Health)

	valuable := masters.Items.Where(masters.ItemsFields.Rarity.Ge(masters.RarityRare))
	loot := masters.Drops.Of(id).JoinItem(valuable).OrderBy(masters.DropsJoinItemFields.Left.Chance.Asc())
	for pair, err := range loot.Iter(ctx) {
		if err != nil {
			return err
		}
		fmt.Printf("  %s, %.0f%%, sells for %d\n", pair.Right.Name, pair.Left.Chance*100, masters.SellPrice(pair.Right))
	}
	return nil
}
