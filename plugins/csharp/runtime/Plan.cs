// The inspectable plan of a query.

using System;
using System.Collections.Generic;

namespace Runtime
{
#if PROFILE_UNITY
    /// <summary>Identifies a master by its name in the source.</summary>
    public sealed class MasterSource
    {
        public MasterSource(string name) => Name = name;

        public string Name { get; }

        public override bool Equals(object? other) => other is MasterSource source && source.Name == Name;

        public override int GetHashCode() => Name.GetHashCode();
    }

    /// <summary>Identifies a field by its name in the source. In a join, the name starts with "left." or "right.".</summary>
    public sealed class FieldRef
    {
        public FieldRef(string name) => Name = name;

        public string Name { get; }

        public override bool Equals(object? other) => other is FieldRef that && that.Name == Name;

        public override int GetHashCode() => Name.GetHashCode();
    }
#else
    /// <summary>Identifies a master by its name in the source.</summary>
    public sealed record MasterSource(string Name);

    /// <summary>Identifies a field by its name in the source. In a join, the name starts with "left." or "right.".</summary>
    public sealed record FieldRef(string Name);
#endif

    /// <summary>What a relation will do: filter, then sort, then skip, then take. It never changes.</summary>
    public readonly struct QueryPlan<TRecord>
    {
        public QueryPlan(MasterSource source)
            : this(source, Array.Empty<IPredicate<TRecord>>(), Array.Empty<IOrdering<TRecord>>(), 0, -1)
        {
        }

        private QueryPlan(
            MasterSource source,
            IReadOnlyList<IPredicate<TRecord>> predicates,
            IReadOnlyList<IOrdering<TRecord>> orderings,
            long skip,
            long take)
        {
            Source = source;
            Predicates = predicates;
            Orderings = orderings;
            Skip = skip;
            Take = take;
        }

        public MasterSource Source { get; }

        /// <summary>A record must pass all of these.</summary>
        public IReadOnlyList<IPredicate<TRecord>> Predicates { get; }

        /// <summary>Each breaks the ties of those before it. Remaining ties keep their order.</summary>
        public IReadOnlyList<IOrdering<TRecord>> Orderings { get; }

        public long Skip { get; }

        /// <summary>Negative when there is no limit.</summary>
        public long Take { get; }

        internal bool IsPaged => Skip > 0 || Take >= 0;

        public QueryPlan<TRecord> WithWhere(IPredicate<TRecord> predicate) =>
            new(Source, Extend(Predicates, predicate), Orderings, Skip, Take);

        public QueryPlan<TRecord> WithOrderBy(IOrdering<TRecord> ordering) =>
            new(Source, Predicates, Extend(Array.Empty<IOrdering<TRecord>>(), ordering), Skip, Take);

        public QueryPlan<TRecord> WithThenBy(IOrdering<TRecord> ordering) =>
            new(Source, Predicates, Extend(Orderings, ordering), Skip, Take);

        public QueryPlan<TRecord> WithSkip(long count) => new(Source, Predicates, Orderings, Math.Max(count, 0), Take);

        public QueryPlan<TRecord> WithTake(long count) => new(Source, Predicates, Orderings, Skip, count);

        /// <summary>The plan of the first record alone.</summary>
        internal QueryPlan<TRecord> First() => Take == 0 ? this : WithTake(1);

        internal QueryPlan<TRecord> Unordered() => new(Source, Predicates, Array.Empty<IOrdering<TRecord>>(), Skip, Take);

        internal bool Accepts(TRecord record)
        {
            for (var i = 0; i < Predicates.Count; i++)
            {
                if (!Predicates[i].Evaluate(record))
                {
                    return false;
                }
            }
            return true;
        }

        private static IReadOnlyList<T> Extend<T>(IReadOnlyList<T> items, T item) =>
            new List<T>(items) { item ?? throw new ArgumentNullException(nameof(item)) }.AsReadOnly();
    }
}
