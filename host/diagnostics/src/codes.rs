//! The notes that any phase may attach, and those of the reporters.

crate::codes! {
    "masterbelt.note" {
        Note did_you_mean(name);
        /// Give it the span of the earlier declaration.
        Note first_declared_here();
        Note data_position(position);
        Note more_like_this(count);
    }
}
