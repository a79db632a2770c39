// Reads floats exactly, on every runtime.

using System;
using System.Globalization;
#if PROFILE_UNITY
using System.Numerics;
#endif

namespace Runtime
{
    internal static class MasterbeltFloats
    {
#if PROFILE_UNITY
        private static readonly double[] ExactPowers =
        {
            1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
            1e20, 1e21, 1e22,
        };

        /// <summary>The double nearest to a JSON number. Mono's <c>double.Parse</c> can miss it by a bit.</summary>
        public static double Parse(ReadOnlySpan<char> number)
        {
            var text = number.ToString();
            var mark = Math.Max(text.IndexOf('e'), text.IndexOf('E'));
            var mantissa = mark < 0 ? text : text.Substring(0, mark);
            var point = mantissa.IndexOf('.');
            var exponent = (mark < 0 ? 0 : BigInteger.Parse(text.Substring(mark + 1), CultureInfo.InvariantCulture))
                - (point < 0 ? 0 : mantissa.Length - point - 1);
            var digits = mantissa.Replace(".", "").TrimStart('-', '0');
            var magnitude = digits.Length == 0 || exponent + digits.Length < -330 ? 0
                : exponent + digits.Length > 310 ? double.PositiveInfinity
                : Nearest(digits, (int)exponent);
            return text[0] == '-' ? -magnitude : magnitude;
        }

        private static double Nearest(string digits, int exponent)
        {
            if (digits.Length <= 15 && Math.Abs(exponent) < ExactPowers.Length)
            {
                // Both operands are exact, so the result is rounded only once.
                double whole = long.Parse(digits, CultureInfo.InvariantCulture);
                return exponent < 0 ? whole / ExactPowers[-exponent] : whole * ExactPowers[exponent];
            }

            var numerator = BigInteger.Parse(digits, CultureInfo.InvariantCulture) * BigInteger.Pow(10, Math.Max(exponent, 0));
            var denominator = BigInteger.Pow(10, Math.Max(-exponent, 0));
            // The least power of two that leaves a quotient of 53 bits, searched from just below it.
            for (var scale = Math.Max((int)(BigInteger.Log(numerator, 2) - BigInteger.Log(denominator, 2)) - 54, -1074); scale <= 971; scale++)
            {
                var divisor = denominator << Math.Max(scale, 0);
                var quotient = BigInteger.DivRem(numerator << Math.Max(-scale, 0), divisor, out var remainder);
                if (quotient < 1L << 53)
                {
                    var half = (remainder * 2).CompareTo(divisor);
                    var roundsUp = half > 0 || (half == 0 && !quotient.IsEven);
                    return BitConverter.Int64BitsToDouble(((long)(scale + 1074) << 52) + (long)quotient + (roundsUp ? 1 : 0));
                }
            }
            return double.PositiveInfinity;
        }
#else
        public static double Parse(ReadOnlySpan<char> number) => double.Parse(number, NumberStyles.Float, CultureInfo.InvariantCulture);
#endif
    }
}
