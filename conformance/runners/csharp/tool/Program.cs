// The commands of the tool that compiles and runs C# for the tests.

#nullable enable

using System;
using System.IO;
using System.Linq;
using Microsoft.CodeAnalysis;

try
{
    switch (args)
    {
        case ["conformance", var manifest]:
            return Conformance.Run(manifest);

        // Compiles the sources under a folder as generated code is, whose files all have this pragma.
        case ["check", var profile, var folder]:
            Platform.Of(profile).CompileLibrary("Checked", [.. Source.Under(folder).Select(it => it with { Text = "#pragma warning disable CS1591\n#line 1\n" + it.Text })]);
            return 0;

        // Compiles this tool's own sources, with warnings as errors.
        case ["check-tool", var folder]:
            var roslyn = Directory.GetFiles(AppContext.BaseDirectory, "Microsoft.CodeAnalysis*.dll");
            var references = roslyn.Select(file => MetadataReference.CreateFromFile(file));
            Platform.Dotnet.CompileUser("Tool", Source.Under(folder), references, OutputKind.ConsoleApplication);
            return 0;

        // Compiles the sources under a folder into a program, and runs it in the current directory.
        case ["run", var profile, var folder]:
            var platform = Platform.Of(profile);
            return platform.Run(platform.BuildProgram("Program", Source.Under(folder), Path.Combine(folder, "bin")));

        default:
            Console.Error.WriteLine($"Unknown command: {string.Join(' ', args)}");
            return 2;
    }
}
catch (CompileException error)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}
