// Prints how FindBy, a join and LoadJson grow with the rows, beside plain C# that reads the same records in the same order.

using System;
using System.Collections.Generic;
using System.Diagnostics;
using System.Linq;
using System.Threading.Tasks;
using Masters;
using static Masters.Masterbelt;

const string Columns = "{0,-12} {1,9} {2,18:F1} {3,17:F1} {4,6:F1} {5,11:F1} {6,6:F1} {7,19:F1}";

Console.WriteLine("Nanoseconds for each lookup or joined row");
Console.WriteLine(Columns, "ids", "rows", "FindBy, 1,000 keys", "FindBy, all keys", "array", "Dictionary", "join", "join by Dictionary");
foreach (var ids in new[] { "consecutive", "scattered" })
{
    foreach (var rows in new[] { 1_000, 100_000, 1_000_000 })
    {
        var table = new Table(rows, ids == "scattered");
        Console.WriteLine(
            Columns,
            ids,
            rows,
            Median(1_000, () => table.FindBy(1_000).Wait()),
            Median(rows, () => table.FindBy(rows).Wait()),
            Median(rows, table.IndexArray),
            Median(rows, table.IndexDictionary),
            Median(rows, table.Join),
            Median(rows, table.JoinByDictionary));
    }
}
var json = new Table(50_000, scattered: false).ToJson();
Console.WriteLine($"LoadJson: {Median(100_000, () => MasterData.LoadJson(json), steps: 100_000):F0} ns for each of 100,000 records");

// The time of a step over five runs, after one that warms up. A pass has `size` steps.
static double Median(int size, Action pass, int steps = 1_000_000)
{
    var times = new double[6];
    GC.Collect();
    for (var run = 0; run < times.Length; run++)
    {
        var clock = Stopwatch.StartNew();
        for (var i = 0; i < steps / size; i++)
        {
            pass();
        }
        times[run] = clock.Elapsed.TotalMilliseconds * 1e6 / steps;
    }
    return times.Skip(1).OrderBy(it => it).ElementAt(2);
}

/// <summary>As many drops as items. Each drop refers to another item.</summary>
internal sealed class Table
{
    private readonly MasterData data;
    private readonly ItemsRecord[] items;
    private readonly DropsRecord[] drops;
    private readonly Dictionary<long, ItemsRecord> byId = new();

    // The rows of the items, shuffled, and their ids.
    private readonly int[] order;
    private readonly nint[] keys;

    public Table(int rows, bool scattered)
    {
        var random = new Random(1);
        items = new ItemsRecord[rows];
        while (byId.Count < rows)
        {
            var item = items[byId.Count] = new() { Id = scattered ? random.Next() : byId.Count + 1, Name = "item" };
            byId.TryAdd(item.Id, item);
        }
        order = Enumerable.Range(0, rows).ToArray();
        Array.Sort(Array.ConvertAll(order, _ => random.Next()), order);
        keys = Array.ConvertAll(order, row => items[row].Id);
        drops = keys.Select((key, row) => new DropsRecord { Id = row + 1, Item_id = key }).ToArray();
        data = new(items, drops);
    }

    /// <summary>The first keys are spread over the whole table.</summary>
    public async Task FindBy(int count)
    {
        for (var i = 0; i < count; i++)
        {
            Require((await Items.FindBy(data, default, keys[i]))!.Id == keys[i]);
        }
    }

    /// <summary>It is told each key's row, so no lookup can cost less.</summary>
    public void IndexArray()
    {
        for (var i = 0; i < order.Length; i++)
        {
            Require(items[order[i]].Id == keys[i]);
        }
    }

    public void IndexDictionary()
    {
        foreach (var key in keys)
        {
            Require(byId[key].Id == key);
        }
    }

    public void Join() => Require(Drops.JoinItem(Items).ToList(data).Result.Count == drops.Length);

    public void JoinByDictionary()
    {
        var pairs = new List<DropsJoinItemPair>(drops.Length);
        foreach (var drop in drops)
        {
            if (byId.TryGetValue(drop.Item_id, out var item))
            {
                pairs.Add(new(drop, item));
            }
        }
        Require(pairs.Count == drops.Length);
    }

    public string ToJson()
    {
        var itemRows = items.Select(item => $"{{\"id\":{item.Id},\"name\":\"item {item.Id}\",\"price\":{item.Id % 997}}}");
        var dropRows = drops.Select(drop => $"{{\"id\":{drop.Id},\"item_id\":{drop.Item_id}}}");
        return $"{{\"items\":[{string.Join(",\n", itemRows)}],\"drops\":[{string.Join(",\n", dropRows)}]}}";
    }

    private static void Require(bool condition)
    {
        if (!condition)
        {
            throw new InvalidOperationException("A query gave the wrong answer.");
        }
    }
}
