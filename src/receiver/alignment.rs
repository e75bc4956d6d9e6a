//! Refuses a frame that was read a few bytes early or late, or with the wrong polarity.
//!
//! The outer code cannot. It is cyclic, and both the constant words and the CCSDS randomiser are
//! among its codewords. So a body that is shifted by a few bytes, or inverted, decodes to a wrong
//! frame. Only the markers before and after it tell, which are called its *head* and its *tail*.
//!
//! A *rival* is a clear marker near one of those, but shifted by whole bytes or inverted. The
//! signal may have slipped, or the frames may not be end to end, or their data may hold a copy of
//! the marker. Two things can show that the body does not go with a rival:
//!
//! 1. If it did, the reading would overhang it by the shift, and those bytes would need repair.
//! 2. The marker at the far end vouches for it, and the slip shows at the rival's own end.
//!
//! At the end of a burst there is no marker to be a rival. A slip then shows only in the bytes
//! before it, which the repaired body has too, but elsewhere or inverted.

use super::link::Link;
use super::marker::Marker;
use super::place::Place;
use super::stream::Stream;

/// The least bytes at an end that are examined. One may be right by chance, but hardly all.
const LEAST_EXAMINED: usize = 3;

/// What negating no symbols, the even ones, the odd ones or all can add to a byte.
const INVERSIONS: [u8; 4] = [0x00, 0xaa, 0x55, 0xff];

/// A frame that has been decoded.
pub(super) struct Alignment<'a> {
    pub link: &'a Link,
    pub marker: &'a Marker,
    pub stream: &'a Stream,
    /// The places of the head and the tail, and whether a clear marker is at each.
    pub ends: [Place; 2],
    pub is_clear: [bool; 2],
    /// The body as it was received, with the byte of the marker on each side.
    pub received: &'a [u8],
    /// The body as it was repaired.
    pub repaired: &'a [u8],
}

const HEAD: usize = 0;
const TAIL: usize = 1;

fn opposite(end: usize) -> usize {
    HEAD + TAIL - end
}

/// The most bytes by which a body can be shifted and still decode. Soft decoding repairs up to all
/// the parity's worth.
pub(super) fn reach(link: &Link) -> usize {
    link.outer.r() * link.depth
}

impl Alignment<'_> {
    pub fn is_sound(&self) -> bool {
        // Any shift would overhang one end, and an inversion would show at the head.
        if self.vouches(HEAD) && self.repairs(TAIL, LEAST_EXAMINED) == 0 {
            return true;
        }
        let reach = reach(self.link) as i64;
        let is_unsound = |end: usize, shift: i64| {
            let is_alone = self.is_clear[end] && !self.is_clear[opposite(end)];
            let is_rivalled = self.has_rival(end, shift) && !self.overrules(end, shift);
            is_rivalled || (is_alone && self.is_displaced(end, shift))
        };
        !(-reach..=reach).any(|shift| is_unsound(HEAD, shift) || is_unsound(TAIL, shift))
    }

    /// Whether the two bytes at one `end` were both repaired, and yet the body has them `shift`
    /// bytes further round, perhaps inverted. Noise does that once in 2¹⁴ times.
    fn is_displaced(&self, end: usize, shift: i64) -> bool {
        let len = self.repaired.len();
        let first = if end == HEAD { 0 } else { len - 2 };
        let change = |i: usize| {
            let elsewhere = (i as i64 + shift).rem_euclid(len as i64) as usize;
            self.received[1 + i] ^ self.repaired[elsewhere]
        };
        let is_alike = change(first) == change(first + 1) && INVERSIONS.contains(&change(first));
        is_alike && self.repairs(end, 2) == 2
    }

    /// Whether a rival lies `shift` bytes after the marker at one `end`.
    fn has_rival(&self, end: usize, shift: i64) -> bool {
        let place = self.ends[end].moved(self.link, 8 * shift);
        let is_own = shift == 0 && self.is_clear[end];
        !is_own && self.marker.fit_with_any_signs(self.stream, place) >= self.marker.clear
    }

    /// Whether the body is shown not to go with the rival at `end`.
    fn overrules(&self, end: usize, shift: i64) -> bool {
        let is_vouched_for = self.vouches(opposite(end));
        if shift == 0 {
            // An inversion exactly at one end of the body looks the same as at the other. But that
            // comes between frames far more often than after a marker, so only the head may vouch.
            return end == TAIL && is_vouched_for;
        }
        let overhang = shift.unsigned_abs() as usize;
        let overhung = if shift > 0 { HEAD } else { TAIL };
        let fits =
            self.repairs(overhung, overhang.max(LEAST_EXAMINED)) <= overhang / LEAST_EXAMINED;
        // A single byte fits by chance too often.
        if fits && overhang > 1 {
            return self.is_clear.contains(&true);
        }
        // Bytes that are lost exactly at one end of the body look the same as at the other.
        let shows_here = overhung == end && self.repairs(end, overhang + LEAST_EXAMINED) > overhang;
        is_vouched_for && (fits || shows_here)
    }

    /// Whether the marker at `end` is clear, and nothing is wrong where it meets the body.
    fn vouches(&self, end: usize) -> bool {
        let marker = &self.link.marker;
        let is_whole = match end {
            HEAD => self.received.first() == marker.last(),
            _ => self.received.last() == marker.first(),
        };
        self.is_clear[end] && is_whole && self.repairs(end, LEAST_EXAMINED) == 0
    }

    /// How many of the `count` bytes at one `end` of the body were repaired.
    fn repairs(&self, end: usize, count: usize) -> usize {
        let pairs = self.received[1..].iter().zip(self.repaired);
        let was_repaired = pairs.map(|(before, after)| usize::from(before != after));
        match end {
            HEAD => was_repaired.take(count).sum(),
            _ => was_repaired.rev().take(count).sum(),
        }
    }
}
