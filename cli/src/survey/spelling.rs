//! Which names could be one name, spelt in two ways. No code page is known here.
//!
//! A change of spelling keeps a name's ASCII letters, and the places of the others among them. So a
//! name is reduced to some keys, and two names that share a key are worth comparing by content.

use unicode_normalization::UnicodeNormalization;

/// In a key, this stands for what is not ASCII. Windows writes it for a letter that it cannot spell.
const BLANK: u8 = b'?';

/// In the double-byte code pages, no lower byte is the second of a pair.
const LEAST_TRAIL_BYTE: u8 = 0x40;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Side {
    Set,
    Disk,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Key {
    /// Both are Unicode, and differ only in whether their accents are composed.
    Composed(String),
    /// This side's UTF-8 was taken for a code page, so the other has a letter for each byte.
    Misread(Side, Vec<u8>),
    /// This side is in a code page. Each run of letters that are not ASCII is one blank.
    CodePage(Side, Vec<u8>),
}

/// The keys of a path with `/` or `\` between its folders, from the strongest evidence to the
/// weakest.
pub fn keys(name: &[u8], side: Side) -> Vec<Key> {
    let other = match side {
        Side::Set => Side::Disk,
        Side::Disk => Side::Set,
    };
    let mut keys = Vec::new();
    let text = str::from_utf8(name).ok();
    if let Some(text) = text {
        keys.push(Key::Composed(text.replace('\\', "/").nfc().collect()));
        keys.push(Key::Misread(side, by_byte(name)));
        keys.push(Key::Misread(other, by_letter(text)));
    }
    let is_in_a_code_page = text.is_none_or(|text| text.contains(char::from(BLANK)));
    for outline in outlines(name) {
        keys.extend(is_in_a_code_page.then(|| Key::CodePage(side, outline.clone())));
        keys.push(Key::CodePage(other, outline));
    }
    keys
}

/// Whether a name has any other spelling.
pub fn can_vary(name: &[u8]) -> bool {
    by_byte(name).contains(&BLANK)
}

/// The name's ASCII letters, with a blank for each run of others, in each way that it can be read.
pub fn outlines(name: &[u8]) -> Vec<Vec<u8>> {
    let mut outlines = match str::from_utf8(name) {
        Ok(text) => vec![by_letter(text)],
        Err(_) => vec![by_byte(name), by_pair(name)],
    };
    for outline in &mut outlines {
        outline.dedup_by(|a, b| *a == BLANK && *b == BLANK);
    }
    outlines.dedup();
    outlines
}

fn blanked(code: u32) -> u8 {
    match u8::try_from(code) {
        Ok(b'\\') => b'/',
        Ok(letter) if letter.is_ascii() => letter,
        _ => BLANK,
    }
}

fn by_byte(name: &[u8]) -> Vec<u8> {
    name.iter().map(|&byte| blanked(byte.into())).collect()
}

fn by_letter(name: &str) -> Vec<u8> {
    name.nfc().map(|letter| blanked(letter.into())).collect()
}

/// Reads a name as Shift JIS, GBK and Big5 do. The second byte of a pair can look like ASCII, even
/// `\`.
fn by_pair(name: &[u8]) -> Vec<u8> {
    let mut letters = Vec::new();
    let mut bytes = name.iter().peekable();
    while let Some(&lead) = bytes.next() {
        bytes.next_if(|&&trail| !lead.is_ascii() && trail >= LEAST_TRAIL_BYTE);
        letters.push(blanked(lead.into()));
    }
    letters
}
