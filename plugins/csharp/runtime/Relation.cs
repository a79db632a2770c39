// The stages and terminals that every relation has.

using System;
using System.Collections.Generic;
using System.Runtime.CompilerServices;
using System.Threading;
using System.Threading.Tasks;

namespace Runtime
{
    /// <summary>Runs plans over one sequence of records.</summary>
    internal interface IExecutor<TRecord>
    {
        Task<IReadOnlyList<TRecord>> Execute(QueryPlan<TRecord> plan, CancellationToken cancellationToken);

        Task<int> Count(QueryPlan<TRecord> plan, CancellationToken cancellationToken);
    }

    /// <summary>A query. It holds no data and never changes: a stage returns a new one, and a terminal runs it.</summary>
    public abstract class MasterbeltRelation<TSelf, TRecord, TFields>
        where TRecord : class
    {
        private readonly TFields fields;

        private protected MasterbeltRelation(QueryPlan<TRecord> plan, TFields fields)
        {
            Plan = plan;
            this.fields = fields;
        }

        /// <summary>The stages so far. After a projection or a join, those that came after it.</summary>
        public QueryPlan<TRecord> Plan { get; }

        /// <summary>Keeps the records that pass this predicate as well as the earlier ones.</summary>
        public TSelf Where(Func<TFields, IPredicate<TRecord>> predicate) => WithPlan(Plan.WithWhere(predicate(fields)));

        /// <summary>Replaces every earlier ordering. Ties keep their order.</summary>
        public TSelf OrderBy(Func<TFields, IOrdering<TRecord>> ordering) => WithPlan(Plan.WithOrderBy(ordering(fields)));

        /// <summary>Breaks the ties of the earlier orderings.</summary>
        public TSelf ThenBy(Func<TFields, IOrdering<TRecord>> ordering) => WithPlan(Plan.WithThenBy(ordering(fields)));

        /// <summary>Sets how many records to pass over, after filtering and sorting.</summary>
        public TSelf Skip(long count) => WithPlan(Plan.WithSkip(count));

        /// <summary>Sets how many records to return at most. A negative count lifts the limit.</summary>
        public TSelf Take(long count) => WithPlan(Plan.WithTake(count));

        public async Task<IReadOnlyList<TRecord>> ToList(MasterData data, CancellationToken cancellationToken = default) =>
            await GetExecutor(data).Execute(Plan, cancellationToken).ConfigureAwait(false);

        /// <summary>Yields the records of <see cref="ToList"/>. The loop's body may run other queries.</summary>
        public async IAsyncEnumerable<TRecord> AsAsyncEnumerable(
            MasterData data,
            [EnumeratorCancellation] CancellationToken cancellationToken = default)
        {
            foreach (var record in await ToList(data, cancellationToken).ConfigureAwait(false))
            {
                cancellationToken.ThrowIfCancellationRequested();
                yield return record;
            }
        }

        /// <summary>The first record, or null when there is none.</summary>
        public async Task<TRecord?> FirstOrDefault(MasterData data, CancellationToken cancellationToken = default)
        {
            var records = await GetExecutor(data).Execute(Plan.First(), cancellationToken).ConfigureAwait(false);
            return records.Count > 0 ? records[0] : null;
        }

        public async Task<int> Count(MasterData data, CancellationToken cancellationToken = default) =>
            await GetExecutor(data).Count(Plan, cancellationToken).ConfigureAwait(false);

        public async Task<bool> Any(MasterData data, CancellationToken cancellationToken = default) =>
            await GetExecutor(data).Count(Plan.First(), cancellationToken).ConfigureAwait(false) > 0;

        private protected abstract TSelf WithPlan(QueryPlan<TRecord> plan);

        private protected abstract IExecutor<TRecord> GetExecutor(MasterData data);
    }
}
