//! Refuses the frames that a channel with no data in it makes.
//!
//! A carrier, a preamble and a randomiser's bare sequence are often codewords, and fit as well as
//! any frame does. The soft decoder's guard would refuse each such word, but true frames have them
//! too: a sparse one has words that are all zeros. So the receiver judges whole frames.

use super::link::Link;
use crate::error::Result;
use crate::limits::MAX_MARKER_LEN;
use crate::memory;
use crate::soft::Guard;

/// The longest period of a preamble, in bytes: twice that of the longest marker.
const LONGEST_PERIOD: usize = 2 * MAX_MARKER_LEN;

/// Whether a repaired body is an idle channel's. `sent` has the randomiser, and `words` does not.
/// `is_marked` tells for each end whether a clear marker is there, and `is_last` whether the stream
/// stops with the frame.
pub(super) fn is_idle(
    link: &Link,
    sent: &[u8],
    words: &[u8],
    is_marked: [bool; 2],
    is_last: bool,
) -> Result<bool> {
    if is_periodic(sent) {
        // A randomiser is there to prevent this. Without one, a frame of fill looks the same.
        let marker = &link.marker[..];
        let is_fill = link.randomiser.is_empty()
            && is_marked[0]
            && (is_marked[1] || is_last)
            && !sent.windows(marker.len()).any(|bytes| bytes == marker);
        return Ok(!is_fill);
    }
    // A randomiser's bare sequence can fit one marker by chance, but does not then read as fill.
    if is_marked[0] && (is_marked[1] || is_periodic(words)) {
        return Ok(false);
    }
    let guard = Guard::new(link.outer.field(), link.outer.k());
    for i in 0..link.depth {
        let word = memory::collect(
            words[i..]
                .iter()
                .step_by(link.depth)
                .map(|&byte| byte.into()),
        )?;
        if !guard.refuses(link.outer.field(), &word)? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn is_periodic(bytes: &[u8]) -> bool {
    let repeats = |period: usize| bytes[period..].iter().eq(&bytes[..bytes.len() - period]);
    (1..=LONGEST_PERIOD.min(bytes.len() / 4)).any(repeats)
}
