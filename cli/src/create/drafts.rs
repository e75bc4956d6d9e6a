//! Writes some or all of a set's `.par2` files, under temporary names.

use corrigo::Par2;
use rayon::prelude::*;

use super::description::{self, Copies};
use super::inputs::Input;
use super::pass::Pass;
use super::plan::Plan;
use super::volume::{Lengths, Volume};
use crate::context::Context;
use crate::disk::Access;
use crate::failure::{Cannot, Result};
use crate::format::creator;
use crate::format::losses::Place;
use crate::format::packet::{Kind, PacketHasher, with_header};
use crate::hash::lanes::{self, Stream};
use crate::hash::{Checksum, Digest};
use crate::progress::Step;
use crate::source::{Extent, len_of, pieces};
use crate::stripe::{Adder, Rows};

/// The volumes, and the recovery packets that are being written to them.
struct Drafts<'a> {
    volumes: Vec<Volume>,
    /// Those of all the volumes, ascending.
    exponents: &'a [u32],
    hashers: Vec<PacketHasher>,
}

/// Writes a draft for each of the `places`, and waits until all are on the disk.
pub fn write(
    files: &mut [Input],
    plan: &Plan,
    places: &[Place],
    access: &Access,
    context: &Context,
) -> Result<Vec<Volume>> {
    let main = description::main_packet(files, plan.slice_len);
    let id = main.set_id();
    let slices = cut(files, plan.slice_len);
    let blanks = vec![Checksum::default(); slices.len()];
    let description_len = description::packets(&main, files, &blanks).len() as u64;
    let copies = Copies::new(&plan.layout, plan.slice_len, description_len);
    let start = |place: &Place| {
        let lengths = Lengths {
            slice: plan.slice_len,
            description: description_len,
            copies: copies.of(&place.exponents),
        };
        Volume::new(place, lengths, access)
    };
    let exponents = &exponents_of(places);
    let mut drafts = Drafts {
        volumes: places.iter().map(start).collect::<Result<_>>()?,
        exponents,
        hashers: exponents.iter().map(|&e| recovery_hasher(&id, e)).collect(),
    };

    let pass = Pass::new(files, plan.slice_len, exponents, &context.budget);
    let is_one_pass = pass.exponents.len() == exponents.len();
    let passes = if is_one_pass { 1 } else { 2 };
    let bytes = slices.len() as u64 * plan.slice_len;
    context.progress.start(Step::Creating, passes * bytes);
    let (checksums, sums) = pass.run(files, context)?;
    match is_one_pass {
        true => drafts.write_stripe(&sums, 0, context)?,
        false => drafts.write_by_stripes(&slices, plan.slice_len, context)?,
    }
    drop(sums);
    files.iter().try_for_each(Input::check_unchanged)?;

    let description = description::packets(&main, files, &checksums);
    let creator = creator::text(&plan.layout, &description);
    let creator = with_header(&id, Kind::Creator, creator.into());
    for volume in &drafts.volumes {
        let hashers = drafts.of(volume, &drafts.hashers);
        let finished = volume.finish(hashers, &description, &creator);
        finished.cannot("write", &volume.path)?;
    }
    Ok(drafts.volumes)
}

fn exponents_of(places: &[Place]) -> Vec<u32> {
    let all = places.iter().flat_map(|place| place.exponents.clone());
    let mut exponents: Vec<u32> = all.collect();
    exponents.sort_unstable();
    exponents.dedup();
    exponents
}

fn recovery_hasher(set: &Digest, exponent: u32) -> PacketHasher {
    let mut hasher = PacketHasher::new(set, Kind::Recovery);
    hasher.md5.update(&exponent.to_le_bytes());
    hasher
}

fn cut(files: &[Input], slice_len: u64) -> Vec<Extent> {
    let mut slices = Vec::new();
    for Input { source, .. } in files {
        let starts = pieces(0..source.len, slice_len as usize).map(|slice| slice.start);
        slices.extend(starts.map(|start| Extent::new(source, start, slice_len)));
    }
    slices
}

impl Drafts<'_> {
    /// A `volume`'s part of a list that has an item for each exponent.
    fn of<'b, T>(&self, volume: &Volume, items: &'b [T]) -> &'b [T] {
        let first = self
            .exponents
            .partition_point(|&e| e < volume.exponents.start);
        &items[first..][..volume.exponents.len()]
    }

    /// For recovery data that does not fit in the memory: reads the `slices` again, a stripe at a
    /// time.
    fn write_by_stripes(
        &mut self,
        slices: &[Extent],
        slice_len: u64,
        context: &Context,
    ) -> Result<()> {
        let read = |number: usize, buffer: &mut [u8], start: u64| {
            slices[number].read(buffer, start);
            Ok(())
        };
        let code = Par2::new(slices.len())?;
        let mut adder = Adder::new(&code, self.exponents);
        let mut sums = Rows::default();
        for stripe in adder.stripes(slice_len, context.budget.buffers) {
            sums.reshape(self.exponents.len(), len_of(&stripe))?;
            sums.clear();
            adder.add(&stripe, &read, &mut sums, context)?;
            self.write_stripe(&sums, stripe.start, context)?;
        }
        Ok(())
    }

    /// Hashes and writes the next stripe of the `sums`, from byte `start`.
    fn write_stripe(&mut self, sums: &Rows, start: u64, context: &Context) -> Result<()> {
        let rows: Vec<&[u8]> = sums.iter().collect();
        let pairs = self.hashers.iter().zip(&rows);
        let mut streams: Vec<Stream> = pairs
            .map(|(hasher, row)| Stream::new(hasher.md5, row))
            .collect();
        lanes::advance(&mut streams, context.budget.threads);
        for (hasher, stream) in self.hashers.iter_mut().zip(streams) {
            hasher.md5 = stream.md5;
        }
        self.volumes.par_iter().try_for_each(|volume| {
            let written = volume.write_stripe(self.of(volume, &rows), start);
            written.cannot("write", &volume.path)
        })
    }
}
