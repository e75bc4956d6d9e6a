//! What is wrong with a set.

pub(crate) enum Diagnosis {
    /// For each shard, whether it is wrong. The others agree in every column.
    Corrupt(Vec<bool>),
    /// No few shards are known to explain the damage. Its columns may still be decoded one by one.
    Scattered {
        /// Whether its errors may be dependent, as those of two versions are.
        may_be_data: bool,
    },
    /// The shards could be mended in more than one way, so none may be changed.
    Ambiguous,
}
