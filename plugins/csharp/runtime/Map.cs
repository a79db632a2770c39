// A map that takes null as a key.

using System;
using System.Collections;
using System.Collections.Generic;
using System.Linq;

namespace Runtime
{
    /// <summary>A map that takes null as a key. Nothing is ever removed, so it stays in insertion order.</summary>
    internal sealed class MasterbeltMap<TKey, TValue> : IReadOnlyDictionary<TKey, TValue>
    {
        private readonly Dictionary<ValueTuple<TKey>, TValue> entries = new();

        public int Count => entries.Count;

        public IEnumerable<TKey> Keys => Enumerable.Select(entries.Keys, key => key.Item1);

        public IEnumerable<TValue> Values => entries.Values;

        public TValue this[TKey key]
        {
            get => entries[new(key)];
            set => entries[new(key)] = value;
        }

        public bool ContainsKey(TKey key) => entries.ContainsKey(new(key));

        public bool TryGetValue(TKey key, out TValue value) => entries.TryGetValue(new(key), out value!);

        public IEnumerator<KeyValuePair<TKey, TValue>> GetEnumerator()
        {
            foreach (var (key, value) in entries)
            {
                yield return new(key.Item1, value);
            }
        }

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
