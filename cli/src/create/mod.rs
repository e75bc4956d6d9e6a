//! Writes a new set. The volumes get their names only once all are complete.

mod inputs;
mod paths;
mod plan;
mod volume;

use std::fs;
use std::iter::once;
use std::path::{Path, PathBuf};

use corrigo::Par2;
use rayon::prelude::*;

use crate::args::{Arguments, CreateOptions, Operands};
use crate::context::Context;
use crate::disk::Access;
use crate::failure::{Cannot, Result, ensure};
use crate::format::packet::{self, Kind, Main, with_header};
use crate::format::volumes::{Listing, with_suffix, without_par2};
use crate::hash::{self, Checksum, Digest, ReadSlice};
use crate::names::{folder_of, printable};
use crate::progress::Step;
use crate::skipped::Skipped;
use crate::source::{Extent, len_of, pieces};
use crate::stripe::{Adder, Rows};
use inputs::Input;
use paths::Paths;
use plan::Plan;
use volume::{Lengths, Volume};

const CREATOR: &str = concat!("Created by Corrigo ", env!("CARGO_PKG_VERSION"));

/// The data is read three times: for the files' hashes, the slices' checksums and the recovery
/// slices.
const READINGS: u64 = 3;

pub struct Created {
    pub files: usize,
    pub bytes: u64,
    pub slice_len: u64,
    pub slices: usize,
    pub recovery_slices: usize,
    pub written: Vec<PathBuf>,
    pub skipped: Vec<Skipped>,
}

pub fn run(arguments: &Arguments, options: &CreateOptions, context: &Context) -> Result<Created> {
    let operands = Operands::of(arguments)?;
    let base = arguments.base_folder(&operands.set)?;
    let stem: PathBuf = without_par2(&operands.set).components().collect();
    let Paths { names, skipped } = Paths::gather(arguments, &operands, &base, options)?;
    refuse_old_volumes(&stem)?;
    let mut files = inputs::open(&names, &base)?;
    let lens: Vec<u64> = files.iter().map(|file| file.source.len).collect();
    let plan = Plan::new(&lens, options)?;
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
    let home = fs::canonicalize(folder_of(&stem)).cannot("find", folder_of(&stem))?;
    let access = Access::common(files.iter().map(|file| &*file.source.path), &home)?;
    let suffixes = plan
        .volumes
        .iter()
        .map(|range| (plan.suffix(range), range.clone()));
    let id = id_of(&main);
    let mut volumes = Vec::new();
    for (suffix, exponents) in once((".par2".into(), 0..0)).chain(suffixes) {
        let path = with_suffix(&stem, &suffix);
        volumes.push(Volume::new(path, &id, exponents, lengths, &access)?);
    }

    let bytes = lens.iter().sum();
    context.progress.start(Step::Creating, READINGS * bytes);
    let read = |number: usize, buffer: &mut [u8], start: u64| {
        slices[number].read(buffer, start);
        Ok(())
    };
    // A file's hash is serial, so the other work runs beside it.
    let ((), checksums) = rayon::join(
        || {
            files
                .par_iter_mut()
                .for_each(|file| file.description.md5 = hash::md5_of_file(&file.source, context))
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
        written: volume::put_in_place(volumes)?,
        skipped,
    })
}

/// Fails if volumes with this stem exist. They would be read with the new ones, and may have the
/// same ID though their data is older.
fn refuse_old_volumes(stem: &Path) -> Result<()> {
    let old = Listing::beside(stem).with_stem(stem).own;
    ensure!(
        old.is_empty(),
        Io,
        "{} already exists: delete all of the old set's files, or give the new set another name",
        printable(&old[0])
    );
    Ok(())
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
    let mut packets = with_header(&set, Kind::Main, main.body());
    for file in files {
        let own;
        (own, checksums) = checksums.split_at(file.source.len.div_ceil(main.slice_len) as usize);
        packets.extend(with_header(
            &set,
            Kind::FileDescription,
            file.description.body(),
        ));
        if !file.is_empty() {
            let id = &file.description.id();
            packets.extend(with_header(
                &set,
                Kind::Checksums,
                packet::checksums_body(id, own),
            ));
        }
    }
    packets.extend(with_header(&set, Kind::Creator, CREATOR.into()));
    packets
}
