//! What must hold for any input, drawn from a string of bytes by proptest or by the fuzzer:
//! success is a codeword within the radius, failure changes nothing, and all routes agree.

mod bch;
mod constructors;
mod convolutional;
mod draw;
mod framings;
mod golay;
mod layouts;
mod lists;
mod par2;
mod permutations;
mod receivers;
mod reed_muller;
mod reed_solomon;
mod shards;
mod soft;
mod streams;
mod textbook;

use arbitrary::Unstructured;

pub fn check(name: &str, bytes: &[u8]) {
    let holds = match name {
        "constructors" => constructors::holds,
        "reed_solomon" => reed_solomon::holds,
        "layouts" => layouts::holds,
        "shards" => shards::holds,
        "streams" => streams::holds,
        "framings" => framings::holds,
        "reed_muller" => reed_muller::holds,
        "lists" => lists::holds,
        "par2" => par2::holds,
        "permutations" => permutations::holds,
        "soft" => soft::holds,
        "convolutional" => convolutional::holds,
        "bch" => bch::holds,
        "golay" => golay::holds,
        "receivers" => receivers::holds,
        "textbook" => textbook::holds,
        _ => panic!("there is no invariant named {name}"),
    };
    // Running out of bytes is no fault of the library.
    let _ = holds(&mut Unstructured::new(bytes));
}
