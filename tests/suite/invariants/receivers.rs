//! Whatever befalls a stream, a receiver gives only frames that were sent, in order, and the same
//! ones however the stream is cut and on every back end.

use arbitrary::Result;
use corrigo::*;

use super::draw::*;
use crate::downlink::*;

pub fn holds(u: Draw) -> Result<()> {
    let k = u.int_in_range(8..=60)?;
    let outer = ReedSolomon::standard("ccsds-223-conventional", Some((k + 32, k))).unwrap();
    let mut link = Link::ccsds(&outer, u.int_in_range(1..=3)?).unwrap();
    let name = *u.choose(&["ccsds", "dvb-s-2/3", "dvb-s-7/8", "lte", "none"])?;
    link.inner = Convolutional::standard(name, Some(Ending::Terminated)).ok();
    link.nrz_m = u.arbitrary()?;
    link.effort = 1;
    if u.arbitrary()? {
        link.randomiser.clear();
    }
    let mut rng = rng(u)?;
    let frames = random_frames(&mut rng, &link, 5);
    let mut values = noisy(
        &mut rng,
        transmit(&link, &frames),
        *u.choose(&[0.0, 0.4, 0.8])?,
    );
    let faults = u.choose_index(4)?;
    for _ in 0..faults {
        let start = u.choose_index(values.len())?;
        let end = values.len().min(start + usize::from(u.arbitrary::<u8>()?));
        match u.choose_index(4)? {
            0 => drop(values.drain(start.max(1).min(end)..end)),
            1 => values[start..end].fill(*u.choose(&[0.0, 1e-44, 1.0, f32::MAX, f32::MIN])?),
            2 => values[start..]
                .iter_mut()
                .for_each(|value| *value = -*value),
            _ => values[start..]
                .chunks_exact_mut(2)
                .for_each(<[f32]>::reverse),
        }
    }

    let found = agreed(Backend::available().map(|backend| {
        let mut link = link.clone();
        link.outer =
            ReedSolomon::cyclic(&outer.field().with_backend(backend), k + 32, k, 112, 11).unwrap();
        let mut receiver = Receiver::new(link).unwrap();
        let most = 1 << rng.usize(..13);
        let mut rest = &values[..];
        while let Some(piece) = rest
            .split_off(..rng.usize(..=most).min(rest.len()))
            .filter(|piece| piece.len() + rest.len() > 0)
        {
            receiver.feed(piece).unwrap();
        }
        receiver.flush().unwrap();
        std::iter::from_fn(|| receiver.next_frame()).collect::<Vec<_>>()
    }));
    let index = |found: &ReceivedFrame| {
        frames
            .iter()
            .position(|frame| *frame == found.data)
            .unwrap()
    };
    assert!(found.iter().map(index).is_sorted_by(|a, b| a < b));
    Ok(())
}
