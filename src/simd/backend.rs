//! The choice of back end, and the macros that dispatch on it.

use std::sync::OnceLock;

#[cfg(target_arch = "x86_64")]
use super::avx2;
use super::portable;
use crate::error::{Result, misuse};

/// A set of vector instructions that this CPU has. All give the same integer results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Backend(pub(crate) Token);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    Portable(portable::Portable),
    #[cfg(target_arch = "x86_64")]
    Avx2(avx2::Avx2),
}

impl Backend {
    /// Every back end that this CPU can run, slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let native = avx2::Avx2::detect().map(Token::Avx2);
        #[cfg(not(target_arch = "x86_64"))]
        let native = None;
        std::iter::once(Token::Portable(portable::Portable)).chain(native).map(Self)
    }

    /// The back end called `name`, if this CPU can run it.
    pub fn named(name: &str) -> Result<Self> {
        Self::available().find(|backend| backend.name() == name).ok_or_else(|| {
            let known = Self::available().map(Self::name).collect::<Vec<_>>().join(", ");
            misuse!(
                Backend,
                "CORRIGO_BACKEND \"{name}\" is not a back end that this CPU can run; choose from: {known}"
            )
        })
    }

    /// The back end that `CORRIGO_BACKEND` names, or else the fastest. The variable is read once.
    pub fn selected() -> Result<Self> {
        static SELECTED: OnceLock<Result<Backend>> = OnceLock::new();
        let select = || match std::env::var_os("CORRIGO_BACKEND") {
            Some(name) if !name.is_empty() => Self::named(&name.to_string_lossy()),
            _ => Ok(Self::available().last().expect("the portable back end runs everywhere")),
        };
        SELECTED.get_or_init(select).clone()
    }

    /// `"portable"` or `"avx2"`.
    pub fn name(self) -> &'static str {
        self.c_name().to_str().expect("the names are ASCII")
    }

    pub(crate) fn c_name(self) -> &'static std::ffi::CStr {
        match self.0 {
            Token::Portable(_) => c"portable",
            #[cfg(target_arch = "x86_64")]
            Token::Avx2(_) => c"avx2",
        }
    }
}

/// Evaluates `$body` with `$s` bound to the back end's [`Simd`] value.
macro_rules! with_simd {
    ($backend:expr, |$s:ident| $body:expr) => {
        match $backend.0 {
            $crate::simd::Token::Portable($s) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Token::Avx2($s) => $body,
        }
    };
}

/// Compiles `$body` as one function with the instructions of `$s`, and calls it.
macro_rules! kernel {
    ($s:expr, $body:expr) => {
        $s.run(
            #[inline(always)]
            move || $body,
        )
    };
}

pub(crate) use {kernel, with_simd};
