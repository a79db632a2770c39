// The other predicates, and their combinators.

using System;
using System.Collections;
using System.Collections.Generic;

namespace Runtime
{
    public class InPredicate<TRecord, TValue> : IPredicate<TRecord>, IMasterbeltMembership
    {
        private readonly MasterbeltField<TRecord, TValue> handle;
        private readonly HashSet<TValue> set;

        internal InPredicate(MasterbeltField<TRecord, TValue> handle, TValue[] values)
        {
            this.handle = handle;
            Values = Array.AsReadOnly(Array.ConvertAll(values, MasterbeltField<TRecord, TValue>.Operand));
            set = new(Values);
        }

        public FieldRef Field => handle.Field;

        public IReadOnlyList<TValue> Values { get; }

        IEnumerable IMasterbeltMembership.Values => set;

        public bool Evaluate(TRecord record) => handle.IsAmong(record, set);
    }

    public sealed class BoolInPredicate<TRecord> : InPredicate<TRecord, bool>
    {
        internal BoolInPredicate(BoolField<TRecord> handle, bool[] values) : base(handle, values) { }
    }

    /// <summary>An <c>In</c>, for a backend that does not know the field's type.</summary>
    internal interface IMasterbeltMembership
    {
        FieldRef Field { get; }

        IEnumerable Values { get; }
    }

    public sealed class BetweenPredicate<TRecord, TValue> : IPredicate<TRecord>, IMasterbeltInterval
    {
        private readonly MasterbeltField<TRecord, TValue> handle;

        internal BetweenPredicate(MasterbeltField<TRecord, TValue> handle, TValue low, TValue high)
        {
            this.handle = handle;
            Low = MasterbeltField<TRecord, TValue>.Operand(low);
            High = MasterbeltField<TRecord, TValue>.Operand(high);
        }

        public FieldRef Field => handle.Field;

        public TValue Low { get; }

        public TValue High { get; }

        (object? Low, object? High) IMasterbeltInterval.Ends => (Low, High);

        public bool Evaluate(TRecord record) => handle.Compare(record, Low) >= 0 && handle.Compare(record, High) <= 0;
    }

    /// <summary>A <c>Between</c>, for a backend that does not know the field's type.</summary>
    internal interface IMasterbeltInterval
    {
        FieldRef Field { get; }

        (object? Low, object? High) Ends { get; }
    }

    public sealed class IsNullPredicate<TRecord> : IPredicate<TRecord>
    {
        private readonly Func<TRecord, bool> isNull;

        internal IsNullPredicate(FieldRef field, Func<TRecord, bool> isNull) => (Field, this.isNull) = (field, isNull);

        public FieldRef Field { get; }

        public bool Evaluate(TRecord record) => isNull(record);
    }

    public sealed class IsNotNullPredicate<TRecord> : IPredicate<TRecord>
    {
        private readonly Func<TRecord, bool> isNull;

        internal IsNotNullPredicate(FieldRef field, Func<TRecord, bool> isNull) => (Field, this.isNull) = (field, isNull);

        public FieldRef Field { get; }

        public bool Evaluate(TRecord record) => !isNull(record);
    }

    public sealed class AndPredicate<TRecord> : IPredicate<TRecord>
    {
        internal AndPredicate(IReadOnlyList<IPredicate<TRecord>> operands) => Operands = operands;

        public IReadOnlyList<IPredicate<TRecord>> Operands { get; }

        public bool Evaluate(TRecord record) => !Predicates.AnyGives(false, Operands, record);
    }

    public sealed class OrPredicate<TRecord> : IPredicate<TRecord>
    {
        internal OrPredicate(IReadOnlyList<IPredicate<TRecord>> operands) => Operands = operands;

        public IReadOnlyList<IPredicate<TRecord>> Operands { get; }

        public bool Evaluate(TRecord record) => Predicates.AnyGives(true, Operands, record);
    }

    public sealed class NotPredicate<TRecord> : IPredicate<TRecord>
    {
        internal NotPredicate(IPredicate<TRecord> operand) => Operand = operand;

        public IPredicate<TRecord> Operand { get; }

        public bool Evaluate(TRecord record) => !Operand.Evaluate(record);
    }

    /// <summary>Combines predicates of one record type.</summary>
    public static class Predicates
    {
        /// <summary>Holds when all operands do, and so when there are none.</summary>
        public static IPredicate<TRecord> And<TRecord>(params IPredicate<TRecord>[] operands) =>
            new AndPredicate<TRecord>(new List<IPredicate<TRecord>>(operands).AsReadOnly());

        /// <summary>Holds when at least one operand does.</summary>
        public static IPredicate<TRecord> Or<TRecord>(params IPredicate<TRecord>[] operands) =>
            new OrPredicate<TRecord>(new List<IPredicate<TRecord>>(operands).AsReadOnly());

        /// <summary>Plain negation: it holds for a null field that fails the operand.</summary>
        public static IPredicate<TRecord> Not<TRecord>(IPredicate<TRecord> operand) => new NotPredicate<TRecord>(operand);

        internal static bool AnyGives<TRecord>(bool answer, IReadOnlyList<IPredicate<TRecord>> predicates, TRecord record)
        {
            for (var i = 0; i < predicates.Count; i++)
            {
                if (predicates[i].Evaluate(record) == answer)
                {
                    return true;
                }
            }
            return false;
        }
    }
}
