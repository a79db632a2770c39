"""Compiles the tool where there is no .NET SDK, by calling Roslyn through pythonnet.

Usage: bootstrap.py DOTNET_ROOT OUTPUT.dll FILE...   (each FILE is a .cs source or a .dll reference)
"""

import sys
from pathlib import Path

import pythonnet


def main(dotnet_root: str, output: Path, files: list[str]) -> int:
    configuration = output.with_suffix(".runtimeconfig.json")
    pythonnet.load("coreclr", runtime_config=str(configuration), dotnet_root=dotnet_root)
    import clr

    for name in ("Microsoft.CodeAnalysis", "Microsoft.CodeAnalysis.CSharp"):
        clr.AddReference(str(output.with_name(f"{name}.dll")))
    from Microsoft.CodeAnalysis import MetadataReference, OutputKind, SyntaxTree
    from Microsoft.CodeAnalysis.CSharp import CSharpCompilation, CSharpCompilationOptions, CSharpSyntaxTree
    from System import Array
    from System.IO import File

    trees = [
        CSharpSyntaxTree.ParseText(Path(file).read_text(encoding="utf-8"), None, file)
        for file in files
        if file.endswith(".cs")
    ]
    references = [MetadataReference.CreateFromFile(file) for file in files if file.endswith(".dll")]
    options = CSharpCompilationOptions(OutputKind.ConsoleApplication)
    compilation = CSharpCompilation.Create(
        output.stem, Array[SyntaxTree](trees), Array[MetadataReference](references), options
    )
    stream = File.Create(str(output))
    result = compilation.Emit(stream)
    stream.Dispose()
    if not result.Success:
        for diagnostic in result.Diagnostics:
            print(diagnostic, file=sys.stderr)
    return 0 if result.Success else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], Path(sys.argv[2]), sys.argv[3:]))
