//! Frames of a fixed size, whose words may differ in length and lie in any of the ways that
//! standards use.

use super::FrameFormat;
use super::arrangement::Sent;
use super::erased::check_unerased;
use super::packing::Packing;
use super::tally::Tally;
use crate::error::{Result, check_len, check_optional, check_positions, ensure};
use crate::field::Symbol;
use crate::limits::{MAX_FRAME_SHAPES, MAX_FRAME_SYMBOLS};
use crate::memory;
use crate::order::distinct;
use crate::rs::{Padding, ReedSolomon, RsMethod};
use crate::simd::Scratch;

/// The words of a frame, and where their symbols stand in it.
///
/// ```
/// use corrigo::{Framing, RsMethod};
///
/// let qr = Framing::standard("qr-5-q")?;
/// let mut frame = [0u8; 134];
/// let mut data = [0; 62];
/// qr.encode(&[7; 62], &mut frame)?;
/// frame[40..72].fill(0);
/// qr.decode(RsMethod::Auto, &mut frame, &[], Some(&mut data), None)?;
/// assert_eq!(data, [7; 62]);
/// # Ok::<(), corrigo::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Framing {
    /// Each word's code, and how many of its symbols are sent.
    words: Vec<(ReedSolomon, usize)>,
    /// The place in the frame of each of those, word after word.
    places: Vec<u32>,
    /// And that of each symbol of the data.
    data_places: Vec<u32>,
    packing: Option<Packing>,
}

impl Framing {
    /// A systematic word for each of `data_lens`, shortened from `code`. Each has the code's n - k
    /// parity symbols, unless `parity_lens` says otherwise.
    pub fn new(
        code: &ReedSolomon,
        data_lens: &[u32],
        parity_lens: Option<&[u32]>,
        format: FrameFormat,
    ) -> Result<Self> {
        ensure!(
            !data_lens.is_empty(),
            Length,
            "data_lens is empty, but a frame has at least one word"
        );
        check_optional("parity_lens", parity_lens, data_lens.len())?;
        let code = match format.contains(FrameFormat::PADDED_AFTER) {
            true => &code.with_padding(Padding::After),
            false => code,
        };
        let mut words = memory::with_capacity(data_lens.len())?;
        let mut codes = Vec::<ReedSolomon>::new();
        let mut sizes = memory::with_capacity(data_lens.len())?;
        let mut len = 0;
        for (i, &k) in data_lens.iter().enumerate() {
            let k = k as usize;
            let sent = parity_lens.map_or(code.r(), |lens| lens[i] as usize);
            let r = if format.contains(FrameFormat::PUNCTURED) {
                code.r()
            } else {
                sent
            };
            ensure!(
                k > 0 && sent <= r && k.saturating_add(r) <= code.n(),
                Parameter,
                "word {i} has {k} data and {sent} parity symbols, which do not fit {code:?}: a word has \
                 some data, and is no longer than the code"
            );
            len += k + sent;
            ensure!(
                len <= MAX_FRAME_SYMBOLS,
                Limit,
                "the frame has more than {MAX_FRAME_SYMBOLS} symbols"
            );
            let known = codes
                .iter()
                .position(|code| (code.k(), code.r()) == (k, r))
                .unwrap_or(codes.len());
            if known == codes.len() {
                ensure!(
                    known < MAX_FRAME_SHAPES,
                    Limit,
                    "the words have more than {MAX_FRAME_SHAPES} different sizes"
                );
                codes.push(code.resized(k, r)?);
            }
            words.push((codes[known].clone(), k + sent));
            sizes.push(Sent {
                data: k,
                parity: sent,
            });
        }
        let places = format.places(&sizes)?;
        let field = code.field();
        let is_msb_first = format.contains(FrameFormat::PACKED_MSB_FIRST);
        let is_packed = is_msb_first || format.contains(FrameFormat::PACKED_LSB_FIRST);
        ensure!(
            !is_packed || field.is_binary(),
            Parameter,
            "packed symbols need a field GF(2^m), not {field}"
        );
        Ok(Self {
            words,
            places: places.of_words,
            data_places: places.of_data,
            packing: is_packed.then_some(Packing {
                width: field.degree() as usize,
                is_msb_first,
            }),
        })
    }

    /// This frame, and `next` after it.
    pub(super) fn followed_by(mut self, next: Self) -> Self {
        let start = self.places.len() as u32;
        self.words.extend(next.words);
        self.places
            .extend(next.places.iter().map(|place| start + place));
        self.data_places
            .extend(next.data_places.iter().map(|place| start + place));
        self
    }

    /// The words in a frame.
    pub fn words(&self) -> usize {
        self.words.len()
    }

    /// The length of a frame's data: in symbols, or in bytes if they are packed.
    pub fn data_len(&self) -> usize {
        self.packing.map_or(self.data_places.len(), |packing| {
            packing.bytes(self.data_places.len())
        })
    }

    /// The length of a frame, likewise.
    pub fn frame_len(&self) -> usize {
        self.packing.map_or(self.places.len(), |packing| {
            packing.bytes(self.places.len())
        })
    }

    /// The bytes in an element of a buffer: 2 for symbols that do not fit in one and are not
    /// packed.
    pub fn element_size(&self) -> usize {
        1 + usize::from(self.packing.is_none() && self.words[0].0.field().order() > 256)
    }

    /// Writes the frame that carries `data`.
    pub fn encode<S: Symbol>(&self, data: &[S], frame: &mut [S]) -> Result<()> {
        check_len("data", data.len(), self.data_len())?;
        check_len("frame", frame.len(), self.frame_len())?;
        let Some(packing) = self.packing_of::<S>()? else {
            return self.encode_symbols(data, frame);
        };
        let count = self.data_places.len();
        let symbols = packing.unpack(data, count + 7)?;
        let mut sent = memory::filled(0, self.places.len())?;
        ensure!(
            symbols[count..] == [0; 7],
            Symbol,
            "data has bits set past its {count} symbols of {} bits",
            packing.width
        );
        self.encode_symbols(&symbols[..count], &mut sent)?;
        packing.pack(sent.into_iter(), frame);
        Ok(())
    }

    /// Repairs `frame` in place, and copies its data to `data`. `erasures` count the frame's
    /// symbols.
    ///
    /// `results` gets, for each word, how many symbols changed, or -1 if it is left as it came. Its
    /// data is then copied as it came, and the call is uncorrectable at the end.
    pub fn decode<S: Symbol>(
        &self,
        method: RsMethod,
        frame: &mut [S],
        erasures: &[u32],
        data: Option<&mut [S]>,
        results: Option<&mut [i32]>,
    ) -> Result<()> {
        check_len("frame", frame.len(), self.frame_len())?;
        check_optional("data", data.as_deref(), self.data_len())?;
        check_positions("erasure", erasures, self.places.len())?;
        let mut tally = Tally::new(results, self.words())?;
        let mut sorted = Scratch::<16>::new();
        let erasures = distinct(erasures, &mut sorted)?;
        if let Some(packing) = self.packing_of::<S>()? {
            let received = packing.unpack(frame, self.places.len())?;
            let mut symbols = memory::copied(&received)?;
            self.repair(method, &mut symbols, erasures, &mut tally)?;
            let changes = symbols
                .iter()
                .zip(received)
                .map(|(new, old)| new ^ old)
                .enumerate();
            changes
                .filter(|&(_, change)| change != 0)
                .for_each(|(i, change)| packing.flip(frame, i, change));
            data.into_iter().for_each(|data| {
                packing.pack(self.data_places.iter().map(|&i| symbols[i as usize]), data)
            });
        } else {
            self.repair(method, frame, erasures, &mut tally)?;
            data.unwrap_or_default()
                .iter_mut()
                .zip(&self.data_places)
                .for_each(|(to, &i)| *to = frame[i as usize]);
        }
        tally.finish()
    }

    fn packing_of<S: Symbol>(&self) -> Result<Option<Packing>> {
        ensure!(
            self.packing.is_none() || size_of::<S>() == 1,
            Parameter,
            "packed symbols lie in bytes: use the _u8 call"
        );
        Ok(self.packing)
    }

    /// Each word's code, and the places of its symbols.
    fn each_word(&self) -> impl Iterator<Item = (&ReedSolomon, &[u32])> {
        self.words
            .iter()
            .scan(&self.places[..], |rest, (code, sent)| {
                Some((code, rest.split_off(..*sent)?))
            })
    }

    fn encode_symbols<S: Symbol>(&self, data: &[S], frame: &mut [S]) -> Result<()> {
        self.words[0].0.check_data("data", data)?;
        self.data_places
            .iter()
            .zip(data)
            .for_each(|(&i, &symbol)| frame[i as usize] = symbol);
        let mut scratch = Scratch::<32>::new();
        for (code, places) in self.each_word() {
            let (message, parity) = scratch.zeroed::<S>(places.len())?.split_at_mut(code.k());
            memory::fill_from(message, places.iter().map(|&i| frame[i as usize]));
            code.write_parity((&*message).into(), (&mut *parity).into())?;
            places[code.k()..]
                .iter()
                .zip(parity)
                .for_each(|(&i, check)| frame[i as usize] = *check);
        }
        Ok(())
    }

    fn repair<S: Symbol>(
        &self,
        method: RsMethod,
        frame: &mut [S],
        erasures: &[u32],
        tally: &mut Tally,
    ) -> Result<()> {
        let is_erased = |index: usize| {
            erasures
                .binary_search_by_key(&index, |&i| i as usize)
                .is_ok()
        };
        check_unerased(
            self.words[0].0.field(),
            "the frame",
            [frame, &[]],
            &is_erased,
        )?;
        let mut scratch = Scratch::<32>::new();
        let mut erased = Vec::new();
        for (i, (code, places)) in self.each_word().enumerate() {
            let word = scratch.zeroed::<S>(code.n())?;
            word.iter_mut()
                .zip(places)
                .for_each(|(to, &i)| *to = frame[i as usize]);
            erased.clear();
            // What was punctured is erased too.
            for j in if erasures.is_empty() { places.len() } else { 0 }..code.n() {
                if places
                    .get(j)
                    .is_none_or(|place| erasures.binary_search(place).is_ok())
                {
                    memory::push(&mut erased, j as u32)?;
                }
            }
            let write_back = |word: &[S]| {
                places
                    .iter()
                    .zip(word)
                    .filter(|&(&i, &new)| std::mem::replace(&mut frame[i as usize], new) != new)
                    .count()
            };
            tally.record(
                i,
                code.decode(method, word, &erased, None)
                    .map(|_| &*word)
                    .map(write_back),
            )?;
        }
        Ok(())
    }
}
