// Runs the drivers of the cases. It is C# 9, since it also runs on Mono.

using System;
using System.IO;
using System.Linq;
using System.Reflection;
using System.Threading.Tasks;

internal static class Host
{
    /// <summary>Takes the results file, and then the id of each case.</summary>
    private static async Task Main(string[] args)
    {
#if !PROFILE_UNITY
        // The driver asks for a name that only SQLite's development package provides.
        System.Runtime.InteropServices.NativeLibrary.SetDllImportResolver(
            typeof(Mono.Data.Sqlite.SqliteConnection).Assembly,
            (name, _, _) => System.Runtime.InteropServices.NativeLibrary.TryLoad($"lib{name}.so.0", out var library) ? library : IntPtr.Zero);
#endif
        using var results = new StreamWriter(args[0], append: true);
        foreach (var id in args.Skip(1))
        {
            var harness = new Harness(id, results);
            try
            {
                var driver = Assembly.LoadFrom(Path.Combine(AppContext.BaseDirectory, $"{id}.Driver.dll")).GetType("Driver")!;
                await (Task)driver.GetMethod("Run")!.Invoke(null, new object[] { harness })!;
                harness.Finish(null);
            }
            catch (Exception error)
            {
                harness.Finish(error);
            }
        }
    }
}
