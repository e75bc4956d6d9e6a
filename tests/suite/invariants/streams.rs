//! A stream is its words, one after another.

use arbitrary::Result;
use corrigo::*;

use super::draw::*;
use crate::judge;
use crate::support::*;

pub fn holds(u: Draw) -> Result<()> {
    let codes = codes(u, &*FIELDS, 30)?;
    let code = u.choose(&codes)?;
    let n = codes[0].n();
    let r = codes[0].n() - codes[0].k();
    let data = symbols(
        &mut rng(u)?,
        code.field(),
        u.int_in_range(0..=45 * code.k())?,
    );
    let mut stream = vec![1; code.stream_len(data.len()).unwrap()];
    code.encode_stream(&data, &mut stream).unwrap();
    for (word, message) in stream.chunks(n).zip(data.chunks(code.k())) {
        assert!(
            word.starts_with(message)
                && judge::is_codeword(code, &[&vec![0; n - word.len()], word].concat())
        );
    }
    let len = stream.len();
    let mut erasures = Vec::new();
    if len > 0 {
        disturb(u, code.field(), &mut stream, 60)?;
        erasures = some_positions(u, len, 20)?;
    }
    let received = stream.clone();
    let mut expected = stream.clone();
    let mut counts = Vec::new();
    for (i, word) in expected.chunks_mut(n).enumerate() {
        let own: Vec<u32> = erasures
            .iter()
            .filter(|&&at| at as usize / n == i)
            .map(|at| at % n as u32)
            .collect();
        counts.push(
            code.decode_shortened(RsMethod::Auto, word, &own, None)
                .map_or(-1, |count| count as i32),
        );
    }
    let offsets = erasures.iter().map(|&at| at.into()).collect::<Vec<_>>();
    let mut out = vec![1; data.len()];
    let mut results = vec![9; counts.len()];
    let whole = code
        .decode_stream(
            RsMethod::Auto,
            &mut stream,
            &offsets,
            Some(&mut out),
            Some(&mut results),
        )
        .is_ok();
    // A word that decodes to a constant may be reported as wiped, and is then left as it came.
    for (i, word) in expected.chunks_mut(n).enumerate() {
        if results[i] < 0 && word.iter().all(|&symbol| symbol == word[0]) {
            word.copy_from_slice(&received[i * n..][..word.len()]);
            counts[i] = -1;
        }
    }
    assert!(stream == expected && results == counts && whole != counts.contains(&-1));
    assert!(
        out.iter()
            .eq(expected.chunks(n).flat_map(|word| &word[..word.len() - r]))
    );
    Ok(())
}
