// Turns the columns of a result into values.

using System;
using System.Data.Common;
using System.Text;

namespace Runtime
{
    /// <summary>The columns of one record in the current row of a result.</summary>
    internal readonly struct MasterbeltRow
    {
        private readonly DbDataReader reader;
        private readonly int first;

        public MasterbeltRow(DbDataReader reader, int first) => (this.reader, this.first) = (reader, first);

        public MasterbeltCell this[int column] => new(reader, first + column);

        public MasterbeltRow After(int columns) => new(reader, first + columns);
    }

    /// <summary>One column of the current row. Reading it as what it is not throws.</summary>
    internal readonly struct MasterbeltCell : IMasterbeltValue
    {
        private readonly DbDataReader reader;
        private readonly int column;

        public MasterbeltCell(DbDataReader reader, int column) => (this.reader, this.column) = (reader, column);

        public bool IsNull => reader.IsDBNull(column);

        public bool Bool() => Signed(0, 1) == 1;

        public double Float() => IsNull ? throw Expected("a number") : reader.GetDouble(column);

        public string String() => reader.GetValue(column) switch
        {
            string text => text,
            byte[] bytes => Encoding.UTF8.GetString(bytes),
            _ => throw Expected("text"),
        };

        public long Signed(long min, long max) =>
            !IsNull && reader.GetInt64(column) is var number && number >= min && number <= max
                ? number
                : throw Expected($"an integer from {min} to {max}");

        public ulong Unsigned(ulong max) => (ulong)Signed(0, (long)Math.Min(max, long.MaxValue));

        public T Json<T>(Func<MasterbeltJson, T> read) => MasterbeltJsonReader.ReadValue(String(), read);

        public FormatException Expected(string what) =>
            new($"Expected {what} in the column \"{reader.GetName(column)}\", but found {(IsNull ? "NULL" : "another value")}.");
    }
}
