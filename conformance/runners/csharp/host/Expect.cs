// The assertions of a case's Check.cs.

using System;
using System.Collections.Generic;
using System.Runtime.CompilerServices;
using System.Threading.Tasks;

public static class Expect
{
    public static void Equal<T>(T expected, T actual, [CallerLineNumber] int line = 0)
    {
        if (!EqualityComparer<T>.Default.Equals(expected, actual))
        {
            throw new Exception($"Check.cs:{line}: expected {expected}, but found {actual}");
        }
    }

    public static void True(bool condition, [CallerLineNumber] int line = 0) => Equal(true, condition, line);

    /// <summary>Returns the exception's message.</summary>
    public static async Task<string> Throws<TException>(Func<Task> run, [CallerLineNumber] int line = 0)
        where TException : Exception
    {
        try
        {
            await run();
        }
        catch (TException error)
        {
            return error.Message;
        }
        throw new Exception($"Check.cs:{line}: expected a {typeof(TException).Name}");
    }
}
