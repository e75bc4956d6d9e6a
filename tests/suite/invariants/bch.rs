//! Any BCH code that is accepted encodes and decodes as the textbook does, on every back end.

use arbitrary::Result;
use corrigo::textbook::bch as textbook;
use corrigo::*;

use super::draw::*;
use crate::bch_words::*;
use crate::support::*;

pub fn holds(u: Draw) -> Result<()> {
    let field = u.choose(&*FIELDS)?;
    let (absurd_bits, absurd_t) = (size(u)?, size(u)? as u32);
    drop(Bch::new(field, absurd_bits, absurd_t, USUAL));

    let field = gf(1 << u.int_in_range(3..=13)?);
    let t = u.int_in_range(1..=(field.order() / 8).min(20))?;
    let k = u.int_in_range(1..=field.order().min(2500))?;
    let flags = *u.choose(&[USUAL, BchFlags::SWAP_BITS])?;
    let limit = t - u.int_in_range(0..=3 * t)?.saturating_sub(2 * t);
    let Ok(code) = Bch::new(&field, k, t as u32, flags) else {
        return Ok(());
    };
    let sent = sample(&mut rng(u)?, &code, u.choose_index(4)?);
    let mut bits = sent.clone();
    for _ in 0..u.int_in_range(0..=t + 2)? {
        bits[u.choose_index(code.n())?] ^= true;
    }
    let spare = u.arbitrary()?;
    for field in on_backends(field.clone()) {
        let code = Bch::new(&field, k, t as u32, flags)
            .unwrap()
            .with_limit(limit)
            .unwrap();
        let mut word = Word::of(&code, &sent, flags, spare);
        code.encode(&word.data, &mut word.parity).unwrap();
        assert_eq!(word.parity, Word::of(&code, &sent, flags, false).parity);
        agrees_with_the_textbook(&code, t, &bits, flags, spare);
    }

    // Whatever the soft decoder answers is a codeword.
    let mut rng = rng(u)?;
    let values: Vec<i8> = bits
        .iter()
        .map(|&bit| rng.i8(0..40) * if bit { -1 } else { 1 })
        .collect();
    let mut word = vec![0; code.n()];
    let decoder = SoftDecoder::for_bch(&code, 1, 1.0).unwrap();
    if decoder
        .decode(SoftInput::Bits(&values), &mut word, None)
        .is_ok()
    {
        let answer: Vec<bool> = word.iter().map(|&bit| bit == 1).collect();
        assert_eq!(textbook::encode(&field, t, &answer[..k]).unwrap(), answer);
    }
    Ok(())
}
