//! MD5, of one message.

pub use md5_many::{Md5State as Md5, md5};

pub type Digest = [u8; 16];
