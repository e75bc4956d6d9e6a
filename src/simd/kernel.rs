//! How a kernel gets the CPU's instructions, and its name in a profile.
//!
//! The library is built for any CPU, so a vector instruction may appear only in a function that
//! enables it. [`kernel!`] declares such functions on the spot and inlines its body into the one
//! that the back end calls. All that the body calls must be `#[inline(always)]` too.
//!
//! Since they are declared on the spot, they are named after it. A profile shows
//! `<corrigo::rm::likelihood::lanes::decode_groups::Kernel as …>::avx2`, so give each kernel a
//! function of its own.

/// The functions that compile one kernel for each back end. Only those that are called are built.
pub(crate) trait Entry {
    fn portable<R>(kernel: impl FnOnce() -> R) -> R;

    /// # Safety
    /// The CPU must have SSSE3.
    #[cfg(target_arch = "x86_64")]
    unsafe fn ssse3<R>(kernel: impl FnOnce() -> R) -> R;

    /// # Safety
    /// The CPU must have AVX2, FMA, BMI1, BMI2 and POPCNT.
    #[cfg(target_arch = "x86_64")]
    unsafe fn avx2<R>(kernel: impl FnOnce() -> R) -> R;

    /// # Safety
    /// The CPU must have those and GFNI.
    #[cfg(target_arch = "x86_64")]
    unsafe fn gfni<R>(kernel: impl FnOnce() -> R) -> R;

    /// # Safety
    /// The CPU must have those, and AVX-512's F, BW, VL, VBMI and VBMI2.
    #[cfg(target_arch = "x86_64")]
    unsafe fn avx512<R>(kernel: impl FnOnce() -> R) -> R;
}

/// Aligns the caller's stack frame to a cache line. Otherwise each wide vector that the compiler
/// spills would straddle two.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub(crate) fn align_stack() {
    #[repr(align(64))]
    struct Line(#[expect(dead_code, reason = "only its address is used")] u8);
    std::hint::black_box(&mut std::mem::MaybeUninit::<Line>::uninit());
}

/// Compiles `$body` as one function with the instructions of `$s`, and calls it.
macro_rules! kernel {
    ($s:expr, $body:expr) => {{
        struct Kernel;

        #[allow(
            unsafe_code,
            reason = "these are called only by the back ends, in `simd`"
        )]
        impl $crate::simd::Entry for Kernel {
            #[inline(never)]
            fn portable<R>(kernel: impl FnOnce() -> R) -> R {
                kernel()
            }

            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "ssse3")]
            unsafe fn ssse3<R>(kernel: impl FnOnce() -> R) -> R {
                kernel()
            }

            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx2,fma,bmi1,bmi2,popcnt")]
            unsafe fn avx2<R>(kernel: impl FnOnce() -> R) -> R {
                kernel()
            }

            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "gfni,avx2,fma,bmi1,bmi2,popcnt")]
            unsafe fn gfni<R>(kernel: impl FnOnce() -> R) -> R {
                kernel()
            }

            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "gfni,avx2,fma,bmi1,bmi2,popcnt")]
            #[target_feature(enable = "avx512f,avx512bw,avx512vl,avx512vbmi,avx512vbmi2")]
            unsafe fn avx512<R>(kernel: impl FnOnce() -> R) -> R {
                $crate::simd::align_stack();
                kernel()
            }
        }

        $s.run::<Kernel, _>(
            #[inline(always)]
            move || $body,
        )
    }};
}

pub(crate) use kernel;
