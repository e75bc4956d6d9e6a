//! Collaborative decoding: many words that are wrong at the same positions.
//!
//! It equals [`textbook::interleaved::locate`](crate::textbook::interleaved::locate). With e errors
//! and r checks, each word gives r - e equations in the same e unknowns. So ℓ words with
//! independent errors locate up to r·ℓ / (ℓ + 1) of them, where one word stops at r / 2.
//!
//! | File | Algorithm | Needs | Work |
//! |---|---|---|---|
//! | `elimination` | Metzner–Kapturowski | Any parity-check matrix; errors of full rank | r³ |
//! | `synthesis` | Multi-sequence Berlekamp–Massey | Reed–Solomon syndromes | ℓ·r² |
//!
//! Both take the syndromes as a matrix, with a row for each check and a column for each word.

mod elimination;
mod synthesis;

pub(crate) use elimination::Location;
pub(crate) use synthesis::shortest_recurrence;
