// Field handles, which make predicates and orderings.

using System;
using System.Collections.Generic;

namespace Runtime
{
    /// <summary>What every field handle has. A handle makes predicates and orderings; it holds no value.</summary>
    public abstract class MasterbeltField<TRecord, TValue>
    {
        private static readonly Comparison<TValue> Order = ChooseOrder();

        private readonly Func<TRecord, TValue> accessor;
        private readonly Func<TRecord, bool>? isNull;

        private protected MasterbeltField(FieldRef field, Func<TRecord, TValue> accessor, Func<TRecord, bool>? isNull)
        {
            Field = field;
            this.accessor = accessor;
            this.isNull = isNull;
        }

        public FieldRef Field { get; }

        internal bool IsNullIn(TRecord record) => isNull is not null && isNull(record);

        /// <summary>Null when the field is, so that every comparison of the result but <c>!=</c> is false.</summary>
        internal int? Compare(TRecord record, TValue value) => IsNullIn(record) ? null : Order(accessor(record), value);

        internal bool IsAmong(TRecord record, HashSet<TValue> values) =>
            !IsNullIn(record) && values.Contains(accessor(record));

        /// <summary>Null sorts first.</summary>
        internal int CompareRecords(TRecord a, TRecord b) =>
            IsNullIn(b) ? (IsNullIn(a) ? 0 : 1) : Compare(a, accessor(b)) ?? -1;

        /// <summary>Refuses what memory and SQL would not compare alike.</summary>
        internal static TValue Operand(TValue value) => value switch
        {
            null => throw new ArgumentNullException(nameof(value), "Test for null with IsNull()."),
            double.NaN => throw new ArgumentException("NaN has no place in an order.", nameof(value)),
            _ => value,
        };

        private static Comparison<TValue> ChooseOrder()
        {
            // Native integers have no default comparer in .NET Standard.
            object[] special =
            {
                new Comparison<string>(MasterbeltText.Compare),
                new Comparison<nint>((a, b) => ((long)a).CompareTo(b)),
                new Comparison<nuint>((a, b) => ((ulong)a).CompareTo(b)),
            };
            return Array.Find(special, order => order is Comparison<TValue>) as Comparison<TValue>
                ?? Comparer<TValue>.Default.Compare;
        }
    }

    /// <summary>The handle of a number, a string or an enum. Strings are ordered by code point.</summary>
    public class OrderedField<TRecord, TValue> : MasterbeltField<TRecord, TValue>
    {
        public OrderedField(string name, Func<TRecord, TValue> accessor)
            : this(new FieldRef(name), accessor, null)
        {
        }

        private protected OrderedField(FieldRef field, Func<TRecord, TValue> accessor, Func<TRecord, bool>? isNull)
            : base(field, accessor, isNull)
        {
        }

        public IPredicate<TRecord> Eq(TValue value) => new EqPredicate<TRecord, TValue>(this, value);

        public IPredicate<TRecord> Ne(TValue value) => new NePredicate<TRecord, TValue>(this, value);

        public IPredicate<TRecord> Lt(TValue value) => new LtPredicate<TRecord, TValue>(this, value);

        public IPredicate<TRecord> Le(TValue value) => new LePredicate<TRecord, TValue>(this, value);

        public IPredicate<TRecord> Gt(TValue value) => new GtPredicate<TRecord, TValue>(this, value);

        public IPredicate<TRecord> Ge(TValue value) => new GePredicate<TRecord, TValue>(this, value);

        public IPredicate<TRecord> In(params TValue[] values) => new InPredicate<TRecord, TValue>(this, values);

        /// <summary>Includes both ends.</summary>
        public IPredicate<TRecord> Between(TValue low, TValue high) => new BetweenPredicate<TRecord, TValue>(this, low, high);

        public IOrdering<TRecord> Asc() => new AscOrdering<TRecord, TValue>(this);

        public IOrdering<TRecord> Desc() => new DescOrdering<TRecord, TValue>(this);
    }

    /// <summary>The handle of a bool, which has no order.</summary>
    public class BoolField<TRecord> : MasterbeltField<TRecord, bool>
    {
        public BoolField(string name, Func<TRecord, bool> accessor)
            : this(new FieldRef(name), accessor, null)
        {
        }

        private protected BoolField(FieldRef field, Func<TRecord, bool> accessor, Func<TRecord, bool>? isNull)
            : base(field, accessor, isNull)
        {
        }

        public IPredicate<TRecord> Eq(bool value) => new BoolEqPredicate<TRecord>(this, value);

        public IPredicate<TRecord> Ne(bool value) => new BoolNePredicate<TRecord>(this, value);

        public IPredicate<TRecord> In(params bool[] values) => new BoolInPredicate<TRecord>(this, values);
    }

    /// <summary>An ordered field that may be null. Null sorts first, and fails every comparison but <c>Ne</c>.</summary>
    public sealed class NullableOrderedField<TRecord, TValue> : OrderedField<TRecord, TValue>
    {
        public NullableOrderedField(string name, Func<TRecord, TValue> accessor, Func<TRecord, bool> isNull)
            : base(new FieldRef(name), accessor, isNull)
        {
        }

        public IPredicate<TRecord> IsNull() => new IsNullPredicate<TRecord>(Field, IsNullIn);

        public IPredicate<TRecord> IsNotNull() => new IsNotNullPredicate<TRecord>(Field, IsNullIn);
    }

    /// <summary>A bool field that may be null. Null fails every comparison but <c>Ne</c>.</summary>
    public sealed class NullableBoolField<TRecord> : BoolField<TRecord>
    {
        public NullableBoolField(string name, Func<TRecord, bool> accessor, Func<TRecord, bool> isNull)
            : base(new FieldRef(name), accessor, isNull)
        {
        }

        public IPredicate<TRecord> IsNull() => new IsNullPredicate<TRecord>(Field, IsNullIn);

        public IPredicate<TRecord> IsNotNull() => new IsNotNullPredicate<TRecord>(Field, IsNullIn);
    }
}
