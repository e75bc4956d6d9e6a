//! List decoding of Reed–Solomon codes: Sudan's algorithm and that of Guruswami and Sudan.
//!
//! Both interpolate a Q(x,y) through the received points, so that every near codeword's f is a
//! root y = f(x) of it, and then find those roots. Sudan's is the case of multiplicity 1.
//! Just past half the distance, `rational` is cheaper, and reaches further at high rates.

mod cost;
mod decoder;
mod interpolation;
mod koetter;
mod plan;
pub mod radius;
mod rational;
mod roth_ruckenstein;
mod unknowns;

pub use decoder::ListDecoder;
pub(crate) use interpolation::Interpolation;
pub use plan::{ListMethod, Plan};
