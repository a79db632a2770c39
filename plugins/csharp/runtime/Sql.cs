// Executors for a SQLite export.

using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;

namespace Runtime
{
    /// <summary>Runs each plan as one statement, over a table, a projection or a join.</summary>
    internal class SqlExecutor<TRecord> : IExecutor<TRecord>
    {
        private readonly string columns;
        private readonly Action<SqlFragment> writeSource;
        private readonly Action<SqlFragment> writeOrder;

        /// <summary>The source ends in a WHERE clause. The order is that of its rows before any plan sorts them.</summary>
        public SqlExecutor(
            SqlSupport database,
            string columns,
            Action<SqlFragment> writeSource,
            Action<SqlFragment> writeOrder,
            Func<MasterbeltRow, TRecord> scan)
        {
            Database = database;
            this.columns = columns;
            this.writeSource = writeSource;
            this.writeOrder = writeOrder;
            Scan = scan;
        }

        protected SqlSupport Database { get; }

        protected Func<MasterbeltRow, TRecord> Scan { get; }

        public Task<IReadOnlyList<TRecord>> Execute(QueryPlan<TRecord> plan, CancellationToken cancellationToken) =>
            Database.Query(WriteOrdered(new SqlFragment(), columns, plan), Scan, cancellationToken);

        public async Task<int> Count(QueryPlan<TRecord> plan, CancellationToken cancellationToken)
        {
            var sql = WriteFiltered(new SqlFragment().Append("SELECT count(*) FROM ("), "1", plan).Page(plan).Append(")");
            return (await Database.Query(sql, row => row[0].Int32(), cancellationToken).ConfigureAwait(false))[0];
        }

        protected SqlFragment WriteFiltered(SqlFragment sql, string? results, QueryPlan<TRecord> plan)
        {
            writeSource(sql.Append("SELECT ").Append(results ?? columns).Append(" FROM "));
            return sql.Filters(plan);
        }

        protected SqlFragment WriteOrdered(SqlFragment sql, string results, QueryPlan<TRecord> plan)
        {
            writeOrder(WriteFiltered(sql, results, plan).Append(" ORDER BY ").SortKeys(plan));
            return sql.Page(plan);
        }
    }

    /// <summary>The executor of a master's table.</summary>
    internal sealed class MasterbeltTable<TRecord> : SqlExecutor<TRecord>
        where TRecord : class
    {
        // No field can have this name.
        private const string PagedRowOrder = "\"#row\"";

        private readonly string name;
        private readonly string rowOrder;
        private readonly string[] key;
        private readonly MasterbeltColumn[] columns;

        public MasterbeltTable(
            SqlSupport database,
            string name,
            string rowOrder,
            string[] key,
            MasterbeltColumn[] columns,
            Func<MasterbeltRow, TRecord> scan)
            : base(
                database,
                Results(database, name, columns, "left"),
                sql => sql.Append(SqlFragment.Quote(name)).Append(" AS \"left\" WHERE 1"),
                sql => sql.Append("\"left\".").Append(rowOrder),
                scan)
        {
            this.name = name;
            this.rowOrder = rowOrder;
            this.key = key;
            this.columns = columns;
        }

        public async Task<TRecord?> FindByPK(QueryPlan<TRecord> plan, object?[] values, CancellationToken cancellationToken)
        {
            var sql = WriteFiltered(new SqlFragment(), null, plan);
            for (var i = 0; i < key.Length; i++)
            {
                sql.Append(" AND ").Column("left", key[i]).Append(" IS ").Bind(values[i]);
            }
            var records = await Database.Query(sql, Scan, cancellationToken).ConfigureAwait(false);
            return records.Count > 0 ? records[0] : null;
        }

        /// <summary>The executor for some columns, by index, of the rows of a plan.</summary>
        public IExecutor<TResult> Select<TResult>(QueryPlan<TRecord> plan, int[] fields, Func<MasterbeltRow, TResult> scan)
        {
            var results = Results(Database, name, Array.ConvertAll(fields, field => columns[field]), "left");
            return Derive(plan, results, sql => sql.Append(" WHERE 1"), scan);
        }

        /// <summary>The executor for the rows of a plan, each with the row whose key its reference holds.</summary>
        public IExecutor<TPair> Join<TRight, TPair>(
            QueryPlan<TRecord> plan,
            string[] reference,
            bool nullable,
            MasterbeltTable<TRight> right,
            QueryPlan<TRight> rightPlan,
            Func<TRecord, TRight, TPair> pair)
            where TRight : class
        {
            var results = Results(Database, name, columns, "left") + ", " + Results(Database, right.name, right.columns, "right");
            return Derive(plan, results, WriteJoin, row => pair(Scan(row), right.Scan(row.After(columns.Length))));

            void WriteJoin(SqlFragment sql)
            {
                sql.Append(" INNER JOIN ").Append(SqlFragment.Quote(right.name)).Append(" AS \"right\"");
                for (var i = 0; i < reference.Length; i++)
                {
                    sql.Append(i == 0 ? " ON " : " AND ").Column("right", right.key[i]).Append(" IS ").Column("left", reference[i]);
                }
                // A reference that is null points nowhere, even if a key is null too.
                sql.Append(nullable ? " WHERE (0" : " WHERE (1");
                for (var i = 0; nullable && i < reference.Length; i++)
                {
                    sql.Append(" OR ").Column("left", reference[i]).Append(" IS NOT NULL");
                }
                sql.Append(")").Filters(rightPlan, "right");
            }
        }

        private IExecutor<TResult> Derive<TResult>(
            QueryPlan<TRecord> plan,
            string results,
            Action<SqlFragment> writeRest,
            Func<MasterbeltRow, TResult> scan)
        {
            return new SqlExecutor<TResult>(Database, results, WriteSource, WriteOrder, scan);

            void WriteSource(SqlFragment sql)
            {
                if (plan.IsPaged)
                {
                    WriteOrdered(sql.Append("("), $"*, {rowOrder} AS {PagedRowOrder}", plan).Append(") AS \"left\"");
                    writeRest(sql);
                }
                else
                {
                    writeRest(sql.Append(SqlFragment.Quote(name)).Append(" AS \"left\""));
                    sql.Filters(plan);
                }
            }

            void WriteOrder(SqlFragment sql) => sql.SortKeys(plan).Append("\"left\".").Append(plan.IsPaged ? PagedRowOrder : rowOrder);
        }

        private static string Results(SqlSupport database, string table, MasterbeltColumn[] columns, string side)
        {
            return string.Join(", ", Array.ConvertAll(columns, column =>
            {
                var value = new SqlFragment().Column(side, column.Name).ToString();
                // Some providers end text at U+0000, but none does so with bytes.
                var whole = $"CASE WHEN instr({value}, char(0)) THEN CAST({value} AS BLOB) ELSE {value} END";
                var result = !database.Has(table, column) ? "NULL" : column.Storage == "TEXT" ? whole : value;
                return $"{result} AS {SqlFragment.Quote(table + "." + column.Name)}";
            }));
        }
    }
}
