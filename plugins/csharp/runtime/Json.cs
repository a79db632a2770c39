// Turns JSON tokens into values.

using System;
using System.Collections.Generic;
using System.Globalization;

namespace Runtime
{
    /// <summary>A JSON value, or a key that spells one. Reading it as what it is not throws; no integer is rounded.</summary>
    internal readonly struct MasterbeltJson : IMasterbeltValue
    {
        private const int Absent = -1;

        private readonly MasterbeltJsonReader reader;
        private readonly int index;

        public MasterbeltJson(MasterbeltJsonReader reader, int index) => (this.reader, this.index) = (reader, index);

        public bool IsNull => index == Absent || Is(MasterbeltJsonReader.Kind.Null) || Spells("null");

        public bool IsBool => Is(MasterbeltJsonReader.Kind.Bool) || Spells("true") || Spells("false");

        public bool IsNumber => Is(MasterbeltJsonReader.Kind.Number) || (IsKey && HasOnlyDigits());

        public bool IsString => Is(MasterbeltJsonReader.Kind.String) || IsKey;

        public bool IsArray => Is(MasterbeltJsonReader.Kind.Items);

        public bool IsObject => Is(MasterbeltJsonReader.Kind.Members);

        private bool IsKey => Is(MasterbeltJsonReader.Kind.Key);

        private ReadOnlySpan<char> Text => reader.TextAt(index);

        private int End => reader.TokenAt(index).Next;

        public MasterbeltJson this[string name] =>
            Optional(name) is { index: not Absent } value ? value : throw Error($"the field \"{name}\" is missing");

        /// <summary>A field that counts as null when it is missing.</summary>
        public MasterbeltJson Optional(string name)
        {
            var found = Absent;
            for (var key = IsObject ? index + 1 : throw Expected("an object"); key < End; key = After(key + 1))
            {
                if (reader.TextAt(key).SequenceEqual(name.AsSpan()))
                {
                    found = found == Absent ? key + 1 : throw At(key).Expected("each field once");
                }
            }
            return At(found);
        }

        /// <summary>Whether this is an object with these fields and no others.</summary>
        public bool HasExactly(params string[] names)
        {
            var found = 0;
            for (var key = index + 1; IsObject && key < End; key = After(key + 1), found++)
            {
                if (Array.IndexOf(names, At(key).String()) < 0)
                {
                    return false;
                }
            }
            return IsObject && found == names.Length;
        }

        public object? Null() => IsNull ? null : throw Expected("null");

        public bool Bool() => IsBool ? reader.UnitAt(index, 0) == 't' : throw Expected("true or false");

        public string String() => IsString ? reader.TokenAt(index).Unescaped ?? Text.ToString() : throw Expected("a string");

        public double Float() =>
            IsNumber && MasterbeltFloats.Parse(Text) is var number && double.IsFinite(number) ? number : throw Expected("a finite number");

        public long Signed(long min, long max) =>
            HasOnlyDigits() && long.TryParse(Text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number) && number >= min && number <= max
                ? number
                : throw Expected($"an integer from {min} to {max}");

        public ulong Unsigned(ulong max) =>
            HasOnlyDigits() && ulong.TryParse(Text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number) && number <= max
                ? number
                : throw Expected($"an integer from 0 to {max}");

        public IReadOnlyList<T> Items<T>(Func<MasterbeltJson, T> read)
        {
            var length = 0;
            for (var item = IsArray ? index + 1 : throw Expected("an array"); item < End; item = After(item))
            {
                length++;
            }
            var items = length == 0 ? Array.Empty<T>() : new T[length];
            for (int i = 0, item = index + 1; i < length; i++, item = After(item))
            {
                items[i] = read(At(item));
            }
            return items;
        }

        public IReadOnlyDictionary<TKey, TValue> Entries<TKey, TValue>(
            Func<MasterbeltJson, TKey> readKey,
            Func<MasterbeltJson, TValue> readValue)
        {
            var entries = new MasterbeltMap<TKey, TValue>();
            for (var key = IsObject ? index + 1 : throw Expected("an object"); key < End; key = After(key + 1))
            {
                var before = entries.Count;
                entries[readKey(At(key))] = readValue(At(key + 1));
                if (entries.Count == before)
                {
                    throw At(key).Expected("each key once");
                }
            }
            return entries;
        }

        public FormatException Expected(string what)
        {
            var excerpt = Text.Length > 40 ? Text.Slice(0, 40).ToString() + "..." : Text.ToString();
            var found = IsArray ? "an array" : IsObject ? "an object" : IsString ? $"\"{excerpt}\"" : excerpt;
            return Error($"expected {what}, but found {found}");
        }

        private FormatException Error(string problem) => reader.Error(reader.TokenAt(index).Start - (IsString ? 1 : 0), problem);

        private MasterbeltJson At(int other) => new(reader, other);

        private int After(int other) => reader.TokenAt(other).Next;

        private bool Is(MasterbeltJsonReader.Kind kind) => reader.TokenAt(index).Kind == kind;

        private bool Spells(string word) => IsKey && Text.SequenceEqual(word.AsSpan());

        /// <summary>Whether the text is an integer, in quotes or not.</summary>
        private bool HasOnlyDigits()
        {
            var length = Text.Length;
            for (var i = 0; i < length; i++)
            {
                if (reader.UnitAt(index, i) is var unit and (< '0' or > '9') && (unit != '-' || i > 0 || length == 1))
                {
                    return false;
                }
            }
            return length > 0;
        }
    }
}
