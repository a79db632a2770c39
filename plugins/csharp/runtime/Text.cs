// The order of strings.

using System;

namespace Runtime
{
    internal static class MasterbeltText
    {
        /// <summary>Compares by code point. Ordinal order differs: it puts U+10000 before U+E000.</summary>
        public static int Compare(string a, string b)
        {
            var shared = Math.Min(a.Length, b.Length);
            for (var i = 0; i < shared; i++)
            {
                if (a[i] != b[i])
                {
                    return Rank(a[i]) - Rank(b[i]);
                }
            }
            return a.Length - b.Length;
        }

        private static int Rank(char unit) => char.IsSurrogate(unit) ? unit + 0x10000 : unit;
    }
}
