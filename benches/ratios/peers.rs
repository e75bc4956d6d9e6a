//! An adapter for each peer. To add a decoder, write one more like `fec_crate_decode`, and list it
//! beside that one in `rs.rs`.

use std::ffi::{c_int, c_void};
use std::process::Command;
use std::ptr::null_mut;
use std::sync::OnceLock;

use libloading::Library;

use crate::harness::{Peer, Work};
use crate::inputs::{Code, RS_255_223, Words, narrow, widen};

pub const DROP_IN: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/target/c/lib/libcorrigo_fec.so");

/// A C function from a shared library, which stays loaded.
fn load<F: Copy>(library: &str, name: &str, hint: &str) -> Result<F, String> {
    let library = Box::leak(Box::new(unsafe { Library::new(library) }.map_err(|_| hint.to_owned())?));
    Ok(*unsafe { library.get::<F>(name.as_bytes()) }.unwrap())
}

pub fn libfec<F: Copy>(name: &str) -> Result<F, String> {
    load("libfec.so.0", name, "libfec (apt-get install libfec-dev)")
}

pub fn isal<F: Copy>(name: &str) -> Result<F, String> {
    load("libisal.so.2", name, "ISA-L (apt-get install libisal-dev)")
}

/// A function of `baselines.c`, compiled for this very CPU.
pub fn baseline<F: Copy>(name: &str) -> Result<F, String> {
    const SOURCE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/ratios/baselines.c");
    const BUILT: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/baselines.so");
    static COMPILED: OnceLock<bool> = OnceLock::new();
    let compile = || {
        Command::new("cc").args(["-O3", "-march=native", "-shared", "-fPIC", SOURCE, "-o", BUILT]).status()
    };
    let hint = "a C compiler called cc (apt-get install gcc)";
    match COMPILED.get_or_init(|| compile().is_ok_and(|status| status.success())) {
        true => load(BUILT, name, hint),
        false => Err(hint.into()),
    }
}

fn libfec_handle(code: Code, suffix: &str) -> Result<*mut c_void, String> {
    let init: unsafe extern "C" fn(c_int, c_int, c_int, c_int, c_int, c_int) -> *mut c_void =
        libfec(&format!("init_rs_{suffix}"))?;
    let [m, poly, first_root, step] =
        [code.poly.ilog2(), code.poly, code.first_root, code.step].map(|x| x as c_int);
    Ok(unsafe {
        init(m, poly, first_root, step, (code.n - code.k) as c_int, (code.order() - 1 - code.n) as c_int)
    })
}

pub fn libfec_encode(code: Code, words: &Words) -> Peer {
    let encode: unsafe extern "C" fn(*mut c_void, *const u8, *mut u8) = libfec("encode_rs_char")?;
    let (handle, sent) = (libfec_handle(code, "char")?, narrow(&words.sent));
    Ok(Work::writing("libfec", words.count, sent.clone(), move |out| {
        for (word, source) in out.chunks_mut(code.n).zip(sent.chunks(code.n)) {
            word[..code.k].copy_from_slice(&source[..code.k]);
            unsafe { encode(handle, source.as_ptr(), word[code.k..].as_mut_ptr()) };
        }
    }))
}

pub fn libfec_decode(code: Code, words: &Words) -> Peer {
    libfec_named("libfec", code, words)
}

/// libfec's `decode_rs_8`, or that of the drop-in, which `make` builds.
pub fn decode_rs_8(drop_in: bool, words: &Words) -> Peer {
    let decode: unsafe extern "C" fn(*mut u8, *mut c_int, c_int, c_int) -> c_int = match drop_in {
        true => load(DROP_IN, "decode_rs_8", "the drop-in (make)")?,
        false => libfec("decode_rs_8")?,
    };
    Ok(Work::new("libfec", words.count, narrow(&words.received), narrow(&words.sent), move |words| {
        words
            .chunks_mut(255)
            .for_each(|word| _ = unsafe { decode(word.as_mut_ptr(), [0; 32].as_mut_ptr(), 0, 0) });
    }))
}

/// libfec on a code of its own, as the unit for work that it cannot do.
pub fn libfec_yardstick(code: Code) -> Peer {
    let t = (code.n - code.k) / 2;
    let count = if code.n == RS_255_223.n { 512 } else { code.count() };
    libfec_named(
        &format!("libfec RS({},{}), {t} errors", code.n, code.k),
        code,
        &Words::new(code.handle(), code.order(), count, t),
    )
}

fn libfec_named(name: &str, code: Code, words: &Words) -> Peer {
    fn adapt<T: Copy + PartialEq + 'static>(
        name: &str,
        code: Code,
        words: &Words,
        suffix: &str,
        convert: fn(&[u16]) -> Vec<T>,
    ) -> Peer {
        let decode: unsafe extern "C" fn(*mut c_void, *mut T, *mut c_int, c_int) -> c_int =
            libfec(&format!("decode_rs_{suffix}"))?;
        let handle = libfec_handle(code, suffix)?;
        Ok(Work::new(name, words.count, convert(&words.received), convert(&words.sent), move |buffer| {
            buffer
                .chunks_mut(code.n)
                .for_each(|word| _ = unsafe { decode(handle, word.as_mut_ptr(), null_mut(), 0) });
        }))
    }
    if code.order() <= 256 {
        adapt(name, code, words, "char", narrow)
    } else {
        adapt(name, code, words, "int", widen)
    }
}

pub fn fec_crate_decode(code: Code, words: &Words) -> Peer {
    let mut decoder =
        fec::RsDecoder::new(code.poly as u16, code.first_root as u8, code.step as u8, code.n - code.k);
    let received = narrow(&words.received);
    let messages: Vec<u8> = words.sent.chunks(code.n).flat_map(|word| narrow(&word[..code.k])).collect();
    Ok(Work::writing("fec crate", words.count, messages, move |out| {
        for (word, message) in received.chunks(code.n).zip(out.chunks_mut(code.k)) {
            if decoder.decode(word, message).is_err() {
                message.copy_from_slice(&word[..code.k]);
            }
        }
    }))
}
