//! Fills a buffer from several files at once, so that their hashes can share a vector.
//!
//! The files are read in turns. Each is read from start to end, a long *run* at a time.

use std::collections::VecDeque;
use std::ops::Range;

use crate::budget::MIB;
use crate::source::len_of;

/// A spinning disk reads this much in the time of two seeks, so it spends most of its time reading.
pub const TURN: usize = 2 * MIB;

/// Some consecutive bytes of a numbered file.
#[derive(Clone)]
pub struct Run {
    pub file: usize,
    pub bytes: Range<u64>,
}

impl Run {
    pub fn len(&self) -> usize {
        len_of(&self.bytes)
    }
}

/// Gives batches of runs. A batch has one run from each of the first few unfinished files.
pub struct Turns {
    unread: VecDeque<Run>,
    turn: u64,
    batch_len: u64,
}

impl Turns {
    /// `files` gives the number and the length of each, in the order in which to start them.
    pub fn new(files: impl Iterator<Item = (usize, u64)>, turn: u64, batch_len: usize) -> Self {
        let whole = |(file, len): (usize, u64)| Run {
            file,
            bytes: 0..len,
        };
        Self {
            unread: files.map(whole).collect(),
            turn,
            batch_len: batch_len as u64,
        }
    }

    /// Reads no more of a `file` that was in the last batch.
    pub fn abandon(&mut self, file: usize) {
        let mut started = self.unread.iter().take_while(|rest| rest.bytes.start > 0);
        if let Some(place) = started.position(|rest| rest.file == file) {
            self.unread.remove(place);
        }
    }
}

impl Iterator for Turns {
    type Item = Vec<Run>;

    fn next(&mut self) -> Option<Vec<Run>> {
        let mut batch: Vec<Run> = Vec::new();
        let mut room = self.batch_len;
        // If the files are too few to fill the batch, each takes further turns.
        loop {
            let room_before = room;
            for (place, rest) in self.unread.iter_mut().enumerate() {
                if room == 0 {
                    break;
                }
                let Range { start, end } = rest.bytes;
                let len = (end - start).min(self.turn).min(room);
                room -= len;
                rest.bytes.start += len;
                match batch.get_mut(place) {
                    Some(run) => run.bytes.end += len,
                    None => batch.push(Run {
                        file: rest.file,
                        bytes: start..start + len,
                    }),
                }
            }
            if room == room_before {
                break;
            }
        }
        let started: Vec<Run> = self.unread.drain(..batch.len()).collect();
        for rest in started
            .into_iter()
            .filter(|rest| !rest.bytes.is_empty())
            .rev()
        {
            self.unread.push_front(rest);
        }
        (!batch.is_empty()).then_some(batch)
    }
}

/// Cuts a `buffer` into a part for each run of a `batch`.
pub fn parts<'a>(batch: &[Run], mut buffer: &'a mut [u8]) -> Vec<&'a mut [u8]> {
    let part = |run: &Run| buffer.split_off_mut(..run.len()).expect("the batch fits");
    batch.iter().map(part).collect()
}
