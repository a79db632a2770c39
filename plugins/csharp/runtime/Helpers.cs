// The operations of the language that C# has no operator for.

using System.Collections.Generic;

namespace Runtime
{
    public static partial class SharedClass
    {
        /// <summary>Counts code points, where <c>Length</c> counts UTF-16 units.</summary>
        internal static nint MasterbeltStringLength(string text)
        {
            var length = text.Length;
            for (var i = 1; i < text.Length; i++)
            {
                if (char.IsSurrogatePair(text[i - 1], text[i]))
                {
                    length--;
                }
            }
            return length;
        }

        internal static IReadOnlyList<T> MasterbeltListAdd<T>(IReadOnlyList<T> a, IReadOnlyList<T> b)
        {
            var joined = new List<T>(a.Count + b.Count);
            joined.AddRange(a);
            joined.AddRange(b);
            return joined;
        }

        /// <summary>The keys of <paramref name="a"/> keep their places, and the values of <paramref name="b"/> win.</summary>
        internal static IReadOnlyDictionary<TKey, TValue> MasterbeltMapAdd<TKey, TValue>(
            IReadOnlyDictionary<TKey, TValue> a,
            IReadOnlyDictionary<TKey, TValue> b)
        {
            var merged = new MasterbeltMap<TKey, TValue>();
            foreach (var (key, value) in a)
            {
                merged[key] = value;
            }
            foreach (var (key, value) in b)
            {
                merged[key] = value;
            }
            return merged;
        }

        internal static IReadOnlyList<nint> MasterbeltRange(nint start, nint end)
        {
            var numbers = new nint[end > start ? checked(end - start) : 0];
            for (var i = 0; i < numbers.Length; i++)
            {
                numbers[i] = start + i;
            }
            return numbers;
        }

        /// <summary>For values past 32 bits, which no <c>nint</c> constant holds. It throws in a 32-bit process.</summary>
        internal static nint MasterbeltInt(long value) => checked((nint)value);

        internal static nuint MasterbeltUint(ulong value) => checked((nuint)value);

        /// <summary>Keeps the compiler from working out, and refusing, an operation that may never run.</summary>
        internal static T MasterbeltAtRunTime<T>(T value) => value;
    }
}
