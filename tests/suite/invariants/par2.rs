//! A rescue changes only suspects, and within half the distance it finds just the errors.
//! A choice never takes an empty change. Back ends agree on both.

use arbitrary::Result;
use corrigo::*;

use super::draw::*;

pub fn holds(u: Draw) -> Result<()> {
    let k = u.int_in_range(1..=60)?;
    let len = 2 * u.int_in_range(1..=40)?;
    let mut exponents = vec![u.int_in_range(0..=60_000)?];
    let has_gaps = u.arbitrary()?;
    for _ in 0..u.int_in_range(0..=24)? {
        let gap = if has_gaps { u.int_in_range(0..=3)? } else { 0 };
        exponents.push(exponents[exponents.len() - 1] + 1 + gap * gap * gap);
    }
    let r = exponents.len();

    let mut rng = rng(u)?;
    let mut errors = vec![vec![0; len]; k + r];
    let mut damage = Vec::new();
    for _ in 0..u.int_in_range(0..=30)? {
        let slice = u.int_in_range(0..=k + r - 1)?;
        let start = u.int_in_range(0..=len - 1)?;
        let end = u.int_in_range(start + 1..=len)?;
        rng.fill(&mut errors[slice][start..end]);
        damage.push(Damage {
            slice: slice as u32,
            bytes: start as u32..end as u32,
            certainty: *u.choose(&[Certainty::Possible, Certainty::Likely, Certainty::Lost])?,
        });
    }

    let (data, recovery) = errors.split_at(k);
    let code = Par2::new(k).unwrap();
    let (rescue, choice) = agreed(Backend::available().map(|backend| {
        let code = code.with_backend(backend).unwrap();
        let numbers: Vec<u32> = (0..k as u32).collect();
        let slices: Vec<&[u8]> = data.iter().map(|slice| &slice[..]).collect();
        let mut sums = recovery.to_vec();
        let mut rows: Vec<&mut [u8]> = sums.iter_mut().map(|sum| &mut sum[..]).collect();
        code.add_slices(&numbers, &slices, &exponents, &mut rows)
            .unwrap();
        let syndromes: Vec<&[u8]> = sums.iter().map(|sum| &sum[..]).collect();
        let choice = code.choose(&exponents, &syndromes, &numbers, &slices);
        (
            code.rescue(&exponents, &syndromes, &damage).unwrap(),
            choice.ok(),
        )
    }));

    assert!(rescue.fixes.len() <= r * len / 2);
    let mut left = data.to_vec();
    for fix in &rescue.fixes {
        assert!(
            damage
                .iter()
                .any(|range| range.slice == u32::from(fix.slice))
        );
        let symbol = &mut left[usize::from(fix.slice)][fix.offset as usize..][..2];
        symbol[0] ^= fix.error[0];
        symbol[1] ^= fix.error[1];
    }
    let is_in_data = |range: &Damage| (range.slice as usize) < k;
    if !has_gaps && damage.iter().all(is_in_data) && 2 * damage.len() + 2 <= r {
        assert!(rescue.doubtful.is_empty() && left.iter().flatten().all(|&byte| byte == 0));
    }
    for (is_chosen, error) in choice.into_iter().flatten().zip(data) {
        assert!(!is_chosen || error.iter().any(|&byte| byte != 0));
    }
    Ok(())
}
