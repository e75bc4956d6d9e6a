//! What every step of a run shares.

use crate::budget::Budget;
use crate::progress::Progress;

pub struct Context {
    pub budget: Budget,
    pub progress: Progress,
}
