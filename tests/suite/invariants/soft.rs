//! Whatever the values, a soft decoder gives a codeword or changes nothing, alike on every back
//! end.

use arbitrary::Result;
use corrigo::*;

use super::draw::*;
use crate::support::*;

pub fn holds(u: Draw) -> Result<()> {
    let codes = codes(u, &FIELDS[..12], 40)?;
    let mut rng = rng(u)?;
    let field = codes[0].field();
    let n = codes[0].n();
    let sent = codeword(&mut rng, &codes[0]);
    let methods = [
        SoftMethod::Auto,
        SoftMethod::OrderedStatistics,
        SoftMethod::ErasureTrials,
        SoftMethod::KoetterVardy,
    ];
    let method = *u.choose(&methods)?;
    let max_risk = *u.choose(&[1.0, 1e-3, 0.0])?;
    let form = u.choose_index(3)?;
    let received = damage(&mut rng, field, &sent, u.choose_index(n)?, 0).0;
    let mut values = match form {
        0 => bpsk(&mut rng, field, &received, 1.0, 0.5),
        1 => fsk(&mut rng, field, &received, 6.0),
        _ => (0..n).map(|_| rng.f32()).collect(),
    };
    for _ in 0..u.choose_index(4)? {
        let start = u.choose_index(values.len())?;
        let value = *u.choose(&[0.0, 1e-44, 1.0, f32::MAX, f32::MIN])?;
        values[start..]
            .iter_mut()
            .take(u.arbitrary::<u8>()?.into())
            .for_each(|to| *to = value);
    }
    let input = [
        SoftInput::Bits(&values),
        SoftInput::Matrix(&values),
        SoftInput::Symbols(&received, &values),
    ][form];
    let _ = agreed(codes.iter().map(|code| {
        let decoder = SoftDecoder::new(code, method, 1, max_risk)?.unguarded();
        let mut word = received.clone();
        let mut risk = 2.0;
        let outcome = decoder.decode(input, &mut word, Some(&mut risk));
        assert!(if outcome.is_ok() {
            code.is_codeword(&word)? && (0.0..=1.0).contains(&risk)
        } else {
            word == received
        });
        let mut vetted = received.clone();
        let mut vetted_risk = 2.0;
        let guarded = decoder
            .guarded()?
            .decode(input, &mut vetted, Some(&mut vetted_risk));
        assert!(match guarded {
            Ok(()) if vetted == word => vetted_risk == risk || outcome.is_err(),
            Ok(()) => code.is_codeword(&vetted)? && vetted_risk <= max_risk,
            Err(_) => vetted == received,
        });
        let list = decoder.candidates(input, 3)?;
        assert!(list.iter().all(
            |candidate| code.is_codeword(&candidate.codeword) == Ok(true) && candidate.cost >= 0.0
        ));
        Ok::<_, Error>((outcome, word, vetted, list))
    }));
    Ok(())
}
