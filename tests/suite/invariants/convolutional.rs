//! Any code that is accepted decodes to the textbook's path, on every back end.

use arbitrary::Result;
use corrigo::textbook::{convolutional::Trellis, viterbi};
use corrigo::*;

use super::draw::*;

pub fn holds(u: Draw) -> Result<()> {
    let k: u32 = u.int_in_range(3..=9)?;
    let both_ends = if u.arbitrary()? { 1 | 1 << (k - 1) } else { 0 };
    let outputs = *u.choose(&[2, 2, 2, 3, 3, 4, 5, 6])?;
    let mut poly = || Ok((u.int_in_range(1..=(1 << k) - 1)? | both_ends) * *u.choose(&[1, -1])?);
    let polys: Vec<i32> = (0..outputs).map(|_| poly()).collect::<Result<_>>()?;
    let pattern: Vec<u8> = (0..u.int_in_range(1..=12)?)
        .map(|_| u.ratio(4, 5).map(u8::from))
        .collect::<Result<_>>()?;
    let ending = *u.choose(&[Ending::Terminated, Ending::Truncated])?;
    let bits = u.choose_index(if k == 7 { 1500 } else { 150 })?;
    let peak: i8 = *u.choose(&[0, 1, 3, 127])?;
    let mut rng = rng(u)?;
    let make = |backend| {
        Convolutional::on(backend, k, &polys, Some(&pattern), ending)?
            .with_format(BitFormat::UNPACKED)
    };
    let Ok(codes) = Backend::available()
        .map(make)
        .collect::<corrigo::Result<Vec<_>>>()
    else {
        return Ok(());
    };

    let values: Vec<i8> = (0..codes[0].coded_bits(bits).unwrap())
        .map(|_| rng.i8(-peak - 1..=peak))
        .collect();
    let floats: Vec<f32> = values
        .iter()
        .map(|&value| f32::from(value) / 64.0)
        .collect();
    let end = (ending == Ending::Terminated).then_some(0);
    let steps = bits + end.map_or(0, |_| k as usize - 1);
    let mut sent = values.iter().map(|&value| f64::from(value));
    let marks = pattern.iter().cycle().take(steps * outputs);
    let spread: Vec<f64> = marks
        .map(|&mark| if mark == 1 { sent.next().unwrap() } else { 0.0 })
        .collect();
    let path = viterbi::decode(&Trellis::new(k, &polys).unwrap(), &spread, Some(0), end).unwrap();
    for code in codes {
        let mut data = vec![9; bits];
        code.decode_soft(&values, &mut data, bits).unwrap();
        assert_eq!(data, path.bits[..bits]);
        data.fill(9);
        code.decode_soft(&floats, &mut data, bits).unwrap();
        assert_eq!(data, path.bits[..bits]);
    }
    Ok(())
}
