//! First-order Reed–Muller codes RM(1,m): the affine functions of m bits.

mod abreast;
mod batch;
mod bit_format;
mod code;
mod decode;
mod exact;
mod exhaustive;
mod input;
mod list;
mod litsyn;
mod mapped;
mod outputs;
mod short;
mod soft;
mod spectrum;
mod standards;
mod tuned;
mod wagner;

pub use bit_format::BitFormat;
pub use code::ReedMuller;
pub use decode::RmMethod;
pub use mapped::MappedReedMuller;
pub use soft::Soft;
pub(crate) use soft::check_finite;
