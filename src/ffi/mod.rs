//! Corrigo's C interface: Reed-Solomon, BCH, Golay, Reed-Muller and convolutional codes.
//!
//! Handles are opaque. `corrigo_X_new...` sets `*out` on success and leaves it alone otherwise;
//! `corrigo_X_free` takes NULL too. A handle never changes, may be used from many threads at
//! once, and keeps alive what it was built from, so handles can be freed in any order. Only a
//! `corrigo_receiver` has state, and so serves one thread at a time. There is no global set-up, no
//! thread of the library's own and no printing.
//!
//! Arguments run handle, inputs, outputs. The caller owns every buffer, and gives its length in
//! elements; the buffer must really be that long. It needs only its element's alignment, and may
//! be NULL when its length is 0. An output must not overlap any other argument.
//!
//! An output is never read, so it may be fresh from malloc; nor is a missing shard. A word or frame
//! that is repaired in place is read whole, erased symbols too, to report whether they changed:
//! those may hold any value, but must have been written.
//!
//! Every fallible call returns a `corrigo_status`. After any status from 2 up,
//! `corrigo_last_error` gives the cause in words, and no word has been changed. A call that
//! returns a size gives 0, and the cause, for a NULL handle.
//!
//! Success means a codeword within the promised radius. A word that cannot be repaired is left
//! as it came. A call on many words goes on past such a word, marks it, and returns
//! `CORRIGO_UNCORRECTABLE` at the end. Its other words are still repaired, each on its own, and
//! where many fail some of those are miscorrected: to try again with erasures, decode a copy.
//! Only the repair of shards weighs its words together.
//!
//! A codeword need not be the one that was sent. A word wiped to zeros is a codeword, and so, in
//! many codes, is one that is shifted or inverted. Only a CRC, a sync marker or a length sees that.
// Every export is unsafe for the one reason above: the caller vouches for its pointers.
#![allow(
    unsafe_code,
    unsafe_op_in_unsafe_fn,
    clippy::missing_safety_doc,
    clippy::too_many_arguments,
    non_camel_case_types
)]

mod bch;
mod boundary;
mod conv;
mod field;
mod framing;
mod golay;
mod guard;
mod hadamard;
mod image;
mod last_error;
mod layout;
mod linear;
mod list;
mod mapped;
mod par2;
mod pasquier;
mod perm;
mod receiver;
mod rm;
mod rs;
mod shards;
mod soft;
mod standard;
mod status;
mod stream;
/// cbindgen:ignore
#[cfg(target_family = "wasm")]
mod wasm;

pub use {
    bch::*, conv::*, field::*, framing::*, golay::*, hadamard::*, image::*, layout::*, linear::*,
    list::*, mapped::*, par2::*, pasquier::*, perm::*, receiver::*, rm::*, rs::*, shards::*,
    soft::*, standard::*, status::*, stream::*,
};
