// Finds records by primary key.

using System;
using System.Collections.Generic;

namespace Runtime
{
    /// <summary>Leads from a key to the first record that has it. Nothing changes once it is built.</summary>
    internal sealed class MasterbeltIndex<TRecord, TKey>
        where TRecord : class
    {
        private const int MostSlotsPerRecord = 3;

        // Integers that lie close together each have a slot, which is one read from memory where a hash table needs two.
        private readonly Func<TKey, long>? asInteger;
        private readonly TRecord?[] slots = Array.Empty<TRecord>();
        private readonly long lowest;

        // All other keys. The tuple lets one be null.
        private readonly Dictionary<ValueTuple<TKey>, TRecord>? hashed;

        /// <summary><paramref name="asInteger"/> is null unless a key is one integer or enum.</summary>
        public MasterbeltIndex(IReadOnlyList<TRecord> records, Func<TRecord, TKey> keyOf, Func<TKey, long>? asInteger)
        {
            this.asInteger = asInteger;
            lowest = long.MaxValue;
            var highest = long.MinValue;
            for (var row = 0; asInteger is not null && row < records.Count; row++)
            {
                var number = asInteger(keyOf(records[row]));
                (lowest, highest) = (Math.Min(lowest, number), Math.Max(highest, number));
            }
            if (lowest <= highest && Offset(highest) < (ulong)records.Count * MostSlotsPerRecord)
            {
                slots = new TRecord[Offset(highest) + 1];
            }
            else
            {
                hashed = new(records.Count);
            }

            foreach (var record in records)
            {
                if (!TryAdd(keyOf(record), record))
                {
                    RepeatedKey ??= keyOf(record)?.ToString() ?? "null";
                }
            }
        }

        /// <summary>The first key that two records have, as text.</summary>
        public string? RepeatedKey { get; }

        public TRecord? Find(TKey key)
        {
            if (hashed is not null)
            {
                return hashed.TryGetValue(new(key), out var record) ? record : null;
            }
            var offset = Offset(asInteger!(key));
            return offset < (ulong)slots.Length ? slots[(int)offset] : null;
        }

        private bool TryAdd(TKey key, TRecord record)
        {
            if (hashed is not null)
            {
                return hashed.TryAdd(new(key), record);
            }
            var offset = Offset(asInteger!(key));
            var isFree = slots[offset] is null;
            slots[offset] ??= record;
            return isFree;
        }

        private ulong Offset(long number) => unchecked((ulong)(number - lowest));
    }
}
