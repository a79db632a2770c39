// The built-in methods. The target supports those that have a public method here: string.startsWith is
// StringStartsWith, and takes the receiver first. A type that LIBRARY in src/names/words.rs lacks is spelled in full.

using System.Collections.Generic;

namespace Runtime
{
    internal static class LibraryClass
    {
        public static bool StringStartsWith(string text, string prefix) =>
            text.StartsWith(prefix, global::System.StringComparison.Ordinal);

        public static bool StringEndsWith(string text, string suffix) =>
            text.EndsWith(suffix, global::System.StringComparison.Ordinal);

        public static bool StringContains(string text, string part) =>
            text.IndexOf(part, global::System.StringComparison.Ordinal) >= 0;

        /// <summary>Keeps empty pieces. An empty separator gives the code points.</summary>
        public static IReadOnlyList<string> StringSplit(string text, string separator)
        {
            if (separator.Length > 0)
            {
                return text.Split(new[] { separator }, global::System.StringSplitOptions.None);
            }
            var pieces = new List<string>();
            for (var offset = 0; offset < text.Length; offset += Width(text, offset))
            {
                pieces.Add(text.Substring(offset, Width(text, offset)));
            }
            return pieces;
        }

        /// <summary>Drops Unicode's White_Space from both ends. What <c>Trim()</c> drops depends on the runtime.</summary>
        public static string StringTrim(string text) => text.Trim(WhiteSpace);

        /// <summary>Counts code points, and clamps both bounds to the text.</summary>
        public static string StringSlice(string text, nint start, nint end)
        {
            var first = Offset(text, start);
            return end <= start ? "" : text.Substring(first, Offset(text, end) - first);
        }

        private static readonly char[] WhiteSpace =
        {
            '\t', '\n', '\v', '\f', '\r', ' ', '\u0085', '\u00a0', '\u1680', '\u2000', '\u2001', '\u2002', '\u2003',
            '\u2004', '\u2005', '\u2006', '\u2007', '\u2008', '\u2009', '\u200a', '\u2028', '\u2029', '\u202f', '\u205f',
            '\u3000',
        };

        /// <summary>How many UTF-16 units the first <paramref name="count"/> code points take.</summary>
        private static int Offset(string text, nint count)
        {
            var offset = 0;
            for (; count > 0 && offset < text.Length; count--)
            {
                offset += Width(text, offset);
            }
            return offset;
        }

        private static int Width(string text, int offset) => char.IsSurrogatePair(text, offset) ? 2 : 1;
    }
}
