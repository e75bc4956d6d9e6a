//! The text of Corrigo's creator packets.
//!
//! PAR2 says nowhere how many recovery slices were written, so the loss of a set's last volume
//! cannot be seen. Nor does a recovery slice say which version of the files it sums. Every volume
//! ends with a creator packet, whose text is free, so both facts are put there:
//!
//! ```text
//! Created by Corrigo 0.2.0 first=0 count=200 volumes=3 percent=10 data=5f3a09c41b7e22d8
//! ```
//!
//! In place of `volumes=3` there may be `volumes=uniform`, or `limit=50`, or nothing if they double.

use std::str::FromStr;

use super::layout::{Layout, Sizes};
use super::packet::without_padding;
use crate::hash::md5;
use crate::limits::MAX_EXPONENT;
use crate::names::escaped;
use crate::source::Extent;

const PROGRAM: &str = "Created by Corrigo ";

/// At most this many bytes are read. Programs give their name and version, and some an address.
const LONGEST: u64 = 200;

/// The text for a set with this `layout`, whose other descriptive packets are the `description`.
pub fn text(layout: &Layout, description: &[u8]) -> String {
    let version = env!("CARGO_PKG_VERSION");
    let first = layout.exponents.start;
    let count = layout.exponents.len();
    let sizes = match layout.sizes {
        Sizes::Doubling => String::new(),
        Sizes::Limited(limit) => format!(" limit={limit}"),
        Sizes::Uniform => " volumes=uniform".into(),
        Sizes::Counted(number) => format!(" volumes={number}"),
    };
    // Unlike `{}`, `{:?}` keeps a very large or small number short.
    let percent = layout
        .percent
        .map(|percent| format!(" percent={percent:?}"));
    let percent = percent.as_deref().unwrap_or("").trim_end_matches(".0");
    let data = u128::from_le_bytes(md5(description)) as u64;
    format!("{PROGRAM}{version} first={first} count={count}{sizes}{percent} data={data:016x}")
}

/// The text of a packet with this `body`, escaped for printing.
pub fn read(body: &Extent) -> String {
    let start = Extent::new(&body.source, body.offset, body.len.min(LONGEST));
    escaped(without_padding(&start.to_vec()))
}

pub fn layout(text: &str) -> Option<Layout> {
    let first: u32 = value(text, "first")?;
    let end = first.checked_add(value(text, "count")?)?;
    let sizes = match (value(text, "limit"), value(text, "volumes")) {
        (Some(limit), _) => Sizes::Limited(limit),
        (_, Some(number)) => Sizes::Counted(number),
        _ if value::<String>(text, "volumes").is_some() => Sizes::Uniform,
        _ => Sizes::Doubling,
    };
    (end <= MAX_EXPONENT + 1).then_some(Layout {
        exponents: first..end,
        sizes,
        percent: value(text, "percent").filter(|percent| (0.0..f64::INFINITY).contains(percent)),
    })
}

/// Whether two texts are known to be of different versions of the files.
pub fn are_of_other_data(a: &str, b: &str) -> bool {
    let [a, b] = [a, b].map(|text| value::<String>(text, "data"));
    a.zip(b).is_some_and(|(a, b)| a != b)
}

fn value<T: FromStr>(text: &str, key: &str) -> Option<T> {
    let mut words = text.strip_prefix(PROGRAM)?.split(' ');
    let value = words.find_map(|word| word.strip_prefix(key)?.strip_prefix('='))?;
    value.parse().ok()
}
