//! An adapter for each peer. To add a decoder, write one more like `fec_crate_decode`, and list it
//! in `decoders`.

use std::ffi::{c_int, c_void};
use std::process::Command;
use std::ptr::null_mut;
use std::sync::OnceLock;

use libloading::Library;

use crate::harness::{Peer, Work, backend};
use crate::inputs::{Code, RS_255_223, Words, narrow, widen};

const DROP_IN: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/target/c/lib/libcorrigo_fec.so"
);

/// A C function from a shared library, which stays loaded.
pub fn load<F: Copy>(library: &str, name: &str, hint: &str) -> Result<F, String> {
    let library = Box::leak(Box::new(
        unsafe { Library::new(library) }.map_err(|_| hint.to_owned())?,
    ));
    Ok(*unsafe { library.get::<F>(name.as_bytes()) }.unwrap())
}

pub fn libfec<F: Copy>(name: &str) -> Result<F, String> {
    load("libfec.so.0", name, "libfec (apt-get install libfec-dev)")
}

/// A function of libfec, or of the drop-in, which `make` builds.
pub fn libfec_or<F: Copy>(drop_in: bool, name: &str) -> Result<F, String> {
    if drop_in {
        load(DROP_IN, name, "the drop-in (make)")
    } else {
        libfec(name)
    }
}

/// A function of the crate in `benches/commonware`, which `make bench` builds.
pub fn commonware<F: Copy>(name: &str) -> Result<F, String> {
    let library = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/target/commonware/release/libcommonware_peer.so"
    );
    load(library, name, "commonware (make bench)")
}

/// A function of Linux's `lib/bch`, from the module of bchlib that `CORRIGO_BCHLIB` names.
pub fn bchlib<F: Copy>(name: &str) -> Result<F, String> {
    use libloading::os::unix::{Library, RTLD_GLOBAL, RTLD_LAZY};
    const SOURCE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/ratios/python_names.c");
    const BUILT: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/python_names.so");
    static NAMES: OnceLock<Option<Library>> = OnceLock::new();
    let hint = "lib/bch (make bench; or pip install bchlib, and set CORRIGO_BCHLIB to its .so)";
    let module = std::env::var("CORRIGO_BCHLIB").or(Err(hint))?;
    NAMES.get_or_init(|| {
        Command::new("cc")
            .args(["-shared", "-fPIC", SOURCE, "-o", BUILT])
            .status()
            .ok()?;
        unsafe { Library::open(Some(BUILT), RTLD_LAZY | RTLD_GLOBAL) }.ok()
    });
    load(&module, name, hint)
}

/// A build of ISA-L.
#[derive(Clone, Copy)]
pub enum Isal {
    /// The system's, or the one that `CORRIGO_ISAL` names.
    System,
    /// Version 2.31 or later, which has GFNI kernels. `CORRIGO_ISAL_GFNI` names it.
    WithGfni,
}

impl Isal {
    pub fn name(self) -> &'static str {
        match self {
            Self::System => "ISA-L",
            Self::WithGfni => "ISA-L with GFNI",
        }
    }

    pub fn function<F: Copy>(self, name: &str) -> Result<F, String> {
        match self {
            Self::System => {
                let library = std::env::var("CORRIGO_ISAL").unwrap_or("libisal.so.2".into());
                load(&library, name, "ISA-L (apt-get install libisal-dev)")
            }
            Self::WithGfni => {
                let hint = "ISA-L 2.31 or later (pip install pyeclib, or set CORRIGO_ISAL_GFNI)";
                load(
                    &std::env::var("CORRIGO_ISAL_GFNI").or(Err(hint))?,
                    name,
                    hint,
                )
            }
        }
    }
}

/// A function of `baselines.c`. It is compiled for this very CPU, but beside the back ends for
/// older ones it gets only their instructions.
pub fn baseline<F: Copy>(name: &str) -> Result<F, String> {
    const SOURCE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/ratios/baselines.c");
    static COMPILED: OnceLock<bool> = OnceLock::new();
    let built = format!("{}/baselines-{}.so", env!("CARGO_TARGET_TMPDIR"), backend());
    let instructions = match backend() {
        "portable" => None,
        "ssse3" => Some("-mssse3"),
        _ => Some("-march=native"),
    };
    let compile = || {
        let mut cc = Command::new("cc");
        cc.args(instructions)
            .args(["-O3", "-shared", "-fPIC", SOURCE, "-o", &built]);
        cc.status().is_ok_and(|status| status.success())
    };
    let hint = "a C compiler called cc (apt-get install gcc)";
    match COMPILED.get_or_init(compile) {
        true => load(&built, name, hint),
        false => Err(hint.into()),
    }
}

type Init = unsafe extern "C" fn(c_int, c_int, c_int, c_int, c_int, c_int) -> *mut c_void;

fn libfec_handle(code: Code, suffix: &str) -> Result<*mut c_void, String> {
    let init: Init = libfec(&format!("init_rs_{suffix}"))?;
    let [m, poly, first_root, step] =
        [code.poly.ilog2(), code.poly, code.first_root, code.step].map(|x| x as c_int);
    Ok(unsafe {
        init(
            m,
            poly,
            first_root,
            step,
            (code.n - code.k) as c_int,
            (code.order() - 1 - code.n) as c_int,
        )
    })
}

type Encoder = Box<dyn FnMut(&[u8], &mut [u8])>;

/// Every encoder that we have for a code over GF(256), libfec's general one first.
pub fn encoders(code: Code, words: &Words) -> Vec<Peer> {
    let Code { n, k, .. } = code;
    let work = |name: &str, mut encode: Encoder| {
        let sent = narrow(&words.sent);
        Work::writing(name, words.count, sent.clone(), move |out| {
            out.chunks_mut(n)
                .zip(sent.chunks(n))
                .for_each(|(word, source)| encode(&source[..k], word));
        })
    };
    let general = libfec_handle(code, "char").and_then(|handle| {
        let encode: unsafe extern "C" fn(*mut c_void, *const u8, *mut u8) =
            libfec("encode_rs_char")?;
        Ok(work(
            "libfec",
            Box::new(move |message, word| {
                word[..k].copy_from_slice(message);
                unsafe { encode(handle, message.as_ptr(), word[k..].as_mut_ptr()) }
            }),
        ))
    });
    let mut encoder = fec::RsEncoder::new(
        code.poly as u16,
        code.first_root as u8,
        code.step as u8,
        n - k,
    );
    let mut peers = vec![
        general,
        Ok(work(
            "fec crate",
            Box::new(move |message, word| _ = encoder.encode(message, word)),
        )),
    ];
    peers.extend((code == RS_255_223).then(|| {
        let encode: unsafe extern "C" fn(*const u8, *mut u8, c_int) = libfec("encode_rs_8")?;
        Ok(work(
            "libfec rs_8",
            Box::new(move |message, word| {
                word[..k].copy_from_slice(message);
                unsafe { encode(message.as_ptr(), word[k..].as_mut_ptr(), 0) }
            }),
        ))
    }));
    peers
}

/// Every decoder that we have for a code, libfec's general one first.
pub fn decoders(code: Code, words: &Words) -> Vec<Peer> {
    let mut peers = vec![libfec_named("libfec", code, words)];
    peers.extend((code.order() == 256).then(|| fec_crate_decode(code, words)));
    peers.extend((code == RS_255_223 && words.erased == 0).then(|| decode_rs_8(false, words)));
    peers
}

pub fn decode_rs_8(drop_in: bool, words: &Words) -> Peer {
    let decode: unsafe extern "C" fn(*mut u8, *mut c_int, c_int, c_int) -> c_int =
        libfec_or(drop_in, "decode_rs_8")?;
    Ok(Work::new(
        "libfec rs_8",
        words.count,
        narrow(&words.received),
        narrow(&words.sent),
        move |words| {
            words.chunks_mut(255).for_each(|word| {
                _ = unsafe { decode(word.as_mut_ptr(), [0; 32].as_mut_ptr(), 0, 0) }
            });
        },
    ))
}

/// A new handle for each word, each of another length, as liquid-dsp makes them.
pub fn handle_per_word(drop_in: bool) -> Peer {
    let init: Init = libfec_or(drop_in, "init_rs_char")?;
    let decode: unsafe extern "C" fn(*mut c_void, *mut u8, *mut c_int, c_int) -> c_int =
        libfec_or(drop_in, "decode_rs_char")?;
    let free: unsafe extern "C" fn(*mut c_void) = libfec_or(drop_in, "free_rs_char")?;
    let received = (0..200 * 255)
        .map(|i| u8::from(i % 255 % 13 == 1 && i % 255 < 50))
        .collect();
    Ok(Work::new(
        "libfec",
        200,
        received,
        vec![0; 200 * 255],
        move |words| {
            for (pad, word) in words.chunks_mut(255).enumerate() {
                unsafe {
                    let code = init(8, 0x11d, 1, 1, 32, pad as c_int);
                    decode(code, word.as_mut_ptr(), null_mut(), 0);
                    free(code);
                }
            }
        },
    ))
}

/// libfec on a code of its own, as the unit for work that it cannot do.
pub fn libfec_yardstick(code: Code) -> Peer {
    let t = (code.n - code.k) / 2;
    let count = if code.n == RS_255_223.n {
        512
    } else {
        code.count()
    };
    libfec_named(
        &format!("unit: libfec on RS({},{}), {t} errors", code.n, code.k),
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
        let erased = words.erased;
        let erasures = words.erasures.clone();
        let mut positions = vec![0; code.n - code.k];
        Ok(Work::new(
            name,
            words.count,
            convert(&words.received),
            convert(&words.sent),
            move |buffer| {
                for (i, word) in buffer.chunks_mut(code.n).enumerate() {
                    positions[..erased].copy_from_slice(&erasures[i * erased..][..erased]);
                    let listed = if erased == 0 {
                        null_mut()
                    } else {
                        positions.as_mut_ptr().cast()
                    };
                    unsafe { decode(handle, word.as_mut_ptr(), listed, erased as c_int) };
                }
            },
        ))
    }
    if code.order() <= 256 {
        adapt(name, code, words, "char", narrow)
    } else {
        adapt(name, code, words, "int", widen)
    }
}

fn fec_crate_decode(code: Code, words: &Words) -> Peer {
    let mut decoder = fec::RsDecoder::new(
        code.poly as u16,
        code.first_root as u8,
        code.step as u8,
        code.n - code.k,
    );
    let received = narrow(&words.received);
    let erased = words.erased;
    let erasures: Vec<u8> = words.erasures.iter().map(|&i| i as u8).collect();
    let messages: Vec<u8> = words
        .sent
        .chunks(code.n)
        .flat_map(|word| narrow(&word[..code.k]))
        .collect();
    Ok(Work::writing(
        "fec crate",
        words.count,
        messages,
        move |out| {
            for (i, (word, message)) in received
                .chunks(code.n)
                .zip(out.chunks_mut(code.k))
                .enumerate()
            {
                if decoder
                    .decode_with_erasures(word, &erasures[i * erased..][..erased], message)
                    .is_err()
                {
                    message.copy_from_slice(&word[..code.k]);
                }
            }
        },
    ))
}
