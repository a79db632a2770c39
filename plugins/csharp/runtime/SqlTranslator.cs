// Translates the parts of a plan into SQL.

using System;
using System.Collections.Generic;

namespace Runtime
{
    internal static class SqlTranslator
    {
        /// <summary>Adds a plan's predicates to a WHERE clause that has begun.</summary>
        public static SqlFragment Filters<TRecord>(this SqlFragment sql, QueryPlan<TRecord> plan, string side = "left") =>
            plan.Predicates.Count == 0 ? sql : sql.Append(" AND ").Junction(plan.Predicates, " AND ", "1", side);

        /// <summary>Writes a plan's sort keys, each followed by a comma.</summary>
        public static SqlFragment SortKeys<TRecord>(this SqlFragment sql, QueryPlan<TRecord> plan)
        {
            foreach (var ordering in plan.Orderings)
            {
                var key = ordering as IMasterbeltOrdering ?? throw Unsupported(ordering);
                sql.Field(key.Field, "left").Append(key.Descending ? " DESC, " : ", ");
            }
            return sql;
        }

        public static SqlFragment Page<TRecord>(this SqlFragment sql, QueryPlan<TRecord> plan) =>
            plan.IsPaged ? sql.Append(" LIMIT ").Bind(plan.Take).Append(" OFFSET ").Bind(plan.Skip) : sql;

        private static SqlFragment Predicate<TRecord>(this SqlFragment sql, IPredicate<TRecord> predicate, string side) =>
            predicate switch
            {
                // Told nothing, SQLite would rather scan in row order than search an index by a one-sided range.
                IMasterbeltComparison test when test.Operator[0] is '<' or '>' =>
                    sql.Append("likelihood(").Compare(test, side).Append(", 0.01)"),
                IMasterbeltComparison test => sql.Compare(test, side),
                IMasterbeltMembership test => sql.Membership(test, side),
                IMasterbeltInterval test =>
                    sql.Field(test.Field, side).Append(" BETWEEN ").Bind(test.Ends.Low).Append(" AND ").Bind(test.Ends.High),
                IsNullPredicate<TRecord> test => sql.Field(test.Field, side).Append(" IS NULL"),
                IsNotNullPredicate<TRecord> test => sql.Field(test.Field, side).Append(" IS NOT NULL"),
                AndPredicate<TRecord> all => sql.Junction(all.Operands, " AND ", "1", side),
                OrPredicate<TRecord> any => sql.Junction(any.Operands, " OR ", "0", side),
                // NOT would keep an unknown result unknown.
                NotPredicate<TRecord> negation => sql.Append("(").Predicate(negation.Operand, side).Append(") IS NOT 1"),
                _ => throw Unsupported(predicate),
            };

        private static SqlFragment Compare(this SqlFragment sql, IMasterbeltComparison test, string side) =>
            sql.Field(test.Field, side).Append($" {test.Operator} ").Bind(test.Value);

        private static SqlFragment Membership(this SqlFragment sql, IMasterbeltMembership test, string side)
        {
            var separator = "";
            sql.Field(test.Field, side).Append(" IN (");
            foreach (var value in test.Values)
            {
                sql.Append(separator).Bind(value);
                separator = ", ";
            }
            return sql.Append(")");
        }

        private static SqlFragment Junction<TRecord>(
            this SqlFragment sql,
            IReadOnlyList<IPredicate<TRecord>> operands,
            string word,
            string whenEmpty,
            string side)
        {
            return operands.Count == 0 ? sql.Append(whenEmpty) : Halves(0, operands.Count);

            // A balanced tree, since SQLite refuses an expression that is more than 1,000 deep.
            SqlFragment Halves(int start, int count)
            {
                if (count == 1)
                {
                    return sql.Predicate(operands[start], side);
                }
                sql.Append("(");
                Halves(start, count / 2).Append(word);
                return Halves(start + count / 2, count - count / 2).Append(")");
            }
        }

        private static SqlFragment Field(this SqlFragment sql, FieldRef field, string side) =>
            field.Name.Split('.') is { Length: 2 } parts ? sql.Column(parts[0], parts[1]) : sql.Column(side, field.Name);

        private static NotSupportedException Unsupported(object node) =>
            new($"{node} has no SQL form. Build queries from field handles and Predicates.");
    }
}
