// The runner of `masterbelt conformance`: it compiles every case in this process, and runs them all in one other.

#nullable enable

using System.Collections.Concurrent;
using System.IO;
using System.Linq;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Threading.Tasks;
using Microsoft.CodeAnalysis;

internal static class Conformance
{
    public static int Run(string manifestPath)
    {
        var manifest = JsonNode.Parse(File.ReadAllText(manifestPath), documentOptions: new() { MaxDepth = 1024 })!;
        var results = manifest.Text("results");
        File.WriteAllText(results, "");
        // A case may choose its own profile.
        foreach (var cases in manifest.Items("cases").GroupBy(it => it.Option("profile", "dotnet")))
        {
            var platform = Platform.Of(cases.Key);
            var folder = Path.Combine(manifest.Text("scratch"), cases.Key);
            var host = platform.BuildProgram("Host", Source.Under(Platform.Beside("host")), folder);
            var harness = MetadataReference.CreateFromFile(host);
            var (built, failures) = (new ConcurrentBag<string>(), new ConcurrentBag<string>());
            Parallel.ForEach(Partitioner.Create(cases.ToList(), loadBalance: true), testCase =>
            {
                try
                {
                    Build(testCase, platform, harness, folder);
                    built.Add(testCase.Text("id"));
                }
                catch (CompileException error)
                {
                    failures.Add(JsonSerializer.Serialize(new { @case = testCase.Text("id"), error = error.Message }));
                }
            });
            File.AppendAllLines(results, failures);
            if (platform.Run(host, [results, .. built.Order()]) is var status and not 0)
            {
                return status;
            }
        }
        return 0;
    }

    /// <summary>The driver is an assembly of its own, so that it sees only what is public.</summary>
    private static void Build(JsonNode testCase, Platform platform, MetadataReference harness, string folder)
    {
        var id = testCase.Text("id");
        var generated = platform.CompileLibrary(id, Source.Under(testCase.Text("directory")));
        File.WriteAllBytes(Path.Combine(folder, $"{id}.dll"), generated);

        var driver = new Driver(testCase);
        var sources = driver.Sources();
        File.WriteAllText(sources[0].Path, sources[0].Text);
        var references = new[] { harness, MetadataReference.CreateFromImage(generated) };
        var image = platform.CompileUser($"{id}.Driver", sources, references, OutputKind.DynamicallyLinkedLibrary, driver.IsSql ? ["STORAGE_SQL"] : []);
        File.WriteAllBytes(Path.Combine(folder, $"{id}.Driver.dll"), image);
    }

    public static string Text(this JsonNode node, string key) => node[key]!.GetValue<string>();

    public static bool Flag(this JsonNode node, string key) => node[key]!.GetValue<bool>();

    public static JsonNode[] Items(this JsonNode node, string key) => [.. node[key]!.AsArray().Select(item => item!)];

    public static string Option(this JsonNode testCase, string name, string fallback) =>
        testCase["options"]![name]?.GetValue<string>() ?? fallback;
}
