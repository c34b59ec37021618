//! `fib.pl` in plain Rust.

use std::hint::black_box;

fn fib(n: i64) -> i64 {
    if n < 2 { n } else { fib(n - 1) + fib(n - 2) }
}

pub fn top() {
    assert_eq!(fib(black_box(27)), 196418);
}

pub fn main() {
    println!("{}", fib(27));
}
