//! A Golay word is corrected exactly when soft decoding finds a codeword within three bits.

use arbitrary::Result;
use corrigo::*;

use super::draw::*;

pub fn holds(u: Draw) -> Result<()> {
    let layout = *u.choose(&[
        GolayLayout::Cyclic,
        GolayLayout::Extended,
        GolayLayout::Liquid,
    ])?;
    let code = Golay::new(layout).unwrap();
    let n = code.n();
    let word = u.arbitrary::<u32>()? >> u.int_in_range(7..=9)?;
    let mut message = [0];
    let mut count = [9];
    let outcome = code.decode(&[word], &mut message, Some(&mut count));
    if word >> n != 0 {
        assert!(outcome.unwrap_err().kind() == ErrorKind::Symbol && count == [9]);
        return Ok(());
    }

    let signs: Vec<i8> = (0..n)
        .rev()
        .map(|bit| 1 - 2 * (word >> bit & 1) as i8)
        .collect();
    let mut nearest = [0];
    let mut score = [0];
    code.decode_soft(&signs, &mut nearest, Some(&mut score))
        .unwrap();
    match (n as u32 - score[0]) / 2 {
        4 => assert!(outcome.unwrap_err().is_uncorrectable() && count == [-1]),
        distance => assert!(outcome.is_ok() && message == nearest && count == [distance as i8]),
    }
    Ok(())
}
