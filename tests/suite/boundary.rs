//! Calls each export rightly, then with one argument wrong at a time.

use std::collections::BTreeSet;
use std::ffi::CStr;

use corrigo::ffi::*;

use crate::guarded::Arena;

/// An argument of a call that succeeds.
#[derive(Clone, Debug)]
pub enum Arg {
    Handle(usize),
    MaybeHandle(usize),
    /// A buffer that is read, or written; its elements are these, then zeros.
    In(Vec<u64>),
    Out(Vec<u64>),
    /// The same, where NULL is allowed.
    MaybeIn(Vec<u64>),
    MaybeOut,
    /// Where a new handle goes, and the function that frees it.
    New(fn(usize)),
    /// The array of this many shards.
    Shards(usize),
    /// The only length that fits.
    Exact(usize),
    /// The least room that is enough.
    Room(usize),
    /// A size or parameter for which a near value may do, but no huge one.
    Near(usize),
    /// A parameter for which any value may do.
    Any(usize),
    /// Selector 0, of this many.
    Selector(usize),
    /// A selector that the other arguments depend on.
    Chosen(usize),
}

/// A C parameter, made from one machine word.
pub trait Parameter {
    /// The size of what it points to.
    const ELEMENT: usize = 0;
    fn from_word(word: usize) -> Self;
}

macro_rules! parameters {
    ($($integer:ty),+; $($pointer:ty),+) => {
        $(impl Parameter for $integer {
            fn from_word(word: usize) -> Self {
                word.try_into().unwrap_or(Self::MAX)
            }
        })+
        $(impl<T> Parameter for $pointer {
            const ELEMENT: usize = size_of::<T>();
            fn from_word(word: usize) -> Self {
                word as Self
            }
        })+
    };
}

parameters!(u16, u32, u64, usize; *const T, *mut T);

/// A word counts halves, and the last is NaN.
impl Parameter for f64 {
    fn from_word(word: usize) -> Self {
        if word == usize::MAX {
            Self::NAN
        } else {
            0.5 * word as Self
        }
    }
}

/// Gives out a call's words in turn, and notes the element size of each.
pub struct Words<'a>(&'a [usize], Vec<usize>);

impl Words<'_> {
    pub fn take<P: Parameter>(&mut self) -> P {
        self.1.push(P::ELEMENT);
        P::from_word(self.0[self.1.len() - 1])
    }
}

pub fn last_error() -> String {
    // SAFETY: the library gives a string that lasts until its next misuse.
    unsafe { CStr::from_ptr(corrigo_last_error()) }
        .to_str()
        .unwrap()
        .into()
}

/// Makes a misuse that no export under test can report, and returns its message.
pub fn mark_error() -> String {
    corrigo_standard_name(31_415);
    last_error()
}

/// The bytes behind each pointer: more than any length that the sweep expects to pass.
const BUFFER: usize = 4096;
const TOP: usize = 1 << (usize::BITS - 1);
/// In 32 bits, a buffer could really have any length below `TOP`.
const WIDE: u32 = usize::BITS / 64;
const HUGE: [usize; 6] = [
    usize::MAX,
    TOP - WIDE as usize,
    TOP,
    TOP >> WIDE,
    TOP >> (2 * WIDE),
    TOP >> (3 * WIDE),
];

#[derive(Clone, Copy, Debug)]
enum Expect {
    Status(corrigo_status),
    Misuse,
    Whatever,
}

#[derive(Default)]
pub struct Sweep {
    pub covered: BTreeSet<&'static str>,
}

impl Sweep {
    pub fn call(
        &mut self,
        name: &'static str,
        args: &[Arg],
        export: impl Fn(&mut Words) -> corrigo_status,
    ) {
        use Arg::*;
        self.covered.insert(name);
        let mut words = Words(&[0; 16], Vec::new());
        export(&mut words);
        let elements = words.1;
        let mut arenas: Vec<Arena> = (0..=args.len()).map(|_| Arena::new()).collect();
        let buffers: Vec<usize> = arenas
            .iter_mut()
            .map(|arena| arena.end(BUFFER).as_mut_ptr() as usize)
            .collect();
        let right = args.iter().zip(&buffers).map(|(arg, &buffer)| match *arg {
            Handle(word) | MaybeHandle(word) | Exact(word) | Room(word) | Near(word)
            | Any(word) | Chosen(word) => word,
            Selector(_) => 0,
            _ => buffer,
        });
        let right: Vec<usize> = right.collect();

        let mut attempt = |changes: &[(usize, usize)], expect: Expect| {
            arenas
                .iter_mut()
                .for_each(|arena| arena.end(BUFFER).fill(0));
            for ((arg, arena), &size) in args.iter().zip(&mut arenas).zip(&elements) {
                let items = match arg {
                    In(items) | Out(items) | MaybeIn(items) => items.clone(),
                    Shards(count) => (0..*count)
                        .map(|i| (buffers[args.len()] + 64 * i) as u64)
                        .collect(),
                    _ => continue,
                };
                arena
                    .end(BUFFER)
                    .chunks_mut(size)
                    .zip(items)
                    .for_each(|(to, item)| to.copy_from_slice(&item.to_le_bytes()[..size]));
            }
            let contents = |arenas: &mut [Arena]| {
                arenas
                    .iter_mut()
                    .map(|arena| arena.end(BUFFER).to_vec())
                    .collect::<Vec<_>>()
            };
            let mut words = right.clone();
            let mut before = contents(&mut arenas);
            let mark = mark_error();
            changes.iter().for_each(|&(i, word)| words[i] = word);
            let status = export(&mut Words(&words, Vec::new()));
            let after = contents(&mut arenas);
            let message = last_error();

            let context =
                format!("{name} with {changes:x?} gave {status} ({message}), expected {expect:?}");
            match expect {
                Expect::Status(expected) => assert_eq!(status, expected, "{context}"),
                Expect::Misuse => assert!(status > CORRIGO_UNCORRECTABLE, "{context}"),
                Expect::Whatever => {}
            }
            assert!(
                (CORRIGO_OK..CORRIGO_ERROR_INTERNAL).contains(&status),
                "{context}"
            );
            assert_eq!(
                status > CORRIGO_UNCORRECTABLE,
                message != mark && message.len() > 8,
                "{context}"
            );
            if status == CORRIGO_ERROR_CAPACITY && elements[args.len() - 1] == size_of::<usize>() {
                // `found` gets the size that is needed.
                before[args.len() - 1].clone_from(&after[args.len() - 1]);
            }
            assert!(
                status <= CORRIGO_UNCORRECTABLE || after == before,
                "{context}, and changed a buffer"
            );
            if let (CORRIGO_OK, Some(New(free))) = (status, args.last()) {
                free(usize::from_le_bytes(
                    *after[args.len() - 1].first_chunk().unwrap(),
                ));
            }
        };

        attempt(&[], Expect::Status(CORRIGO_OK));
        let is_written = |arg: &Arg| matches!(arg, Out(_) | MaybeOut | New(_));
        let is_buffer =
            |arg: &Arg| is_written(arg) || matches!(arg, In(_) | MaybeIn(_) | Shards(_));
        for (i, (arg, &word)) in args.iter().zip(&right).enumerate() {
            let pointer = Expect::Status(CORRIGO_ERROR_POINTER);
            let capacity = Expect::Status(CORRIGO_ERROR_CAPACITY);
            let near = [0, word.saturating_sub(1), word.saturating_add(1)];
            // Added to the right value, these give it back when a product wraps.
            let huge = HUGE
                .into_iter()
                .chain(HUGE[2..].iter().map(|huge| huge.saturating_add(word)));
            let wrong: Vec<(usize, Expect)> = match *arg {
                Handle(_) => vec![(0, pointer), (word + 1, pointer)],
                MaybeHandle(_) => vec![(0, Expect::Status(CORRIGO_OK)), (word + 1, pointer)],
                MaybeIn(_) | MaybeOut => vec![(0, Expect::Status(CORRIGO_OK))],
                In(_) | Out(_) | New(_) | Shards(_) => vec![(0, pointer)],
                Exact(_) => near
                    .into_iter()
                    .chain(huge)
                    .map(|word| (word, Expect::Misuse))
                    .collect(),
                Room(_) => near
                    .into_iter()
                    .zip([capacity, capacity, Expect::Status(CORRIGO_OK)])
                    .chain(huge.map(|word| (word, Expect::Misuse)))
                    .collect(),
                Near(_) => near
                    .map(|word| (word, Expect::Whatever))
                    .into_iter()
                    .chain(huge.map(|word| (word, Expect::Misuse)))
                    .collect(),
                Any(_) => near
                    .into_iter()
                    .chain(huge)
                    .map(|word| (word, Expect::Whatever))
                    .collect(),
                Chosen(_) => vec![
                    (word - 1, Expect::Misuse),
                    (256, Expect::Status(CORRIGO_ERROR_SELECTOR)),
                ],
                Selector(count) => [count, 256, usize::MAX]
                    .map(|word| (word, Expect::Status(CORRIGO_ERROR_SELECTOR)))
                    .into(),
            };
            wrong
                .into_iter()
                .for_each(|(word, expect)| attempt(&[(i, word)], expect));
            if is_buffer(arg) && elements[i] > 1 {
                attempt(&[(i, word + 1)], pointer);
            }
            for (j, _) in args
                .iter()
                .enumerate()
                .filter(|&(j, other)| j != i && is_written(arg) && is_buffer(other))
            {
                attempt(&[(i, right[j])], Expect::Status(CORRIGO_ERROR_OVERLAP));
            }
            if is_written(arg) && args.iter().any(|arg| matches!(arg, Shards(_))) {
                attempt(
                    &[(i, buffers[args.len()])],
                    Expect::Status(CORRIGO_ERROR_OVERLAP),
                );
            }
        }
        // Every length at once, so that they still agree with each other.
        let lengths = || (0..args.len()).filter(|&i| matches!(args[i], Exact(_)));
        for factor in [0, TOP >> (7 * WIDE), TOP >> (2 * WIDE), TOP]
            .into_iter()
            .filter(|_| lengths().count() > 0)
        {
            let changes: Vec<_> = lengths()
                .map(|i| (i, right[i].wrapping_mul(factor)))
                .collect();
            attempt(
                &changes,
                if changes.iter().all(|&(_, word)| word == 0) {
                    Expect::Whatever
                } else {
                    Expect::Misuse
                },
            );
        }
    }
}
