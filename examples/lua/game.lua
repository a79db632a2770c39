-- Shows a shop and a monster's loot from `examples/game`. Its argument is the exported JSON.

local game = require("masterdata")

local file <close> = assert(io.open(arg[1], "rb"))
local data = game.masterbelt.load(file:read("a"))

print("For 100 coins:")
for _, item in ipairs(game.Items:affordable(100):list(data)) do
  local attack = item.attack == game.masterbelt.null and "" or ", attack " .. item.attack
  print(("  %s, %d coins%s"):format(item.name, item.price, attack))
end

local monster = game.Monsters:findBy(data, 4)
print(("%s (%d health) may drop:"):format(monster.name, monster.stats.health))

local loot = game.Drops:of(monster.id)
  :join("item", game.Items:where(function(item) return item.rarity:ge(game.Rarity.Rare) end))
  :orderBy(function(pair) return pair.left.chance:asc() end)
for _, pair in ipairs(loot:list(data)) do
  print(("  %s, %.0f%%, sells for %d"):format(pair.right.name, pair.left.chance * 100, game.sellPrice(pair.right)))
end
