// Shows a shop and a monster's loot, from the exported JSON.
//
// Run "masterbelt build" in the folder above, and then "npm install" and "npm start" here.

import { readFile } from "node:fs/promises";
import { Rarity, drops, items, monsters, sellPrice } from "./masters/main.js";
import { loadJSON } from "./masters/masterbelt_masterdata.js";

const data = loadJSON(await readFile("../out/masterdata.json", "utf8"));
const signal = new AbortController().signal;

async function showShop(coins: number): Promise<void> {
  console.log(`For ${coins} coins:`);
  for (const item of await items.affordable(coins).toArray(data, signal)) {
    console.log(`  ${item.name}, ${item.price} coins${item.attack === null ? "" : `, attack ${item.attack}`}`);
  }
}

async function showLoot(id: number): Promise<void> {
  const monster = await monsters.findBy(data, signal, id);
  if (monster === undefined) {
    throw new Error(`there is no monster ${id}`);
  }
  console.log(`${monster.name} (${monster.stats.health} health) may drop:`);

  const loot = await drops
    .of(id)
    .joinItem(items.where((item) => item.rarity.ge(Rarity.Rare)))
    .orderBy((pair) => pair.left.chance.asc())
    .toArray(data, signal);
  for (const { left: drop, right: item } of loot) {
    console.log(`  ${item.name}, ${Math.round(drop.chance * 100)}%, sells for ${sellPrice(item)}`);
  }
}

await showShop(100);
await showLoot(4);
