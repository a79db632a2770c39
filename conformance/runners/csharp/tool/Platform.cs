// Compiles with Roslyn, and runs the result, for .NET or for the Unity profile.

#nullable enable

using System;
using System.Collections.Generic;
using System.Diagnostics;
using System.IO;
using System.Linq;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

internal sealed class CompileException(string message) : Exception(message);

internal sealed record Source(string Path, string Text)
{
    public static Source Read(string path) => new(path, File.ReadAllText(path));

    public static Source[] Under(string folder) =>
        [.. Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories).Order().Select(Read)];
}

/// <summary>
/// A language version, a class library and a runtime. The Unity profile gets Mono's, from which Unity's derive.
/// Mono has more than .NET Standard 2.1, so <see cref="CheckPortability"/> narrows it down.
/// </summary>
internal sealed class Platform
{
    private const string MonoLibraries = "/usr/lib/mono/4.5";

    public static readonly Platform Dotnet = new(isUnity: false);

    private static readonly Lazy<Platform> Unity = new(() => new(isUnity: true));
    private static readonly Lazy<HashSet<string>> StandardTypes = new(ReadStandardTypes);

    private readonly MetadataReference[] library;

    private Platform(bool isUnity)
    {
        IsUnity = isUnity;
        var files = isUnity
            ? new[] { "mscorlib", "System", "System.Core", "System.Data", "System.Numerics" }.Select(name => $"{MonoLibraries}/{name}.dll")
            : Directory.GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location)!, "*.dll").Where(IsManagedLibrary);
        library = [.. files.Select(file => MetadataReference.CreateFromFile(file))];
    }

    public bool IsUnity { get; }

    public static Platform Of(string profile) => profile == "unity" ? Unity.Value : Dotnet;

    /// <summary>The path of a file that was installed with this tool.</summary>
    public static string Beside(string name) => Path.Combine(AppContext.BaseDirectory, name);

    /// <summary>Compiles a library with nullable on, documentation checked, and every warning an error.</summary>
    public byte[] CompileLibrary(string name, Source[] sources)
    {
        var trees = Parse(sources);
        var image = Emit(Create(name, trees, library, OutputKind.DynamicallyLinkedLibrary));
        if (IsUnity)
        {
            CheckPortability(name, trees, image);
        }
        return image;
    }

    /// <summary>Compiles code that uses other assemblies. It needs no documentation.</summary>
    public byte[] CompileUser(string name, Source[] sources, IEnumerable<MetadataReference> references, OutputKind kind, params string[] symbols)
    {
        var compilation = Create(name, Parse(sources, symbols), [.. library, .. references], kind);
        // The other two say that Mono's driver was built against older versions of the class library.
        var allowed = new[] { "CS1591", "CS1701", "CS1702" }.Select(id => KeyValuePair.Create(id, ReportDiagnostic.Suppress));
        return Emit(compilation.WithOptions(compilation.Options.WithSpecificDiagnosticOptions(allowed)), checksUsings: false);
    }

    /// <summary>Builds a program, with the SQLite driver beside it, and returns its path.</summary>
    public string BuildProgram(string name, Source[] sources, string folder)
    {
        Directory.CreateDirectory(folder);
        var driver = Path.Combine(folder, "Mono.Data.Sqlite.dll");
        File.Copy($"{MonoLibraries}/Mono.Data.Sqlite.dll", driver, overwrite: true);
        File.Copy(Beside("Tool.runtimeconfig.json"), Path.Combine(folder, $"{name}.runtimeconfig.json"), overwrite: true);
        var program = Path.Combine(folder, $"{name}.dll");
        File.WriteAllBytes(program, CompileUser(name, sources, [MetadataReference.CreateFromFile(driver)], OutputKind.ConsoleApplication));
        return program;
    }

    public int Run(string program, params string[] arguments)
    {
        using var process = Process.Start(IsUnity ? "mono" : Environment.ProcessPath!, [program, .. arguments]);
        process.WaitForExit();
        return process.ExitCode;
    }

    private static bool IsManagedLibrary(string path) =>
        Path.GetFileName(path) is var name && (name.StartsWith("System.") || name is "mscorlib.dll" or "netstandard.dll") && !name.Contains("Native");

    private SyntaxTree[] Parse(Source[] sources, params string[] symbols)
    {
        var options = IsUnity
            ? new CSharpParseOptions(LanguageVersion.CSharp9, DocumentationMode.Diagnose, preprocessorSymbols: ["PROFILE_UNITY", .. symbols])
            : new CSharpParseOptions(LanguageVersion.CSharp12, DocumentationMode.Diagnose, preprocessorSymbols: symbols);
        return [.. sources.Select(source => CSharpSyntaxTree.ParseText(source.Text, options, source.Path))];
    }

    private static CSharpCompilation Create(string name, SyntaxTree[] trees, MetadataReference[] references, OutputKind kind) =>
        CSharpCompilation.Create(name, trees, references, new(
            kind,
            optimizationLevel: OptimizationLevel.Release,
            generalDiagnosticOption: ReportDiagnostic.Error,
            warningLevel: 9999,
            nullableContextOptions: NullableContextOptions.Enable));

    private static byte[] Emit(CSharpCompilation compilation, bool checksUsings = true)
    {
        using var image = new MemoryStream();
        var result = compilation.Emit(image, xmlDocumentationStream: Stream.Null);
        Refuse(result.Diagnostics.Where(it => it.Severity == DiagnosticSeverity.Error || (checksUsings && IsUnusedImport(it))));
        return image.ToArray();
    }

    private static bool IsUnusedImport(Diagnostic diagnostic) =>
        diagnostic.Id == "CS8019"
        && diagnostic.Location.SourceTree!.GetRoot().FindNode(diagnostic.Location.SourceSpan) is UsingDirectiveSyntax { Alias: null };

    private static void Refuse(IEnumerable<object> faults)
    {
        var message = string.Join('\n', faults.Take(12));
        if (message.Length > 0)
        {
            throw new CompileException(message);
        }
    }

    /// <summary>Every type must be in .NET Standard 2.1 and none be for reflection, and every member must be in .NET too.</summary>
    private static void CheckPortability(string name, SyntaxTree[] trees, byte[] image)
    {
        using var file = new PEReader(new MemoryStream(image));
        var metadata = file.GetMetadataReader();
        var used = metadata.TypeReferences.Select(metadata.GetTypeReference)
            .Where(type => type.ResolutionScope.Kind == HandleKind.AssemblyReference)
            .Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}");
        Refuse(used
            .Where(type => !StandardTypes.Value.Contains(type) || (type.StartsWith("System.Reflection.") && !type.EndsWith("Attribute")))
            .Select(type => $"The Unity profile must not use {type}."));
        var onDotnet = Create(name, trees, Dotnet.library, OutputKind.DynamicallyLinkedLibrary);
        Refuse(onDotnet.GetDiagnostics().Where(it => it.Severity == DiagnosticSeverity.Error));
    }

    /// <summary>Mono's facade forwards exactly the types of the standard.</summary>
    private static HashSet<string> ReadStandardTypes()
    {
        using var file = new PEReader(File.OpenRead(Beside("netstandard.facade")));
        var metadata = file.GetMetadataReader();
        if (metadata.GetAssemblyDefinition().Version is not { Major: 2, Minor: 1 })
        {
            throw new InvalidDataException("The facade is not that of .NET Standard 2.1.");
        }
        return [.. metadata.ExportedTypes.Select(metadata.GetExportedType)
            .Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}")];
    }
}
