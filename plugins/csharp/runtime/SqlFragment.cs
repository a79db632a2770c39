// Builds SQL text and its parameters.

using System;
using System.Collections.Generic;
using System.Globalization;
using System.Text;

namespace Runtime
{
    /// <summary>A statement that is being written. Every name is quoted, and every value is a parameter.</summary>
    internal sealed class SqlFragment
    {
        private readonly StringBuilder text = new();

        public List<object> Parameters { get; } = new();

        public static string ParameterName(int index) => "@p" + index.ToString(CultureInfo.InvariantCulture);

        public static string Quote(string name) => "\"" + name.Replace("\"", "\"\"") + "\"";

        /// <summary>The text that the export stores for a key field of a mixed union.</summary>
        public static string? JsonKey(object? member)
        {
            const long FirstQuoted = 1L << 53;
            switch (member)
            {
                case null:
                    return null;
                case bool flag:
                    return flag ? "true" : "false";
                case string word:
                    var json = new StringBuilder("\"");
                    foreach (var unit in word)
                    {
                        var simple = "\"\\\b\f\n\r\t".IndexOf(unit);
                        _ = simple >= 0 ? json.Append('\\').Append("\"\\bfnrt"[simple])
                            : unit < ' ' ? json.Append("\\u").Append(((int)unit).ToString("x4", CultureInfo.InvariantCulture))
                            : json.Append(unit);
                    }
                    return json.Append('"').ToString();
                default:
                    var number = ToInteger(member);
                    var digits = number.ToString(CultureInfo.InvariantCulture);
                    return Math.Abs(number) < FirstQuoted ? digits : $"\"{digits}\"";
            }
        }

        public SqlFragment Append(string sql)
        {
            text.Append(sql);
            return this;
        }

        /// <summary>Every table goes by "left" or "right".</summary>
        public SqlFragment Column(string side, string name) => Append(Quote(side)).Append(".").Append(Quote(name));

        public SqlFragment Bind(object? value)
        {
            Parameters.Add(value switch
            {
                null => DBNull.Value,
                string or double or long => value,
                bool flag => flag ? 1L : 0L,
                // SQLite has no integer from 2^63 on, and compares a real of that size as greater than all.
                _ => ToInteger(value) is var number && number <= long.MaxValue ? (long)number : (object)double.MaxValue,
            });
            return Append(ParameterName(Parameters.Count - 1));
        }

        public override string ToString() => text.ToString();

        private static decimal ToInteger(object value) => value switch
        {
            nint number => (long)number,
            nuint number => (ulong)number,
            _ => Convert.ToDecimal(value, CultureInfo.InvariantCulture),
        };
    }
}
