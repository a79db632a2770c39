// The predicates that compare a field with one value.

namespace Runtime
{
    /// <summary>A test of a record. Field handles and <see cref="Predicates"/> make them.</summary>
    public interface IPredicate<TRecord>
    {
        bool Evaluate(TRecord record);
    }

    /// <summary>Compares a field with one value.</summary>
    public abstract class MasterbeltComparison<TRecord, TValue> : IPredicate<TRecord>, IMasterbeltComparison
    {
        private readonly MasterbeltField<TRecord, TValue> handle;
        private readonly string sqlOperator;

        private protected MasterbeltComparison(MasterbeltField<TRecord, TValue> handle, string sqlOperator, TValue value)
        {
            this.handle = handle;
            this.sqlOperator = sqlOperator;
            Value = MasterbeltField<TRecord, TValue>.Operand(value);
        }

        public FieldRef Field => handle.Field;

        public TValue Value { get; }

        string IMasterbeltComparison.Operator => sqlOperator;

        object? IMasterbeltComparison.Value => Value;

        public abstract bool Evaluate(TRecord record);

        private protected int? Compare(TRecord record) => handle.Compare(record, Value);
    }

    /// <summary>A comparison, for a backend that does not know the field's type.</summary>
    internal interface IMasterbeltComparison
    {
        FieldRef Field { get; }

        string Operator { get; }

        object? Value { get; }
    }

    public class EqPredicate<TRecord, TValue> : MasterbeltComparison<TRecord, TValue>
    {
        internal EqPredicate(MasterbeltField<TRecord, TValue> handle, TValue value) : base(handle, "=", value) { }

        public sealed override bool Evaluate(TRecord record) => Compare(record) == 0;
    }

    public class NePredicate<TRecord, TValue> : MasterbeltComparison<TRecord, TValue>
    {
        internal NePredicate(MasterbeltField<TRecord, TValue> handle, TValue value) : base(handle, "IS NOT", value) { }

        public sealed override bool Evaluate(TRecord record) => Compare(record) != 0;
    }

    public sealed class LtPredicate<TRecord, TValue> : MasterbeltComparison<TRecord, TValue>
    {
        internal LtPredicate(MasterbeltField<TRecord, TValue> handle, TValue value) : base(handle, "<", value) { }

        public override bool Evaluate(TRecord record) => Compare(record) < 0;
    }

    public sealed class LePredicate<TRecord, TValue> : MasterbeltComparison<TRecord, TValue>
    {
        internal LePredicate(MasterbeltField<TRecord, TValue> handle, TValue value) : base(handle, "<=", value) { }

        public override bool Evaluate(TRecord record) => Compare(record) <= 0;
    }

    public sealed class GtPredicate<TRecord, TValue> : MasterbeltComparison<TRecord, TValue>
    {
        internal GtPredicate(MasterbeltField<TRecord, TValue> handle, TValue value) : base(handle, ">", value) { }

        public override bool Evaluate(TRecord record) => Compare(record) > 0;
    }

    public sealed class GePredicate<TRecord, TValue> : MasterbeltComparison<TRecord, TValue>
    {
        internal GePredicate(MasterbeltField<TRecord, TValue> handle, TValue value) : base(handle, ">=", value) { }

        public override bool Evaluate(TRecord record) => Compare(record) >= 0;
    }

    public sealed class BoolEqPredicate<TRecord> : EqPredicate<TRecord, bool>
    {
        internal BoolEqPredicate(BoolField<TRecord> handle, bool value) : base(handle, value) { }
    }

    public sealed class BoolNePredicate<TRecord> : NePredicate<TRecord, bool>
    {
        internal BoolNePredicate(BoolField<TRecord> handle, bool value) : base(handle, value) { }
    }
}
