//! Frame synchronisation: which places in the stream are tried, and in what order.
//!
//! The receiver is *locked* once it expects a frame to follow the last. It tries that place first,
//! and while that gives frames it does nothing else. When it does not, the lock is kept, for this
//! may be a fade; but the stretch is also searched, for it may be a slip. Every choice waits for
//! all the values that it depends on, so the frames are the same however the stream is cut into
//! pieces.

use std::collections::VecDeque;
use std::fmt;

use super::attempt::{CONVINCING, Decoder, Reason};
use super::frame::ReceivedFrame;
use super::link::Link;
use super::place::{Orientation, Place};
use super::search::{SWEEP, Search, Sighting};
use super::stream::Stream;
use crate::error::Result;
use crate::rm::{Soft, check_finite};

/// The values that are taken at a time, so that memory does not grow with the size of a piece.
const PIECE: usize = 8192;

/// The frames in a row that are tried in vain with no sign of a marker. After them the lock is only
/// watched, which costs next to nothing.
const FLYWHEEL: usize = 8;

/// The frames that are tried before one that the search found. Their markers may have been missed.
const LOOK_BACK: usize = 2;

/// A marker with so many more straight after it is part of a preamble, and is not tried.
const PREAMBLE_MARKERS: i64 = 2;

/// The failures that are remembered, so that neither the search nor a look back repeats them.
const REMEMBERED: usize = 8;

/// Turns a demodulator's soft symbols into frames. It is the one object here with state.
///
/// ```
/// use corrigo::{Convolutional, Layout, Link, Receiver, ReedSolomon};
///
/// let outer = ReedSolomon::standard("ccsds-223-dual", None)?;
/// let mut link = Link::ccsds(&outer, 1)?;
/// link.randomiser.clear();
///
/// let data: Vec<u8> = (0..223).collect();
/// let mut sent = [&link.marker[..], &[0; 255]].concat();
/// outer.encode_frame(Layout::interleaved(1), &data, &mut sent[4..])?;
/// let mut coded = [0; 2 * 260];
/// Convolutional::standard("ccsds", None)?.encode(&sent, 8 * 259, &mut coded)?;
/// let symbol = |i: usize| if coded[i / 8] << (i % 8) & 0x80 == 0 { 40i8 } else { -40 };
///
/// let mut receiver = Receiver::new(link)?;
/// receiver.feed(&[3i8; 101])?;
/// receiver.feed(&(0..8 * coded.len()).map(symbol).collect::<Vec<_>>())?;
/// receiver.flush()?;
/// let frame = receiver.next_frame().unwrap();
/// assert_eq!((frame.data, frame.position), (data, 101));
/// # Ok::<(), corrigo::Error>(())
/// ```
pub struct Receiver {
    decoder: Decoder,
    search: Search,
    /// The symbols in a marker, in a frame, and around a frame that an attempt may read.
    marker_len: i64,
    frame_len: i64,
    surroundings: i64,
    progress: Progress,
    frames: VecDeque<ReceivedFrame>,
}

/// How far the receiver is through one stream.
#[derive(Default)]
struct Progress {
    stream: Stream,
    /// Where the search goes on.
    cursor: i64,
    /// No frame can begin before this, since it would overlap the last by half.
    earliest: i64,
    /// A marker that the search found, whose frame is still to come.
    sighted: Option<Place>,
    expected: Option<Place>,
    /// How many places in a row have had neither a convincing marker nor a frame.
    unmarked: usize,
    failures: VecDeque<Place>,
}

impl Receiver {
    /// A receiver at the start of a stream.
    pub fn new(link: Link) -> Result<Self> {
        let decoder = Decoder::new(link)?;
        let link = &decoder.link;
        let mut receiver = Self {
            search: Search::new(link.outer.field().backend())?,
            marker_len: link.symbols(8 * link.marker.len()) as i64,
            frame_len: link.symbols(link.frame_bits() as usize) as i64,
            surroundings: decoder.surroundings(),
            decoder,
            progress: Progress::default(),
            frames: VecDeque::new(),
        };
        receiver.restart();
        Ok(receiver)
    }

    /// Its settings.
    pub fn link(&self) -> &Link {
        &self.decoder.link
    }

    /// Takes the next soft values, of any number and any scale. If one is not finite it takes none.
    ///
    /// A frame is ready once the stream has gone past it by a little more than its parity. After a
    /// slip or a gap it may wait for half a frame more.
    pub fn feed<T: Soft>(&mut self, values: &[T]) -> Result<()> {
        let format = self.link().format;
        format.check_type::<T>()?;
        check_finite(self.link().outer.field().backend(), values)?;
        for piece in values.chunks(PIECE) {
            self.progress.stream.push(format, piece)?;
            while self.step()? {}
            let progress = &mut self.progress;
            let needed = (progress.sighted).map_or(progress.cursor, |place| place.position);
            let history = (LOOK_BACK as i64 + 1) * self.frame_len + self.surroundings;
            progress.stream.forget(needed - history);
        }
        Ok(())
    }

    /// Ends the stream, which makes its last frames ready. The next value fed starts another.
    pub fn flush(&mut self) -> Result<()> {
        self.progress.stream.has_ended = true;
        let mut outcome = Ok(true);
        while outcome == Ok(true) {
            outcome = self.step();
        }
        self.restart();
        outcome.map(drop)
    }

    /// The earliest frame that is ready. Frames wait here until they are taken.
    pub fn next_frame(&mut self) -> Option<ReceivedFrame> {
        self.frames.pop_front()
    }

    fn restart(&mut self) {
        let first = Place {
            position: 0,
            phase: 0,
            orientation: Orientation::UPRIGHT,
        };
        self.progress = Progress {
            // A recording may start within a marker.
            cursor: -self.marker_len,
            earliest: -self.marker_len,
            expected: self.decoder.marker.is_none().then_some(first),
            ..Progress::default()
        };
    }

    /// Does the next piece of work. Returns false if that needs more values, or none is left.
    fn step(&mut self) -> Result<bool> {
        let progress = &self.progress;
        let due = progress
            .expected
            .map(|place| place.position - self.frame_len / 2);
        let (place, reason) = match (progress.sighted, progress.expected) {
            (Some(place), _) => (place, Reason::Sighted),
            (None, Some(place)) if due <= Some(progress.cursor) => (place, Reason::Expected),
            _ => return Ok(self.search_before(due)),
        };
        let stream = &progress.stream;
        let is_begun = place.position < stream.end();
        if !stream.reaches(place.position + self.frame_len + self.surroundings) {
            return Ok(false);
        }
        if !is_begun {
            self.progress.expected = None;
            return Ok(self.decoder.marker.is_some());
        }
        self.try_place(place, reason).map(|()| true)
    }

    fn try_place(&mut self, place: Place, reason: Reason) -> Result<()> {
        let progress = &mut self.progress;
        let lead = self.decoder.lead(&progress.stream, place, reason);
        let is_convincing = lead.doubt <= CONVINCING;
        progress.sighted = None;
        if is_convincing || reason == Reason::Expected {
            progress.expected = Some(lead.ends[1]);
            progress.unmarked = if is_convincing {
                0
            } else {
                progress.unmarked + 1
            };
        }
        if reason == Reason::Expected && progress.unmarked > FLYWHEEL {
            return Ok(());
        }
        let Some(frame) = self.decoder.attempt(&progress.stream, lead)? else {
            progress.failures.truncate(REMEMBERED - 1);
            progress.failures.push_front(place);
            return Ok(());
        };
        let ready = self.frames.len();
        self.frames.push_back(frame);
        let mut before = place;
        for _ in 0..LOOK_BACK {
            before = before.moved(&self.decoder.link, -self.decoder.link.frame_bits());
            if before.position < progress.earliest || progress.failures.contains(&before) {
                break;
            }
            let stream = &progress.stream;
            let lead = self.decoder.lead(stream, before, Reason::Preceding);
            match self.decoder.attempt(stream, lead)? {
                Some(frame) => self.frames.insert(ready, frame),
                None => break,
            }
        }
        progress.expected = Some(lead.ends[1]);
        progress.unmarked = 0;
        progress.earliest = lead.ends[1].position - self.frame_len / 2;
        progress.cursor = progress.cursor.max(progress.earliest);
        Ok(())
    }

    /// Searches the next stretch, short of the position `limit`. Returns false if it cannot yet.
    fn search_before(&mut self, limit: Option<i64>) -> bool {
        let progress = &mut self.progress;
        let stream = &progress.stream;
        let start = progress.cursor;
        let mut end = (start + SWEEP as i64).min(limit.unwrap_or(i64::MAX));
        let Some(marker) = &self.decoder.marker else {
            progress.cursor = end;
            return limit.is_some();
        };
        // The best marker near the first, and those that may follow it, with a symbol to exchange.
        let ahead = (2 + PREAMBLE_MARKERS) * (self.marker_len + 2);
        end = end.min(stream.end() - if stream.has_ended { 0 } else { ahead });
        if end <= start {
            return false;
        }
        let mut first = end;
        let mut earliest = |sighting: Sighting| first = first.min(sighting.place.position);
        self.search.sweep(marker, stream, start..end, &mut earliest);
        progress.cursor = first;
        if first == end {
            return true;
        }

        // A true marker partly fits the positions and orientations next to its own.
        progress.cursor += self.marker_len;
        let mut best: Option<Sighting> = None;
        let mut keep_best = |sighting: Sighting| {
            best.take_if(|best| best.fit < sighting.fit);
            best.get_or_insert(sighting);
        };
        let nearby = first..progress.cursor;
        self.search.sweep(marker, stream, nearby, &mut keep_best);
        let link = &self.decoder.link;
        let marker_bits = 8 * link.marker.len() as i64;
        let is_clear = |place: Place| marker.fit(stream, place) >= marker.clear;
        let is_worth_trying = |place: &Place| {
            let mut following = (1..=PREAMBLE_MARKERS).map(|i| place.moved(link, i * marker_bits));
            !progress.failures.contains(place) && !following.all(is_clear)
        };
        progress.sighted = best.map(|best| best.place).filter(is_worth_trying);
        true
    }
}

impl fmt::Debug for Receiver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Link { outer, depth, .. } = self.link();
        write!(
            f,
            "receiver for {outer:?} at depth {depth}, at value {}",
            self.progress.stream.end()
        )
    }
}
