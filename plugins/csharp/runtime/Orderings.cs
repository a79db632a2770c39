// Sort keys.

namespace Runtime
{
    /// <summary>A sort key. The handles of ordered fields make them.</summary>
    public interface IOrdering<TRecord>
    {
        int Compare(TRecord a, TRecord b);
    }

    /// <summary>A sort key, for a backend that does not know the field's type.</summary>
    internal interface IMasterbeltOrdering
    {
        FieldRef Field { get; }

        bool Descending { get; }
    }

    public sealed class AscOrdering<TRecord, TValue> : IOrdering<TRecord>, IMasterbeltOrdering
    {
        private readonly OrderedField<TRecord, TValue> handle;

        internal AscOrdering(OrderedField<TRecord, TValue> handle) => this.handle = handle;

        public FieldRef Field => handle.Field;

        public bool Descending => false;

        public int Compare(TRecord a, TRecord b) => handle.CompareRecords(a, b);
    }

    public sealed class DescOrdering<TRecord, TValue> : IOrdering<TRecord>, IMasterbeltOrdering
    {
        private readonly OrderedField<TRecord, TValue> handle;

        internal DescOrdering(OrderedField<TRecord, TValue> handle) => this.handle = handle;

        public FieldRef Field => handle.Field;

        public bool Descending => true;

        public int Compare(TRecord a, TRecord b) => handle.CompareRecords(b, a);
    }
}
