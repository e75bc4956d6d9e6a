//! What is wrong with a set.

pub(crate) enum Diagnosis {
    /// For each shard, whether it is wrong. The others agree in every column.
    Corrupt(Vec<bool>),
    /// No small set of shards is known to explain the damage. The columns may still be decoded one
    /// by one.
    Scattered {
        /// Whether the errors may be linearly dependent, as they are between two versions of the
        /// data.
        may_be_data: bool,
    },
    /// The shards could be mended in more than one way, so none may be changed.
    Ambiguous,
}
