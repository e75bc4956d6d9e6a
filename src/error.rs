//! What can go wrong, in words.

use std::fmt;

/// The result of a fallible call.
pub type Result<T> = std::result::Result<T, Error>;

/// The kinds of failure. All but the first are misuse, or a lack of resources.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No codeword lies within the decoder's radius.
    Uncorrectable,
    /// A pointer from C is NULL or misaligned.
    Pointer,
    /// A length does not fit the code or the layout.
    Length,
    /// The parameters describe no field, code or decoder.
    Parameter,
    /// A method, family, order or name is unknown.
    Selector,
    /// A symbol is outside the field, or a soft value is not finite.
    Symbol,
    /// A position is outside the word.
    Position,
    /// An output from C overlaps another argument.
    Overlap,
    /// An output is too small for the result.
    Capacity,
    /// The work or size is past one of the [`limits`](crate::limits).
    Limit,
    /// An allocation failed.
    Memory,
    /// `CORRIGO_BACKEND` names an unknown back end, or one that this CPU lacks.
    Backend,
}

/// A failure and its cause. The caller's data is as it was.
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    /// None for an uncorrectable word, which is routine and must not allocate. One pointer also
    /// keeps a result in registers.
    misuse: Option<Box<(ErrorKind, String)>>,
}

impl Error {
    pub(crate) const UNCORRECTABLE: Self = Self { misuse: None };

    #[cold]
    #[inline(never)]
    pub(crate) fn new(kind: ErrorKind, message: fmt::Arguments<'_>) -> Self {
        Self {
            misuse: Some(Box::new((kind, message.to_string()))),
        }
    }

    /// The kind of failure.
    #[inline]
    pub fn kind(&self) -> ErrorKind {
        self.misuse
            .as_ref()
            .map_or(ErrorKind::Uncorrectable, |misuse| misuse.0)
    }

    /// Whether the call was right and only the word was beyond repair.
    pub fn is_uncorrectable(&self) -> bool {
        self.misuse.is_none()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(
            self.misuse
                .as_ref()
                .map_or("no codeword lies within the decoder's radius", |misuse| {
                    &misuse.1
                }),
        )
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.kind())
    }
}

impl std::error::Error for Error {}

/// Turns an uncorrectable word into `None`. Any other failure stays one.
#[inline]
pub(crate) fn if_correctable<T>(outcome: Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(error) if error.is_uncorrectable() => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// Makes an error out of line, so that a check that passes costs a comparison and no more.
///
/// Formatting takes the address of each value, which would keep it in memory, so `make` should own
/// copies. And the compiler would merge a function's several failures into one call, and load its
/// arguments before every check, if nothing opaque followed each.
#[inline(always)]
pub(crate) fn rarely(make: impl FnOnce() -> Error) -> Error {
    #[cold]
    #[inline(never)]
    fn out_of_line(make: impl FnOnce() -> Error) -> Error {
        make()
    }
    let error = out_of_line(make);
    std::hint::black_box(());
    error
}

/// An [`Error`] of the named kind, with a formatted message.
macro_rules! misuse {
    ($kind:ident, $($message:tt)+) => {
        $crate::error::Error::new($crate::error::ErrorKind::$kind, format_args!($($message)+))
    };
}

/// Returns a [`misuse`] unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $kind:ident, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::error::rarely(move || $crate::error::misuse!($kind, $($message)+)));
        }
    };
}

pub(crate) use {ensure, misuse};

/// Checks that the buffer called `name` has exactly `needed` elements.
#[inline]
pub(crate) fn check_len(name: &str, len: usize, needed: usize) -> Result<()> {
    ensure!(
        len == needed,
        Length,
        "{name} has length {len}, but must have length {needed}"
    );
    Ok(())
}

/// Checks that the buffer called `name` holds exactly `count` items of `each` elements. `item` is
/// what to call one of them: "word", say.
#[inline]
pub(crate) fn check_batch(
    name: &str,
    len: usize,
    count: usize,
    item: &str,
    each: usize,
) -> Result<()> {
    ensure!(
        count.checked_mul(each) == Some(len),
        Length,
        "{name} has length {len}, but must have length {} to hold {count} {item}{} of length {each}",
        count as u128 * each as u128,
        if count == 1 { "" } else { "s" }
    );
    Ok(())
}

/// Checks that the output called `name` has room for `needed` elements.
#[inline]
pub(crate) fn check_room(name: &str, len: usize, needed: usize) -> Result<()> {
    ensure!(
        len >= needed,
        Capacity,
        "{name} has room for {len} elements, but the result needs {needed}"
    );
    Ok(())
}

/// [`check_room`] for an output that the caller may decline.
#[inline]
pub(crate) fn check_optional_room<T>(
    name: &str,
    output: Option<&[T]>,
    needed: usize,
) -> Result<()> {
    output.map_or(Ok(()), |output| check_room(name, output.len(), needed))
}

/// Checks that every `name` ("erasure", say) is a position in a word of `n` symbols.
#[inline]
pub(crate) fn check_positions(name: &str, positions: &[u32], n: usize) -> Result<()> {
    // With no branch, this loop is vectorised.
    let limit = u32::try_from(n).unwrap_or(u32::MAX);
    if positions
        .iter()
        .fold(true, |all, &position| all & (position < limit))
    {
        return Ok(());
    }
    for &position in positions {
        ensure!(
            (position as usize) < n,
            Position,
            "{name} {position} is outside a word of {n} symbols"
        );
    }
    Ok(())
}

pub(crate) fn check_dimension(n: usize, k: usize) -> Result<()> {
    ensure!(
        (1..=n).contains(&k),
        Parameter,
        "k is {k}, but must be from 1 to n = {n}"
    );
    Ok(())
}

/// Checks a limit on the errors that a `code` may correct against its `t`.
pub(crate) fn check_error_limit(code: &dyn fmt::Debug, max_errors: usize, t: usize) -> Result<()> {
    ensure!(
        max_errors <= t,
        Parameter,
        "the limit is {max_errors} errors, but {code:?} corrects at most {t}"
    );
    Ok(())
}

/// [`check_len`] for an output that the caller may decline.
#[inline]
pub(crate) fn check_optional<T>(name: &str, output: Option<&[T]>, needed: usize) -> Result<()> {
    output.map_or(Ok(()), |output| check_len(name, output.len(), needed))
}

/// How many items of `each` elements the buffer called `name` holds. It must hold no part of one.
#[inline]
pub(crate) fn count_items(name: &str, len: usize, each: usize) -> Result<usize> {
    ensure!(
        len.is_multiple_of(each),
        Length,
        "{name} has length {len}, which is not a multiple of {each}"
    );
    Ok(len / each)
}
