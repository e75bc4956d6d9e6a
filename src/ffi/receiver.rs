//! `corrigo_receiver`.

use super::boundary::{call, free, handle, handle_mut};
use super::rm::unsigned;
use super::{corrigo_conv, corrigo_rs, corrigo_status};
use crate::error::{check_len, ensure};
use crate::memory;
use crate::{BitFormat, Link, Receiver, Recovery, Soft};

/// Turns a demodulator's soft symbols into frames. It has state, so one thread uses it at a time.
///
/// A frame is the marker, then interleaved words XORed with the randomiser. NRZ-M, and then the
/// inner code, run over all of that and never restart. The receiver finds the marker, resolves
/// polarity and QPSK's ambiguities, and keeps or regains its lock.
pub struct corrigo_receiver(Receiver);

/// A 1 is sent as a change of level.
pub const CORRIGO_RECEIVER_NRZ_M: u32 = 0x100;
/// There is no marker. Frames lie end to end from the first value, and nothing resolves polarity or
/// a slip.
pub const CORRIGO_RECEIVER_NO_MARKER: u32 = 0x200;
/// There is no randomiser.
pub const CORRIGO_RECEIVER_NO_RANDOMISER: u32 = 0x400;

/// No frame is ready.
pub const CORRIGO_RECOVERED_NONE: u32 = 0;
/// The frame came from the usual chain: Viterbi's algorithm, then hard decoding.
pub const CORRIGO_RECOVERED_HARD: u32 = 1;
/// It came from the reliability of each bit.
pub const CORRIGO_RECOVERED_SOFT: u32 = 2;
/// It came from both codes in turns, with some of its words pinned in the trellis.
pub const CORRIGO_RECOVERED_PINNED: u32 = 3;

/// A receiver for frames of `depth` words of `rs`, which is over GF(256) and may be shortened.
/// `inner` may be NULL for no inner code; its ending and format do not matter.
///
/// With a length of 0, `marker` and `randomiser` are CCSDS's. A randomiser is given as its bytes,
/// which start anew in each frame and repeat within it. `flags` joins `CORRIGO_RECEIVER_...` flags,
/// and `CORRIGO_BITS_POSITIVE_ONE` or `CORRIGO_BITS_UNSIGNED`. `effort` is as in
/// `corrigo_soft_new`. `max_risk` is the most risk in a frame that hard decoding would not give:
/// 1e-6 is a good choice.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_receiver_new(
    rs: *const corrigo_rs,
    depth: usize,
    inner: *const corrigo_conv,
    marker: *const u8,
    marker_len: usize,
    randomiser: *const u8,
    randomiser_len: usize,
    flags: u32,
    effort: u32,
    max_risk: f64,
    out: *mut *mut corrigo_receiver,
) -> corrigo_status {
    const OWN: u32 =
        CORRIGO_RECEIVER_NRZ_M | CORRIGO_RECEIVER_NO_MARKER | CORRIGO_RECEIVER_NO_RANDOMISER;
    call(|args| {
        let mut link = Link::ccsds(&handle("rs", rs)?.0, depth)?;
        let inner = (!inner.is_null())
            .then(|| handle("inner", inner))
            .transpose()?;
        link.inner = inner.map(|inner| inner.0.clone());
        for (name, pointer, len, flag, bytes) in [
            (
                "marker",
                marker,
                marker_len,
                CORRIGO_RECEIVER_NO_MARKER,
                &mut link.marker,
            ),
            (
                "randomiser",
                randomiser,
                randomiser_len,
                CORRIGO_RECEIVER_NO_RANDOMISER,
                &mut link.randomiser,
            ),
        ] {
            let is_left_out = flags & flag != 0;
            ensure!(
                !is_left_out || len == 0,
                Selector,
                "a {name} is given, but flags says that there is none"
            );
            if is_left_out || len > 0 {
                *bytes = memory::copied(args.input(name, pointer, len)?)?;
            }
        }
        link.nrz_m = flags & CORRIGO_RECEIVER_NRZ_M != 0;
        link.format = BitFormat::from_bits("flags", flags & !OWN)?;
        link.effort = effort;
        link.max_risk = max_risk;
        args.create(out, || Receiver::new(link).map(corrigo_receiver))
    })
}

/// Frees a receiver, with any frames that wait in it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_receiver_free(receiver: *mut corrigo_receiver) {
    free(receiver)
}

unsafe fn feed<T: Soft>(
    receiver: *mut corrigo_receiver,
    values: *const T,
    values_len: usize,
) -> corrigo_status {
    call(|args| {
        let receiver = &mut handle_mut("receiver", receiver)?.0;
        let values = args.input("values", values, values_len)?;
        match unsigned(receiver.link().format, values) {
            Some(bytes) => receiver.feed(bytes),
            None => receiver.feed(values),
        }
    })
}

/// Takes the next soft values. The frames are the same however the stream is cut into pieces. Each
/// is ready once the stream has gone past it by a little more than its parity; after a slip or a
/// gap, by up to half a frame more.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_receiver_feed_i8(
    receiver: *mut corrigo_receiver,
    values: *const i8,
    values_len: usize,
) -> corrigo_status {
    feed(receiver, values, values_len)
}

/// The same for floats of any scale. If one is NaN or infinite, it takes none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_receiver_feed_f32(
    receiver: *mut corrigo_receiver,
    values: *const f32,
    values_len: usize,
) -> corrigo_status {
    feed(receiver, values, values_len)
}

/// Ends the stream, which makes its last frames ready. The next value fed starts another.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_receiver_flush(receiver: *mut corrigo_receiver) -> corrigo_status {
    call(|_| handle_mut("receiver", receiver)?.0.flush())
}

/// Takes the earliest frame that is ready. Frames wait in the receiver until they are taken, so
/// call this after each piece until `recovery` is `CORRIGO_RECOVERED_NONE`. Nothing else is then
/// written.
///
/// `data` gets the frame's k * depth bytes. `position` (may be NULL) gets how many values of the stream
/// came before its marker. `risk` (may be NULL) gets the sum over its words of the chance that
/// noise alone would fit a codeword so well.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_receiver_next(
    receiver: *mut corrigo_receiver,
    data: *mut u8,
    data_len: usize,
    recovery: *mut u32,
    position: *mut u64,
    risk: *mut f64,
) -> corrigo_status {
    call(|args| {
        let receiver = &mut handle_mut("receiver", receiver)?.0;
        let data = args.output("data", data, data_len)?;
        let recovery = args.result("recovery", recovery)?;
        let position = args.optional("position", position, 1)?.unwrap_or_default();
        let risk = args.optional("risk", risk, 1)?.unwrap_or_default();
        let link = receiver.link();
        check_len("data", data_len, link.outer.k() * link.depth)?;
        let Some(frame) = receiver.next_frame() else {
            *recovery = CORRIGO_RECOVERED_NONE;
            return Ok(());
        };
        data.copy_from_slice(&frame.data);
        *recovery = match frame.recovery {
            Recovery::Hard => CORRIGO_RECOVERED_HARD,
            Recovery::Soft => CORRIGO_RECOVERED_SOFT,
            Recovery::Pinned => CORRIGO_RECOVERED_PINNED,
        };
        position.fill(frame.position);
        risk.fill(frame.risk);
        Ok(())
    })
}
