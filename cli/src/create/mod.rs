//! Writes a new set. No file has its name until all are whole.

mod inputs;
mod plan;
mod volume;

use std::path::PathBuf;
use std::slice;

use corrigo::Par2;
use md5_simd::Md5;
use rayon::prelude::*;

use crate::Context;
use crate::args::{Arguments, Shape};
use crate::failure::{Cannot, Result};
use crate::format::packet::{self, Kind, Main, sealed};
use crate::format::volumes::{is_par2, with_suffix, without_par2};
use crate::hash::{self, Checksum, Digest, ReadSlice};
use crate::source::{Extent, len_of, pieces};
use crate::stripe::{Adder, Rows};
use inputs::{Input, Inputs};
use plan::Plan;
use volume::{Lengths, Volume};

const CREATOR: &str = concat!("Created by Corrigo ", env!("CARGO_PKG_VERSION"));

/// For the files' hashes, for the slices' and for the sums.
const READINGS: u64 = 3;

pub struct Created {
    pub files: usize,
    pub bytes: u64,
    pub slice_len: u64,
    pub slices: usize,
    pub recovery_slices: usize,
    pub written: Vec<PathBuf>,
    pub skipped: Vec<PathBuf>,
}

pub fn run(arguments: &Arguments, shape: &Shape, context: &Context) -> Result<Created> {
    // As in par2, a lone file gives its name to the set.
    let is_lone = arguments.files.is_empty() && !is_par2(&arguments.set);
    let named = if is_lone {
        slice::from_ref(&arguments.set)
    } else {
        &arguments.files
    };
    let Inputs { mut files, skipped } =
        Inputs::gather(named, &arguments.base_folder()?, shape.recurses)?;
    let lens: Vec<u64> = files.iter().map(|file| file.source.len).collect();
    let plan = Plan::new(&lens, shape)?;
    let slices = cut(&files, plan.slice_len);

    let listed = files.iter().filter(|file| !file.is_empty());
    let main = Main {
        slice_len: plan.slice_len,
        protected: listed.clone().count() as u32,
        files: listed.map(|file| file.description.id()).collect(),
    };
    let blanks = vec![Checksum::default(); slices.len()];
    let lengths = Lengths {
        slice: plan.slice_len,
        description: describe(&main, &files, &blanks).len() as u64,
    };
    let stem = without_par2(&arguments.set)
        .components()
        .collect::<PathBuf>();
    let mut volumes = vec![Volume::new(
        with_suffix(&stem, ".par2"),
        &id_of(&main),
        0..0,
        lengths,
    )?];
    for exponents in &plan.volumes {
        let path = with_suffix(&stem, &plan.suffix(exponents));
        volumes.push(Volume::new(
            path,
            &id_of(&main),
            exponents.clone(),
            lengths,
        )?);
    }

    let bytes = lens.iter().sum();
    context.progress.start("Creating", READINGS * bytes);
    let read = |number: usize, buffer: &mut [u8], start: u64| {
        slices[number].read(buffer, start);
        Ok(())
    };
    // A file's hash is serial, so the other work runs beside it.
    let ((), checksums) = rayon::join(
        || {
            files
                .par_iter_mut()
                .for_each(|file| hash_file(file, context))
        },
        || -> Result<Vec<Checksum>> {
            let all: Vec<usize> = (0..slices.len()).collect();
            let checksums = hash::checksums(&all, plan.slice_len, &read, context)?;
            write_recovery(&plan, slices.len(), &read, &mut volumes, context)?;
            Ok(checksums)
        },
    );
    let description = describe(&main, &files, &checksums?);
    files.iter().try_for_each(Input::check_unchanged)?;
    for volume in &mut volumes {
        volume.finish(&description).cannot("write", &volume.path)?;
    }
    Ok(Created {
        files: files.len(),
        bytes,
        slice_len: plan.slice_len,
        slices: slices.len(),
        recovery_slices: plan.exponents.len(),
        written: volumes
            .into_iter()
            .map(Volume::put_in_place)
            .collect::<Result<_>>()?,
        skipped,
    })
}

fn id_of(main: &Main) -> Digest {
    md5_simd::digest(&main.body())
}

fn cut(files: &[Input], slice_len: u64) -> Vec<Extent> {
    let mut slices = Vec::new();
    for Input { source, .. } in files {
        let starts = pieces(0..source.len, slice_len as usize).map(|slice| slice.start);
        slices.extend(starts.map(|start| Extent::new(source, start, slice_len)));
    }
    slices
}

fn hash_file(file: &mut Input, context: &Context) {
    let mut md5 = Md5::new();
    hash::for_each_piece(&Extent::whole(&file.source), &mut Vec::new(), |piece| {
        md5.update(piece);
        context.progress.advance(piece.len());
    });
    file.description.md5 = md5.finalize();
}

fn write_recovery(
    plan: &Plan,
    slices: usize,
    read: &ReadSlice,
    volumes: &mut [Volume],
    context: &Context,
) -> Result<()> {
    if plan.exponents.is_empty() {
        return Ok(());
    }
    let code = Par2::new(slices)?;
    let exponents: Vec<u32> = plan.exponents.clone().collect();
    let mut adder = Adder::new(&code, &exponents);
    let mut sums = Rows::default();
    for stripe in adder.stripes(plan.slice_len, context.budget.buffers) {
        sums.reshape(exponents.len(), len_of(&stripe));
        sums.clear();
        adder.add(&stripe, read, &mut sums, context)?;
        let mut rows = sums.iter();
        let shares: Vec<Vec<&[u8]>> = volumes
            .iter()
            .map(|volume| rows.by_ref().take(volume.len()).collect())
            .collect();
        let jobs = volumes.par_iter_mut().zip(shares);
        jobs.try_for_each(|(volume, rows)| volume.write_stripe(&rows, stripe.start))?;
    }
    Ok(())
}

/// Every packet but the recovery slices.
fn describe(main: &Main, files: &[Input], mut checksums: &[Checksum]) -> Vec<u8> {
    let set = id_of(main);
    let mut packets = sealed(&set, Kind::Main, main.body());
    for file in files {
        let own;
        (own, checksums) = checksums.split_at(file.source.len.div_ceil(main.slice_len) as usize);
        packets.extend(sealed(&set, Kind::FileDescription, file.description.body()));
        if !file.is_empty() {
            let id = &file.description.id();
            packets.extend(sealed(
                &set,
                Kind::Checksums,
                packet::checksums_body(id, own),
            ));
        }
    }
    packets.extend(sealed(&set, Kind::Creator, CREATOR.into()));
    packets
}
