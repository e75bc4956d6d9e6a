//! The choice of back end, and the macros that dispatch on it.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

#[cfg(all(target_arch = "x86_64", feature = "gfni-model"))]
use super::avx512_model::Avx512Model;
use super::portable::{PORTABLE, PORTABLE_SHUFFLES, Portable};
use super::{Raw, Simd, WIDEST};
#[cfg(target_arch = "x86_64")]
use super::{avx2::Avx2, avx512::Avx512, gfni::Gfni, ssse3::Ssse3};
use crate::error::{Result, misuse};

/// A set of vector instructions that this CPU has. All give the same integer results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Backend(pub(crate) Token, pub(crate) Wide);

/// Its vectors of 256 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    Portable(Portable),
    #[cfg(target_arch = "x86_64")]
    Ssse3(Portable<Ssse3>),
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Gfni(Gfni),
    #[cfg(all(target_arch = "x86_64", feature = "gfni-model"))]
    Model(Gfni<true>),
}

/// Its vectors of 512 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wide {
    Absent,
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
    #[cfg(all(target_arch = "x86_64", feature = "gfni-model"))]
    Model(Avx512Model),
}

/// The back ends that differ in anything but the arithmetic of binary fields.
pub(crate) enum General {
    Portable(Portable),
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
}

impl Backend {
    /// Every back end that this CPU can run, slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        let narrow = |token: Token| Self(token, Wide::Absent);
        let backends = [
            #[cfg(all(target_arch = "x86_64", feature = "gfni-model"))]
            Gfni::detect().map(Token::Model).map(narrow),
            #[cfg(all(target_arch = "x86_64", feature = "gfni-model"))]
            Gfni::detect().map(|s| Self(Token::Model(s), Wide::Model(Avx512Model(s)))),
            Some(narrow(Token::Portable(PORTABLE))),
            #[cfg(target_arch = "x86_64")]
            Ssse3::detect().map(Token::Ssse3).map(narrow),
            #[cfg(target_arch = "x86_64")]
            Avx2::detect().map(Token::Avx2).map(narrow),
            #[cfg(target_arch = "x86_64")]
            Gfni::detect().map(Token::Gfni).map(narrow),
            #[cfg(target_arch = "x86_64")]
            Gfni::detect()
                .and_then(|s| Some(Self(Token::Gfni(s), Wide::Avx512(Avx512::detect(s)?)))),
        ];
        backends.into_iter().flatten()
    }

    #[inline(always)]
    pub(crate) fn general(self) -> General {
        match self.0 {
            Token::Portable(s) => General::Portable(s),
            #[cfg(target_arch = "x86_64")]
            Token::Ssse3(_) => General::Portable(PORTABLE),
            #[cfg(target_arch = "x86_64")]
            Token::Avx2(s) => General::Avx2(s),
            #[cfg(target_arch = "x86_64")]
            Token::Gfni(s) => General::Avx2(s.avx2()),
            #[cfg(all(target_arch = "x86_64", feature = "gfni-model"))]
            Token::Model(s) => General::Avx2(s.avx2()),
        }
    }

    /// Whether [`Vector::lookup`](super::Vector::lookup) is one instruction.
    #[inline(always)]
    pub(crate) fn has_shuffle(self) -> bool {
        PORTABLE_SHUFFLES || !matches!(self.0, Token::Portable(_))
    }

    /// Whether it has [`Simd::affine`] and its fellows.
    pub(crate) fn has_gfni(self) -> bool {
        fn has_gfni<S: Simd>(_: S) -> bool {
            S::HAS_GFNI
        }
        super::with_shuffles!(self, |s| has_gfni(s), else false)
    }

    /// Its [`Simd::IS_ROOMY`].
    #[inline(always)]
    pub(crate) fn is_roomy(self) -> bool {
        fn is_roomy<S: Simd>(_: S) -> bool {
            S::IS_ROOMY
        }
        super::with_simd!(self, |s| is_roomy(s))
    }

    /// The bytes in its widest vectors.
    #[inline(always)]
    pub(crate) fn width(self) -> usize {
        super::with_wide!(self, |_s| WIDEST, else size_of::<Raw>())
    }

    /// The same back end without its vectors of 512 bits.
    #[inline(always)]
    pub(crate) fn narrowed(self) -> Self {
        Self(self.0, Wide::Absent)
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
        static IS_CLAIMED: AtomicBool = AtomicBool::new(false);
        if let Some(selected) = SELECTED.get() {
            return selected.clone();
        }
        let selected = match std::env::var_os("CORRIGO_BACKEND") {
            Some(name) if !name.is_empty() => Self::named(&name.to_string_lossy()),
            _ => Ok(Self::available()
                .last()
                .expect("the portable back end runs everywhere")),
        };
        // Only one thread sets it, so none waits: in the child of a fork, that could be for ever.
        if !IS_CLAIMED.swap(true, Ordering::Relaxed) {
            SELECTED.get_or_init(|| selected.clone());
        }
        selected
    }

    /// `"portable"`, `"ssse3"`, `"avx2"`, `"gfni"` or `"avx512"`.
    pub fn name(self) -> &'static str {
        self.c_name().to_str().expect("the names are ASCII")
    }

    pub(crate) fn c_name(self) -> &'static std::ffi::CStr {
        match self.1 {
            Wide::Absent => {}
            #[cfg(target_arch = "x86_64")]
            Wide::Avx512(_) => return c"avx512",
            #[cfg(all(target_arch = "x86_64", feature = "gfni-model"))]
            Wide::Model(_) => return c"avx512-model",
        }
        match self.0 {
            Token::Portable(_) => c"portable",
            #[cfg(target_arch = "x86_64")]
            Token::Ssse3(_) => c"ssse3",
            #[cfg(target_arch = "x86_64")]
            Token::Avx2(_) => c"avx2",
            #[cfg(target_arch = "x86_64")]
            Token::Gfni(_) => c"gfni",
            #[cfg(all(target_arch = "x86_64", feature = "gfni-model"))]
            Token::Model(_) => c"gfni-model",
        }
    }
}

/// Evaluates `$body` with `$s` bound to a `Simd` value. A back end has its own copy only of the
/// kernels that it makes faster, so this is the portable one or AVX2.
macro_rules! with_simd {
    ($backend:expr, |$s:ident| $body:expr) => {
        match $backend.general() {
            $crate::simd::General::Portable($s) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::simd::General::Avx2($s) => $body,
        }
    };
}

/// [`with_simd`] for a kernel that multiplies in a binary field, by byte shuffles or by GFNI. Where
/// the CPU has neither, it is `$other` instead.
macro_rules! with_shuffles {
    ($backend:expr, |$s:ident| $body:expr, else $other:expr) => {
        match $backend.0 {
            $crate::simd::Token::Portable($s) => {
                if const { $crate::simd::PORTABLE_SHUFFLES } {
                    $body
                } else {
                    $other
                }
            }
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Token::Ssse3($s) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Token::Avx2($s) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Token::Gfni($s) => $body,
            #[cfg(all(target_arch = "x86_64", feature = "gfni-model"))]
            $crate::simd::Token::Model($s) => $body,
        }
    };
}

/// [`with_shuffles`] for a kernel that GFNI does not help. That back end then runs AVX2's.
macro_rules! with_shuffles_alone {
    ($backend:expr, |$s:ident| $body:expr, else $other:expr) => {
        match ($backend.0, $backend.general()) {
            #[cfg(target_arch = "x86_64")]
            ($crate::simd::Token::Ssse3($s), _) => $body,
            #[cfg(target_arch = "x86_64")]
            (_, $crate::simd::General::Avx2($s)) => $body,
            (_, $crate::simd::General::Portable($s)) => {
                if const { $crate::simd::PORTABLE_SHUFFLES } {
                    $body
                } else {
                    $other
                }
            }
        }
    };
}

/// Evaluates `$body` with `$s` bound to vectors of 256 bits with GFNI, for a back end that has it.
/// Other CPUs check the body and drop it, so that what it calls is not dead code to them.
macro_rules! with_gfni {
    ($backend:expr, |$s:ident| $body:expr) => {
        match $backend.0 {
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Token::Gfni($s) => $body,
            #[cfg(all(target_arch = "x86_64", feature = "gfni-model"))]
            $crate::simd::Token::Model($s) => $body,
            #[cfg(not(target_arch = "x86_64"))]
            $crate::simd::Token::Portable($s) if const { false } => $body,
            _ => unreachable!("it has GFNI"),
        }
    };
}

/// Evaluates `$body` with `$s` bound to the back end's vectors of 512 bits, or else `$other`.
/// Other CPUs check the body and drop it, as in [`with_gfni`].
macro_rules! with_wide {
    ($backend:expr, |$s:ident| $body:expr, else $other:expr) => {
        match $backend.1 {
            #[cfg(not(target_arch = "x86_64"))]
            _ if const { false } => {
                let $s = $crate::simd::PORTABLE;
                $body
            }
            $crate::simd::Wide::Absent => $other,
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Wide::Avx512($s) => $body,
            #[cfg(all(target_arch = "x86_64", feature = "gfni-model"))]
            $crate::simd::Wide::Model($s) => $body,
        }
    };
}

/// [`with_simd`] for a kernel of any width.
macro_rules! with_widest {
    ($backend:expr, |$s:ident| $body:expr) => {
        $crate::simd::with_wide!($backend, |$s| $body, else {
            $crate::simd::with_simd!($backend, |$s| $body)
        })
    };
}

/// [`with_gfni`] for a kernel of any width.
macro_rules! with_widest_gfni {
    ($backend:expr, |$s:ident| $body:expr) => {
        $crate::simd::with_wide!($backend, |$s| $body, else {
            $crate::simd::with_gfni!($backend, |$s| $body)
        })
    };
}

pub(crate) use {
    with_gfni, with_shuffles, with_shuffles_alone, with_simd, with_wide, with_widest,
    with_widest_gfni,
};
