// Executors for records in memory.

using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;

namespace Runtime
{
    /// <summary>Runs plans over the records that a function supplies.</summary>
    internal class MemoryExecutor<TRecord> : IExecutor<TRecord>
    {
        private readonly Func<CancellationToken, IReadOnlyList<TRecord>> supply;

        public MemoryExecutor(Func<CancellationToken, IReadOnlyList<TRecord>> supply) => this.supply = supply;

        public Task<IReadOnlyList<TRecord>> Execute(QueryPlan<TRecord> plan, CancellationToken cancellationToken) =>
            Task.FromResult(Run(plan, cancellationToken));

        public Task<int> Count(QueryPlan<TRecord> plan, CancellationToken cancellationToken) =>
            Task.FromResult(Run(plan.Unordered(), cancellationToken).Count);

        /// <summary>The executor for what the records of a plan turn into. Those that give null are dropped.</summary>
        public IExecutor<TResult> Select<TResult>(QueryPlan<TRecord> plan, Func<TRecord, TResult?> convert)
            where TResult : class
        {
            return new MemoryExecutor<TResult>(cancellationToken =>
            {
                var records = Run(plan, cancellationToken);
                var results = new List<TResult>(records.Count);
                for (var i = 0; i < records.Count; i++)
                {
                    cancellationToken.ThrowIfCancellationRequested();
                    if (convert(records[i]) is { } result)
                    {
                        results.Add(result);
                    }
                }
                return results;
            });
        }

        private IReadOnlyList<TRecord> Run(QueryPlan<TRecord> plan, CancellationToken cancellationToken) =>
            QueryRuntime.Execute(supply(cancellationToken), plan, cancellationToken);
    }

    /// <summary>A master's records and an index of their keys. Nothing changes once it is built.</summary>
    internal sealed class MemoryExecutor<TRecord, TKey> : MemoryExecutor<TRecord>
        where TRecord : class
    {
        private readonly MasterbeltIndex<TRecord, TKey> index;

        public MemoryExecutor(IReadOnlyList<TRecord> records, Func<TRecord, TKey> keyOf, Func<TKey, long>? asInteger = null)
            : this(keyOf, asInteger, new List<TRecord>(records).AsReadOnly())
        {
        }

        private MemoryExecutor(Func<TRecord, TKey> keyOf, Func<TKey, long>? asInteger, IReadOnlyList<TRecord> copy)
            : base(_ => copy)
        {
            index = new(copy, keyOf, asInteger);
        }

        public void RefuseRepeatedKeys(string table)
        {
            if (index.RepeatedKey is { } key)
            {
                throw new FormatException($"Two records of \"{table}\" have the key {key}.");
            }
        }

        /// <summary>The first record with this key, if it passes the plan's predicates.</summary>
        public TRecord? Find(QueryPlan<TRecord> plan, TKey key) =>
            index.Find(key) is { } record && plan.Accepts(record) ? record : null;

        public Task<TRecord?> FindByPK(QueryPlan<TRecord> plan, TKey key, CancellationToken cancellationToken) =>
            cancellationToken.IsCancellationRequested
                ? Task.FromCanceled<TRecord?>(cancellationToken)
                : Task.FromResult(Find(plan, key));
    }
}
