// Prints how FindBy, a join and LoadJson scale. Each figure is the median of 7 runs, after one that warms up.

using System;
using System.Diagnostics;
using System.Linq;
using System.Threading.Tasks;
using Masters;
using static Masters.Masterbelt;

const int Lookups = 1_000_000;

Console.WriteLine("     rows  FindBy, 1,000 keys  FindBy, all keys       join   LoadJson");
foreach (var rows in new[] { 1_000, 10_000, 100_000, 1_000_000 })
{
    var ids = Enumerable.Range(0, rows);
    var items = string.Join(",\n", ids.Select(id => $"{{\"id\":{id},\"name\":\"item {id}\",\"price\":{id % 997}}}"));
    var drops = string.Join(",\n", ids.Select(id => $"{{\"id\":{id},\"item_id\":{id * 7L % rows}}}"));
    var json = $"{{\"items\":[{items}],\"drops\":[{drops}]}}";
    var data = MasterData.LoadJson(json);

    // The first column shows the work of a lookup. The second adds the cache misses of a large table.
    var fewKeys = await Median(() => FindAll(data, rows, 1_000)) / Lookups * 1e6;
    var allKeys = await Median(() => FindAll(data, rows, rows)) / Lookups * 1e6;
    var join = await Median(async () => Require((await Drops.JoinItem(Items).ToList(data)).Count == rows));
    var load = await Median(async () => Require(await Items.Count(MasterData.LoadJson(json)) == rows));
    Console.WriteLine($"{rows,9} {fewKeys,16:F0} ns {allKeys,14:F0} ns {join,7:F2} ms {load,7:F1} ms");
}

// Looks up, in a scattered order, some keys that are spread over the whole table.
static async Task FindAll(MasterData data, int rows, int keys)
{
    var (stride, key) = (rows / keys, 0);
    for (var i = 0; i < Lookups; i++)
    {
        key = (key + 7_919) % keys;
        Require(await Items.FindBy(data, default, key * stride) is not null);
    }
}

static async Task<double> Median(Func<Task> run)
{
    var milliseconds = new double[8];
    for (var i = 0; i < milliseconds.Length; i++)
    {
        GC.Collect();
        var clock = Stopwatch.StartNew();
        await run();
        milliseconds[i] = clock.Elapsed.TotalMilliseconds;
    }
    return milliseconds.Skip(1).OrderBy(it => it).ElementAt(3);
}

static void Require(bool condition)
{
    if (!condition)
    {
        throw new InvalidOperationException("A query gave the wrong answer.");
    }
}
