//! `mandelbrot.pl` in plain Rust.

use std::hint::black_box;

fn escape(cx: f64, cy: f64) -> i64 {
    let (mut x, mut y, mut step) = (0.0, 0.0, 0);
    while step < 200 && x * x + y * y <= 4.0 {
        (x, y, step) = (x * x - y * y + cx, 2.0 * x * y + cy, step + 1);
    }
    step
}

fn total(size: i64) -> i64 {
    let mut sum = 0;
    for row in 0..size {
        let cy = 3.0 * row as f64 / size as f64 - 1.5;
        for column in 0..size {
            sum += escape(3.0 * column as f64 / size as f64 - 2.0, cy);
        }
    }
    sum
}

pub fn top() {
    assert_eq!(total(black_box(100)), 385894);
}

pub fn main() {
    println!("{}", total(100));
}
