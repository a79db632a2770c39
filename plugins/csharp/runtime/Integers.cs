// Reads integers of every width from JSON or SQL.

using System;

namespace Runtime
{
    /// <summary>A value in JSON or in a database. Each method throws unless the value is within the bounds.</summary>
    internal interface IMasterbeltValue
    {
        long Signed(long min, long max);

        ulong Unsigned(ulong max);
    }

    internal static class MasterbeltIntegers
    {
        private static readonly bool Wide = IntPtr.Size == 8;

        public static sbyte Int8<T>(this T value) where T : IMasterbeltValue => (sbyte)value.Signed(sbyte.MinValue, sbyte.MaxValue);

        public static short Int16<T>(this T value) where T : IMasterbeltValue => (short)value.Signed(short.MinValue, short.MaxValue);

        public static int Int32<T>(this T value) where T : IMasterbeltValue => (int)value.Signed(int.MinValue, int.MaxValue);

        public static long Int64<T>(this T value) where T : IMasterbeltValue => value.Signed(long.MinValue, long.MaxValue);

        public static nint Int<T>(this T value) where T : IMasterbeltValue => (nint)(Wide ? value.Int64() : value.Int32());

        public static byte Uint8<T>(this T value) where T : IMasterbeltValue => (byte)value.Unsigned(byte.MaxValue);

        public static ushort Uint16<T>(this T value) where T : IMasterbeltValue => (ushort)value.Unsigned(ushort.MaxValue);

        public static uint Uint32<T>(this T value) where T : IMasterbeltValue => (uint)value.Unsigned(uint.MaxValue);

        public static ulong Uint64<T>(this T value) where T : IMasterbeltValue => value.Unsigned(ulong.MaxValue);

        public static nuint Uint<T>(this T value) where T : IMasterbeltValue => (nuint)(Wide ? value.Uint64() : value.Uint32());
    }
}
