//! One attempt to recover the frame at a place.

use super::alignment::{Alignment, reach};
use super::block::{Block, MARGIN_BYTES};
use super::frame::{ReceivedFrame, Recovery};
use super::idle::is_idle;
use super::inner;
use super::link::Link;
use super::marker::Marker;
use super::outer::{Outer, Words};
use super::place::Place;
use super::stream::Stream;
use super::turns::Turns;
use crate::error::Result;
use crate::memory;

/// Markers are *convincing* if noise would fit them as well with at most this chance. Each false
/// alarm of that kind costs thirty hard decodings, or more with no inner code.
pub(super) const CONVINCING: f64 = 3e-3;

/// Unless the user allows more, the chance that noise gives both a frame's markers and its words.
/// Only a code with little parity comes near it.
const FROM_NOISE: f64 = 1e-6;

/// Why a place is tried.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reason {
    /// The search found a marker there.
    Sighted,
    /// It follows an earlier frame.
    Expected,
    /// A frame follows it, whose marker therefore says nothing of it.
    Preceding,
}

/// What the markers say of a place.
#[derive(Clone, Copy)]
pub(super) struct Lead {
    /// The places of the frame's marker and of the next, and their fits.
    pub ends: [Place; 2],
    fits: [f64; 2],
    /// The chance that noise would fit as well, at any of the places that might have been tried.
    pub doubt: f64,
}

pub(super) struct Decoder {
    pub link: Link,
    pub marker: Option<Marker>,
    outer: Outer,
    block: Block,
}

impl Decoder {
    pub fn new(link: Link) -> Result<Self> {
        link.check()?;
        let has_marker = !link.marker.is_empty();
        Ok(Self {
            marker: has_marker.then(|| Marker::new(&link)).transpose()?,
            outer: Outer::new(&link)?,
            block: Block::new(&link)?,
            link,
        })
    }

    /// A bound on the symbols outside a frame, on either side, that an attempt may read.
    pub fn surroundings(&self) -> i64 {
        let link = &self.link;
        let rivals = if self.marker.is_some() {
            reach(link)
        } else {
            0
        };
        let bytes = link.marker.len() + MARGIN_BYTES.max(rivals) + 1;
        link.symbols(8 * bytes + 2 * link.period()) as i64
    }

    pub fn lead(&self, stream: &Stream, place: Place, reason: Reason) -> Lead {
        let ends = [place, place.moved(&self.link, self.link.frame_bits())];
        let Some(marker) = &self.marker else {
            return Lead {
                ends,
                fits: [0.0; 2],
                doubt: 0.0,
            };
        };
        let fits = ends.map(|end| marker.fit(stream, end));
        let [head, tail] = fits.map(|fit| marker.chance(fit));
        // Fisher's rule for two independent tests.
        let product = (head * tail).max(f64::MIN_POSITIVE);
        let both = product * (1.0 - product.ln());
        let doubt = match reason {
            Reason::Sighted => (both * marker.trials).min(1.0),
            Reason::Expected => both,
            Reason::Preceding => head,
        };
        Lead { ends, fits, doubt }
    }

    pub fn attempt(&mut self, stream: &Stream, lead: Lead) -> Result<Option<ReceivedFrame>> {
        let link = &self.link;
        self.block.read(link, stream, lead.ends[0]);
        let received = inner::decide(link, &self.block)?;
        let body = &received[1..=link.body_len()];
        let mut words = self.outer.decode_hard(link, body)?;
        let recovery = match words.are_all_decoded() {
            true => Some(Recovery::Hard),
            false => self.take_turns(lead, &mut words)?,
        };
        let Some(recovery) = recovery else {
            return Ok(None);
        };
        let may_be_noise = lead.doubt * words.joint_risk() > FROM_NOISE.max(link.max_risk);
        if may_be_noise || !self.is_a_frame(stream, lead, &received, &words.bytes)? {
            return Ok(None);
        }
        Ok(Some(ReceivedFrame {
            position: lead.ends[0].position.max(0) as u64,
            recovery,
            risk: words.total_risk(),
            data: memory::copied(&words.bytes[..link.outer.k() * link.depth])?,
        }))
    }

    /// Decodes the rest of the `words`, if there is good reason to think that a frame is there.
    fn take_turns(&self, lead: Lead, words: &mut Words) -> Result<Option<Recovery>> {
        let link = &self.link;
        if link.max_risk == 0.0 {
            return Ok(None);
        }
        let has_a_sure_word = words.joint_risk() <= FROM_NOISE;
        let is_marked = lead.doubt <= CONVINCING;
        if !(has_a_sure_word || is_marked && inner::has_signal(link, &self.block)?) {
            return Ok(None);
        }
        let chance = |fit: f64| {
            self.marker
                .as_ref()
                .map_or(1.0, |marker| marker.chance(fit))
        };
        let is_seen = lead.fits.map(|fit| chance(fit) <= CONVINCING);
        Turns::new(link, &self.outer, &self.block, is_seen)?.take(words)
    }

    /// Whether the decoded `words` are what was sent as a frame.
    fn is_a_frame(
        &self,
        stream: &Stream,
        lead: Lead,
        received: &[u8],
        words: &[u8],
    ) -> Result<bool> {
        let link = &self.link;
        let mut repaired = memory::copied(words)?;
        link.randomise(&mut repaired);
        let Some(marker) = &self.marker else {
            return Ok(!is_idle(link, &repaired, words, [false; 2], false)?);
        };
        let is_clear = lead.fits.map(|fit| fit >= marker.clear);
        let after_tail = lead.ends[1].moved(link, 8 * link.marker.len() as i64);
        let is_last = stream.has_ended && stream.end() < after_tail.position;
        let alignment = Alignment {
            link,
            marker,
            stream,
            ends: lead.ends,
            is_clear,
            received,
            repaired: &repaired,
        };
        Ok(!is_idle(link, &repaired, words, is_clear, is_last)? && alignment.is_sound())
    }
}
