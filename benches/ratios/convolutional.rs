//! Viterbi decoding of one block, beside libfec and VOLK. A "word" here is a data bit.

use std::ffi::{c_int, c_uint, c_void};

use corrigo::ffi::*;
use corrigo::{Convolutional, Ending};
use fastrand::Rng;

use crate::downlink::gaussian;
use crate::harness::{Bench, Peer, Work};
use crate::inputs::new;
use crate::peers;

/// One of libfec's codes.
#[derive(Clone, Copy)]
pub struct Inner {
    /// As in `create_viterbi27`.
    name: &'static str,
    constraint_length: u32,
    polys: &'static [i32],
}

impl Inner {
    const fn new(name: &'static str, constraint_length: u32, polys: &'static [i32]) -> Self {
        Self {
            name,
            constraint_length,
            polys,
        }
    }
}

pub const K7: Inner = Inner::new("27", 7, &[0x4f, 0x6d]);
const K9: Inner = Inner::new("29", 9, &[0x1af, 0x11d]);
const K9_THIRD: Inner = Inner::new("39", 9, &[0x1ed, 0x19b, 0x127]);
const K15: Inner = Inner::new("615", 15, &[0x4599, 0x4ea5, 0x5d47, 0x76f3, 0x7eb7, 0x695f]);

/// Data, and its values at Eb/N0 = 6 dB. Even VOLK's rounded costs then give it back, so every
/// output can be checked. No decoder's time depends much on the noise.
fn block(inner: Inner, bits: usize) -> (Vec<u8>, Vec<i8>) {
    let code = Convolutional::new(
        inner.constraint_length,
        inner.polys,
        None,
        Ending::Terminated,
    )
    .unwrap();
    let mut rng = Rng::with_seed(38);
    let mut data = vec![0; bits / 8];
    rng.fill(&mut data);
    let count = code.coded_bits(bits).unwrap();
    let mut coded = vec![0; count.div_ceil(8)];
    code.encode(&data, bits, &mut coded).unwrap();
    let deviation = (inner.polys.len() as f64 / 8.0).sqrt();
    let value = |i: usize| {
        let sign = 1.0 - 2.0 * f64::from(coded[i / 8] >> (7 - i % 8) & 1);
        (48.0 * (sign + deviation * gaussian(&mut rng))) as i8
    };
    (data, (0..count).map(value).collect())
}

/// As libfec takes them: 0 is a sure 0, and 255 a sure 1.
pub fn unsigned(values: &[i8]) -> Vec<u8> {
    values
        .iter()
        .map(|&value| (127 - i16::from(value)) as u8)
        .collect()
}

/// libfec's calls, or the drop-in's, from a block's symbols to `bits` of data and an end state of
/// 0.
pub fn libfec_decoder(
    inner: Inner,
    is_drop_in: bool,
    bits: usize,
) -> Result<impl Fn(&[u8], &mut [u8]), String> {
    let name = inner.name;
    let set: unsafe extern "C" fn(*const c_int) =
        peers::libfec_or(is_drop_in, &format!("set_viterbi{name}_polynomial"))?;
    let create: unsafe extern "C" fn(c_int) -> *mut c_void =
        peers::libfec_or(is_drop_in, &format!("create_viterbi{name}"))?;
    let init: unsafe extern "C" fn(*mut c_void, c_int) -> c_int =
        peers::libfec_or(is_drop_in, &format!("init_viterbi{name}"))?;
    let update: unsafe extern "C" fn(*mut c_void, *const u8, c_int) -> c_int =
        peers::libfec_or(is_drop_in, &format!("update_viterbi{name}_blk"))?;
    let chainback: unsafe extern "C" fn(*mut c_void, *mut u8, c_uint, c_uint) -> c_int =
        peers::libfec_or(is_drop_in, &format!("chainback_viterbi{name}"))?;
    // libfec chooses its implementation in `create`, so that comes first.
    let decoder = unsafe { create(bits as c_int) };
    unsafe { set(inner.polys.as_ptr()) };
    let steps = bits + inner.constraint_length as usize - 1;
    Ok(move |symbols: &[u8], data: &mut [u8]| unsafe {
        assert!(symbols.len() >= steps * inner.polys.len() && data.len() == bits / 8);
        init(decoder, 0);
        update(decoder, symbols.as_ptr(), steps as c_int);
        chainback(decoder, data.as_mut_ptr(), bits as c_uint, 0);
    })
}

fn libfec(inner: Inner, is_drop_in: bool, bits: usize) -> Peer {
    let decode = libfec_decoder(inner, is_drop_in, bits)?;
    let (data, values) = block(inner, bits);
    let symbols = unsigned(&values);
    Ok(Work::writing("libfec", bits, data, move |data| {
        decode(&symbols, data)
    }))
}

/// VOLK's kernel leaves the decisions, and GNU Radio traces them back as this does.
fn volk(bits: usize) -> Peer {
    type Kernel =
        unsafe extern "C" fn(*mut u8, *mut u8, *const u8, *mut u64, c_uint, c_uint, *const u8);
    #[repr(align(64))]
    struct Line([u8; 64]);
    let hint = "VOLK (apt-get install libvolk2-dev)";
    let kernel: *const Kernel = peers::load("libvolk.so", "volk_8u_x4_conv_k7_r2_8u", hint)?;
    let output =
        |i: usize| 255 * (((2 * (i % 32) as i32) & K7.polys[i / 32]).count_ones() % 2) as u8;
    let branches = Line(std::array::from_fn(output));
    let (data, values) = block(K7, bits);
    let symbols = unsigned(&values);
    let mut decisions = vec![0; bits + 6];
    Ok(Work::writing("VOLK", bits, data, move |data| {
        let [mut before, mut after] = [Line([63; 64]), Line([0; 64])];
        before.0[0] = 0;
        unsafe {
            (*kernel)(
                after.0.as_mut_ptr(),
                before.0.as_mut_ptr(),
                symbols.as_ptr(),
                decisions.as_mut_ptr(),
                bits as c_uint,
                6,
                branches.0.as_ptr(),
            );
        }
        let mut register = 0;
        for (i, row) in decisions[6..].iter().enumerate().rev() {
            register = register >> 1 | (row >> (register >> 2) & 1) << 7;
            data[i / 8] = register as u8;
        }
    }))
}

fn corrigo(inner: Inner, bits: usize, has_floats: bool) -> Work {
    let Inner {
        constraint_length,
        polys,
        ..
    } = inner;
    let conv = new(|out| unsafe {
        corrigo_conv_new(
            constraint_length,
            polys.as_ptr(),
            polys.len(),
            std::ptr::null(),
            0,
            CORRIGO_CONV_TERMINATED,
            out,
        )
    });
    let (data, values) = block(inner, bits);
    let floats: Vec<f32> = values.iter().map(|&value| value.into()).collect();
    Work::writing("Corrigo", bits, data, move |data| unsafe {
        match has_floats {
            true => corrigo_conv_decode_soft_f32(
                conv,
                floats.as_ptr(),
                floats.len(),
                data.as_mut_ptr(),
                bits,
            ),
            false => corrigo_conv_decode_soft_i8(
                conv,
                values.as_ptr(),
                values.len(),
                data.as_mut_ptr(),
                bits,
            ),
        };
    })
}

pub fn cases(bench: &mut Bench) {
    let targets = [
        bench.on("avx512", 30.0).or(bench.on("avx2", 18.0)),
        bench.on("avx2", 1.3),
    ];
    for (name, bits, has_floats, targets) in [
        ("Viterbi K = 7, rate 1/2, 8,192 bits", 8192, false, targets),
        (
            "Viterbi K = 7, rate 1/2, 8,192 bits, floats",
            8192,
            true,
            [None; 2],
        ),
        ("Viterbi K = 7, rate 1/2, 256 bits", 256, false, [None; 2]),
        (
            "Viterbi K = 7, rate 1/2, 131,072 bits",
            1 << 17,
            false,
            targets,
        ),
    ] {
        bench.case(name, &targets, || {
            (
                corrigo(K7, bits, has_floats),
                vec![libfec(K7, false, bits), volk(bits)],
            )
        });
    }
    for (name, inner, bits) in [
        ("Viterbi K = 9, rate 1/2, 8,192 bits", K9, 8192),
        ("Viterbi K = 9, rate 1/3, 8,192 bits", K9_THIRD, 8192),
        ("Viterbi K = 15, rate 1/6, 1,024 bits", K15, 1024),
    ] {
        bench.case(name, &[bench.on("avx2", 15.0)], || {
            (
                corrigo(inner, bits, false),
                vec![libfec(inner, false, bits)],
            )
        });
    }
    bench.case(
        "Viterbi K = 7, rate 1/2, 8,192 bits, drop-in",
        &[bench.on("avx2", 18.0)],
        || match libfec(K7, true, 8192) {
            Ok(drop_in) => (drop_in.named("Corrigo"), vec![libfec(K7, false, 8192)]),
            Err(hint) => (corrigo(K7, 8192, false), vec![Err(hint)]),
        },
    );
}
