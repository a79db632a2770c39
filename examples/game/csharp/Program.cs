// Shows a shop and a monster's loot, from the exported JSON.
//
// Run "masterbelt build" in the folder above, and then "dotnet run" here.

using System;
using System.IO;
using System.Threading.Tasks;
using Game.Masters;
using static Game.Masters.Masterbelt;

var data = MasterData.LoadJson(File.ReadAllText("../out/masterdata.json"));
await ShowShop(coins: 100);
await ShowLoot(id: 4);

async Task ShowShop(nint coins)
{
    Console.WriteLine($"For {coins} coins:");
    foreach (var item in await Items.Affordable(coins).ToList(data))
    {
        var attack = item.Attack is null ? "" : $", attack {item.Attack.Value}";
        Console.WriteLine($"  {item.Name}, {item.Price} coins{attack}");
    }
}

async Task ShowLoot(nint id)
{
    var monster = await Monsters.FindBy(data, default, id) ?? throw new ArgumentException($"There is no monster {id}.");
    Console.WriteLine($"{monster.Name} ({monster.Stats.Health} health) may drop:");

    var valuable = Items.Where(item => item.Rarity.Ge(Rarity.Rare));
    var loot = Drops.Of(id).JoinItem(valuable).OrderBy(pair => pair.Left.Chance.Asc());
    await foreach (var pair in loot.AsAsyncEnumerable(data))
    {
        Console.WriteLine($"  {pair.Right.Name}, {pair.Left.Chance * 100:F0}%, sells for {SellPrice(pair.Right)}");
    }
}
