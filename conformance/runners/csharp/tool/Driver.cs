// Spells a case's probes and queries in the generated API, by the names that the manual promises.

#nullable enable

using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Text.Json.Nodes;
using Microsoft.CodeAnalysis.CSharp;

internal sealed class Driver(JsonNode testCase)
{
    private static readonly Dictionary<string, string> Keywords = new()
    {
        ["int"] = "nint", ["int8"] = "sbyte", ["int16"] = "short", ["int32"] = "int", ["int64"] = "long",
        ["uint"] = "nuint", ["uint8"] = "byte", ["uint16"] = "ushort", ["uint32"] = "uint", ["uint64"] = "ulong",
    };

    private readonly string space = "global::" + testCase.Option("namespace", "");
    private readonly string sharedClass = testCase.Option("class", "Masterbelt");

    public bool IsSql { get; } = testCase.Option("storage", "memory") == "sql";

    /// <summary>The driver, and the case's own test if it brings a Check.cs.</summary>
    public Source[] Sources()
    {
        var lines = new List<string>();
        var hasData = testCase.Items("masters").Length > 0;
        if (hasData)
        {
            lines.Add(IsSql
                ? $"using var connection = Harness.Open({Literal(testCase.Text("sqlite"))});\n"
                    + $"var data = await {space}.MasterData.NewSqliteMasterData(connection, harness.Token);"
                : $"var data = {space}.MasterData.LoadJson(Harness.Read({Literal(testCase.Text("json"))}));");
        }
        lines.AddRange(testCase.Items("probes").Select(Probe));
        lines.AddRange(testCase.Items("queries").Select(Query));
        lines.AddRange(testCase.Items("refused").Select(document => IsSql
            ? $"harness.Skip({Literal(document.Text("name"))});"
            : $"harness.Refusal({Literal(document.Text("name"))}, () => {space}.MasterData.LoadJson(Harness.Read({Literal(document.Text("json"))})));"));

        var check = Path.Combine(testCase.Text("project"), "Check.cs");
        Source[] own = [];
        if (File.Exists(check))
        {
            lines.Add(hasData ? "await Check.Run(data);" : "await Check.Run();");
            own = [new(check, $"using {space}; using static {space}.{sharedClass}; {File.ReadAllText(check)}")];
        }
        var text = $$"""
            public static class Driver
            {
            public static async System.Threading.Tasks.Task Run(Harness harness)
            {
            {{string.Join('\n', lines)}}
            await System.Threading.Tasks.Task.CompletedTask;
            }
            }
            """;
        return [new(testCase.Text("directory") + ".Driver.cs", text), .. own];
    }

    private string Probe(JsonNode probe)
    {
        var effects = probe["effects"]!;
        var arguments = probe.Text("dataset") != "none" ? "data, harness.Token" : effects.Flag("cancellable") ? "harness.Token" : "";
        var call = $"{Shared(probe.Text("name"))}({arguments})";
        var task = effects.Flag("asyncable") ? call : $"System.Threading.Tasks.Task.FromResult({call})";
        return $"await harness.Answer({Literal(probe.Text("name"))}, async () => await {task});";
    }

    private string Query(JsonNode query)
    {
        var relation = Relation(query);
        var arguments = query.Flag("cancelled") ? "data, harness.Cancelled" : "data, harness.Token";
        var row = $"row => new object?[] {{ {string.Join(", ", query.Items("columns").Select(it => Column(query, it)))} }}";
        var answer = query.Text("terminal") switch
        {
            "list" => $"Harness.Rows(await {relation}.ToList({arguments}), {row})",
            "iterate" => $"await Harness.Rows({relation}.AsAsyncEnumerable({arguments}), {row})",
            "first" => $"Harness.Row(await {relation}.FirstOrDefault({arguments}), {row})",
            "findBy" => $"Harness.Row(await {relation}.FindBy({arguments}, {Values(query, "key")}), {row})",
            var terminal => $"await {relation}.{UpperFirst(terminal)}({arguments})",
        };
        return $"await harness.{(query.Flag("cancelled") ? "Cancellation" : "Answer")}({Literal(query.Text("name"))}, async () => {answer});";
    }

    private string Relation(JsonNode query) =>
        query.Items("stages").Aggregate(Shared(query.Text("master")), (chain, stage) => $"{chain}.{Stage(stage)}");

    private string Stage(JsonNode stage) => stage.Text("stage") switch
    {
        "where" => $"Where(fields => {Predicate(stage["predicate"]!)})",
        "orderBy" or "thenBy" =>
            $"{UpperFirst(stage.Text("stage"))}(fields => {Handle(stage["field"]!)}.{(stage.Flag("descending") ? "Desc" : "Asc")}())",
        "scope" => $"{UpperFirst(stage.Text("name"))}({Values(stage, "arguments")})",
        "select" => $"Select{UpperFirst(stage.Text("name"))}()",
        "join" => $"Join{Cased(stage.Text("reference"))}({Relation(stage["right"]!)})",
        var paging => $"{UpperFirst(paging)}({stage["count"]})",
    };

    private string Predicate(JsonNode predicate) => predicate["field"] is { } field
        ? $"{Handle(field)}.{UpperFirst(predicate.Text("op"))}({Values(predicate, "values")})"
        : $"{space}.Predicates.{UpperFirst(predicate.Text("op"))}({string.Join(", ", predicate.Items("operands").Select(Predicate))})";

    private string Handle(JsonNode field) =>
        $"fields.{Side(field, ".")}{Member(Cased(field.Text("name")), $"{Stem(field)}{Side(field, "")}Fields", "Instance")}";

    private string Column(JsonNode query, JsonNode field)
    {
        var owner = Side(field, "") switch
        {
            "Left" => query.Text("master"),
            "Right" => query.Items("stages").First(stage => stage.Text("stage") == "join")["right"]!.Text("master"),
            _ => field.Text("relation"),
        };
        var member = Member(Cased(field.Text("name")), $"{UpperFirst(owner)}Record", "_");
        return $"row.{Side(field, ".")}{member}{(field["type"]!.Flag("nullable") ? "?.Value" : "")}";
    }

    private string Values(JsonNode node, string key) => string.Join(", ", node.Items(key).Select(Value));

    private string Value(JsonNode value) => value["type"]!.Text("kind") switch
    {
        "bool" => value.Flag("value") ? "true" : "false",
        "float" => $"{value["value"]}d",
        "string" => Literal(value.Text("value")),
        "enum" => $"{space}.@{value["type"]!.Text("name")}.@{value.Text("variant")}",
        var integer => $"unchecked(({Keywords[integer]})({value.Text("value")}))",
    };

    private string Shared(string name) => $"{space}.{sharedClass}.{Member(UpperFirst(name), sharedClass)}";

    private static string Stem(JsonNode field) => UpperFirst(field.Text("relation"));

    private static string Side(JsonNode field, string suffix) => field["side"] is null ? "" : UpperFirst(field.Text("side")) + suffix;

    private static string Member(string name, params string[] taken) => taken.Contains(name) ? $"{name}_" : $"@{name}";

    private string Cased(string name)
    {
        if (testCase.Option("field_case", "") != "pascal")
        {
            return UpperFirst(name);
        }
        var joined = string.Concat(name.Split('_').Select(UpperFirst));
        return joined.Length == 0 || char.IsDigit(joined[0]) ? $"_{joined}" : joined;
    }

    private static string UpperFirst(string name) => name.Length == 0 ? name : char.ToUpperInvariant(name[0]) + name[1..];

    private static string Literal(string text) => SymbolDisplay.FormatLiteral(text, quote: true);
}
