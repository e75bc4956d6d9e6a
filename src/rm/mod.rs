//! First-order Reed–Muller codes RM(1,m): the affine functions of m bits.
//!
//! `code` is the plain code, and `mapped` the code as standards send it. Both are decoded by
//! `likelihood`, once `bit_format` and `soft` have brought the input to one form. Hard words of the
//! plain code may go to `litsyn` or `exhaustive` instead.

mod bit_format;
mod code;
mod decode;
mod exhaustive;
mod likelihood;
mod list;
mod litsyn;
mod mapped;
mod soft;
mod standards;

pub use bit_format::BitFormat;
pub(crate) use bit_format::check_bits;
pub use code::ReedMuller;
pub(crate) use code::check_fit;
pub use decode::RmMethod;
pub use mapped::MappedReedMuller;
pub(crate) use mapped::without_bit;
pub use soft::Soft;
pub(crate) use soft::check_finite;
