// Splits JSON text into tokens.

using System;
using System.Collections.Generic;
using System.Globalization;
using System.Text;

namespace Runtime
{
    /// <summary>A strict JSON parser. It holds the tokens of one record at a time.</summary>
    internal sealed class MasterbeltJsonReader
    {
        private const int MaxDepth = 512;

        private readonly string text;
        private Token[] tokens = new Token[16];
        private int count;
        private int position;

        private MasterbeltJsonReader(string text) => this.text = text;

        public enum Kind : byte { Null, Bool, Number, String, Key, Items, Members }

        /// <summary>Reads a text that is one value.</summary>
        public static T ReadValue<T>(string text, Func<MasterbeltJson, T> read)
        {
            var reader = new MasterbeltJsonReader(text);
            var value = reader.NextValue();
            reader.ExpectEnd();
            return read(value);
        }

        /// <summary>Reads an export. A table whose rows <paramref name="visit"/> does not read is passed over.</summary>
        public static void ReadTables(string text, Action<string, MasterbeltJsonReader> visit)
        {
            var reader = new MasterbeltJsonReader(text) { position = text.Length > 0 && text[0] == '\uFEFF' ? 1 : 0 };
            var seen = new HashSet<string>();
            for (var more = reader.Open('{', '}'); more; more = reader.Continue('}'))
            {
                var key = reader.ParseKey();
                var name = key.String();
                if (!seen.Add(name))
                {
                    throw key.Expected("each table once");
                }
                var start = reader.position;
                visit(name, reader);
                if (reader.position == start)
                {
                    reader.NextValue();
                }
            }
            reader.ExpectEnd();
        }

        public IReadOnlyList<T> ReadRows<T>(Func<MasterbeltJson, T> read)
        {
            var rows = new List<T>();
            for (var more = Open('[', ']'); more; more = Continue(']'))
            {
                rows.Add(read(NextValue()));
            }
            return rows;
        }

        public ref readonly Token TokenAt(int index) => ref tokens[index];

        /// <summary>A token's text. That of a string is without its quotes and escapes.</summary>
        public ReadOnlySpan<char> TextAt(int index)
        {
            ref var token = ref tokens[index];
            return token.Unescaped is null ? text.AsSpan(token.Start, token.Length) : token.Unescaped.AsSpan();
        }

        public char UnitAt(int index, int offset) => tokens[index].Unescaped?[offset] ?? text[tokens[index].Start + offset];

        public FormatException Error(int offset, string problem)
        {
            var (line, lineStart) = (1, 0);
            for (var i = 0; i < offset; i++)
            {
                if (text[i] == '\n')
                {
                    (line, lineStart) = (line + 1, i + 1);
                }
            }
            return new FormatException($"Line {line}, column {offset - lineStart + 1}: {problem}.");
        }

        private char Current => position < text.Length ? text[position] : '\0';

        private MasterbeltJson NextValue()
        {
            count = 0;
            ParseValue(0);
            return new(this, 0);
        }

        private void ParseValue(int depth)
        {
            SkipSpace();
            var start = position;
            if (Current is '[' or '{')
            {
                ParseContainer(depth + 1);
            }
            else if (Current == '"')
            {
                ParseString(Kind.String);
            }
            else
            {
                var kind = Take("null") ? Kind.Null : Take("true") || Take("false") ? Kind.Bool : ParseNumber();
                Add(kind, start, position - start, null);
            }
        }

        private void ParseContainer(int depth)
        {
            if (depth > MaxDepth)
            {
                throw Error(position, $"values are nested more than {MaxDepth} deep");
            }
            var (kind, close) = Current == '[' ? (Kind.Items, ']') : (Kind.Members, '}');
            var index = Add(kind, position, 1, null);
            for (var more = Open(Current, close); more; more = Continue(close))
            {
                if (kind == Kind.Members)
                {
                    ParseKey();
                }
                ParseValue(depth);
            }
            tokens[index].Next = count;
        }

        private MasterbeltJson ParseKey()
        {
            var index = ParseString(Kind.Key);
            Expect(':');
            return new(this, index);
        }

        private int ParseString(Kind kind)
        {
            Expect('"');
            var start = position;
            StringBuilder? unescaped = null;
            while (!Take('"'))
            {
                if (Current < ' ')
                {
                    throw Error(position, "expected the string's closing quote");
                }
                var unit = text[position++];
                if (unit == '\\')
                {
                    unescaped ??= new StringBuilder().Append(text, start, position - 1 - start);
                    unit = ParseEscape();
                }
                unescaped?.Append(unit);
            }
            return Add(kind, start, position - 1 - start, unescaped?.ToString());
        }

        private char ParseEscape()
        {
            var simple = "\"\\/bfnrt".IndexOf(Current);
            if (simple >= 0)
            {
                position++;
                return "\"\\/\b\f\n\r\t"[simple];
            }
            if (Take('u')
                && position + 4 <= text.Length
                && Uri.IsHexDigit(text[position + 3])
                && ushort.TryParse(text.AsSpan(position, 4), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var unit))
            {
                position += 4;
                return (char)unit;
            }
            throw Error(position, "expected an escape");
        }

        private Kind ParseNumber()
        {
            Take('-');
            var valid = (Take('0') || TakeDigits()) && (!Take('.') || TakeDigits());
            if (valid && (Take('e') || Take('E')))
            {
                _ = Take('+') || Take('-');
                valid = TakeDigits();
            }
            return valid ? Kind.Number : throw Error(position, "expected a value");
        }

        private int Add(Kind kind, int start, int length, string? unescaped)
        {
            if (count == tokens.Length)
            {
                Array.Resize(ref tokens, count * 2);
            }
            tokens[count] = new Token { Kind = kind, Start = start, Length = length, Next = count + 1, Unescaped = unescaped };
            return count++;
        }

        /// <summary>Enters an array or an object, and says whether anything is in it.</summary>
        private bool Open(char open, char close)
        {
            Expect(open);
            SkipSpace();
            return !Take(close);
        }

        private bool Continue(char close)
        {
            SkipSpace();
            return Take(',') || (Take(close) ? false : throw Error(position, $"expected ',' or '{close}'"));
        }

        private void Expect(char unit)
        {
            SkipSpace();
            if (!Take(unit))
            {
                throw Error(position, $"expected '{unit}'");
            }
        }

        private void ExpectEnd()
        {
            SkipSpace();
            if (position < text.Length)
            {
                throw Error(position, "expected the end of the text");
            }
        }

        private bool Take(char unit) => Advance(Current == unit ? 1 : 0);

        private bool Take(string word) =>
            Advance(Current == word[0] && string.CompareOrdinal(text, position, word, 0, word.Length) == 0 ? word.Length : 0);

        private bool Advance(int length)
        {
            position += length;
            return length > 0;
        }

        private bool TakeDigits()
        {
            var start = position;
            while (Current is >= '0' and <= '9')
            {
                position++;
            }
            return position > start;
        }

        private void SkipSpace()
        {
            while (Current is ' ' or '\n' or '\r' or '\t')
            {
                position++;
            }
        }

        public struct Token
        {
            public Kind Kind;
            public int Start;
            public int Length;

            /// <summary>The index of the first token that is not part of this value.</summary>
            public int Next;

            public string? Unescaped;
        }
    }
}
