// Runs a plan over a list.

using System;
using System.Collections.Generic;
using System.Threading;

namespace Runtime
{
    public static class QueryRuntime
    {
        /// <summary>Filters, sorts, skips and takes. A plan without stages returns the given list itself.</summary>
        public static IReadOnlyList<TRecord> Execute<TRecord>(
            IReadOnlyList<TRecord> records,
            QueryPlan<TRecord> plan,
            CancellationToken cancellationToken = default)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var sorts = plan.Orderings.Count > 0;
            if (!sorts && !plan.IsPaged && plan.Predicates.Count == 0)
            {
                return records;
            }

            var skip = (int)Math.Min(plan.Skip, records.Count);
            var take = (int)(plan.Take < 0 ? records.Count : Math.Min(plan.Take, records.Count));
            // Without a sort, the scan can stop at the end of the page.
            var needed = sorts ? long.MaxValue : (long)skip + take;
            var rows = new List<int>();
            for (var row = 0; row < records.Count && rows.Count < needed; row++)
            {
                cancellationToken.ThrowIfCancellationRequested();
                if (plan.Accepts(records[row]))
                {
                    rows.Add(row);
                }
            }
            if (sorts)
            {
                Sort(rows, records, plan.Orderings, cancellationToken);
            }

            var page = new TRecord[Math.Clamp(rows.Count - skip, 0, take)];
            for (var i = 0; i < page.Length; i++)
            {
                page[i] = records[rows[skip + i]];
            }
            return page;
        }

        private static void Sort<TRecord>(
            List<int> rows,
            IReadOnlyList<TRecord> records,
            IReadOnlyList<IOrdering<TRecord>> orderings,
            CancellationToken cancellationToken)
        {
            try
            {
                rows.Sort((a, b) =>
                {
                    cancellationToken.ThrowIfCancellationRequested();
                    for (var i = 0; i < orderings.Count; i++)
                    {
                        var order = orderings[i].Compare(records[a], records[b]);
                        if (order != 0)
                        {
                            return order;
                        }
                    }
                    return a - b;
                });
            }
            catch (InvalidOperationException error) when (error.InnerException is OperationCanceledException)
            {
                // Sort wraps whatever its comparison throws.
                throw new OperationCanceledException(cancellationToken);
            }
        }
    }
}
