// What a driver calls to load data and to report its answers.

using System;
using System.Collections;
using System.Collections.Generic;
using System.Data.Common;
using System.Globalization;
using System.IO;
using System.Linq;
using System.Threading;
using System.Threading.Tasks;

public sealed class Harness
{
    private readonly string id;
    private readonly TextWriter results;

    internal Harness(string id, TextWriter results) => (this.id, this.results) = (id, results);

    public CancellationToken Token { get; } = new CancellationTokenSource().Token;

    public CancellationToken Cancelled { get; } = new(canceled: true);

    public static string Read(string path) => File.ReadAllText(path);

    public static DbConnection Open(string path)
    {
        var connection = new Mono.Data.Sqlite.SqliteConnection($"Data Source={path}");
        connection.Open();
        return connection;
    }

    public static object? Row<T>(T? record, Func<T, object?[]> columns) where T : class => record is null ? null : columns(record);

    public static object Rows<T>(IEnumerable<T> records, Func<T, object?[]> columns) => records.Select(columns).ToList();

    public static async Task<object> Rows<T>(IAsyncEnumerable<T> records, Func<T, object?[]> columns)
    {
        var rows = new List<object?[]>();
        await foreach (var record in records)
        {
            rows.Add(columns(record));
        }
        return rows;
    }

    public async Task Answer(string item, Func<Task<object?>> run)
    {
        try
        {
            Report(item, "value", await run());
        }
        catch (Exception error)
        {
            // Only this type is a failure of the program's own.
            Report(item, "error", error.GetType() == typeof(InvalidOperationException) ? error.Message : error.ToString());
        }
    }

    /// <summary>Any other exception fails the whole case.</summary>
    public async Task Cancellation(string item, Func<Task<object?>> run)
    {
        try
        {
            Report(item, "value", await run());
        }
        catch (OperationCanceledException error)
        {
            Report(item, "error", error.Message);
        }
    }

    /// <summary>Any other exception fails the whole case.</summary>
    public void Refusal(string item, Action load)
    {
        try
        {
            load();
            Report(item, "value", "loaded");
        }
        catch (FormatException error)
        {
            Report(item, "error", error.Message);
        }
    }

    public void Skip(string item) => Report(item, "skipped", true);

    internal void Finish(Exception? error) =>
        results.WriteLine($"{{\"case\":{Json(id)}{(error is null ? "" : $",\"error\":{Json(error.ToString())}")}}}");

    private void Report(string item, string key, object? value) =>
        results.WriteLine($"{{\"case\":{Json(id)},\"item\":{Json(item)},{Json(key)}:{Json(value)}}}");

    private static string Json(object? value) => value switch
    {
        null => "null",
        bool flag => flag ? "true" : "false",
        string text => $"\"{string.Concat(text.Select(unit => unit is < ' ' or > '~' or '"' or '\\' ? $"\\u{(int)unit:x4}" : unit.ToString()))}\"",
        double number => number.ToString("E16", CultureInfo.InvariantCulture),
        Enum variant => variant.ToString("D"),
        IEnumerable items => $"[{string.Join(",", items.Cast<object?>().Select(Json))}]",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };
}
