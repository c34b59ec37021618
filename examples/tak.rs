//! `tak.pl` in plain Rust.

use std::hint::black_box;

fn tak(x: i64, y: i64, z: i64) -> i64 {
    if x <= y { z } else { tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y)) }
}

pub fn top() {
    assert_eq!(tak(black_box(24), black_box(16), black_box(8)), 9);
}

pub fn main() {
    println!("{}", tak(24, 16, 8));
}
