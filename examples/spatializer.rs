//! `spatializer.pl` in plain Rust.

use std::hint::black_box;

fn ear(side: f64, x: f64, y: f64, time: f64, last: f64) -> f64 {
    let dx = x - side;
    let distance = (dx * dx + y * y).sqrt();
    let sound = (2764.6 * (time - distance / 343.0)).sin() / distance;
    let openness = if dx * side > 0.0 { 0.9 } else { 0.05 };
    last + openness * (sound - last)
}

fn energies(count: i64) -> (f64, f64) {
    let (mut left, mut right, mut left_energy, mut right_energy) = (0.0, 0.0, 0.0, 0.0);
    for sample in 0..count {
        let time = sample as f64 / 44100.0;
        let angle = 1.5 * time;
        let (x, y) = (3.0 * angle.cos(), 3.0 * angle.sin());
        left = ear(-0.09, x, y, time, left);
        right = ear(0.09, x, y, time, right);
        left_energy += left * left;
        right_energy += right * right;
    }
    (left_energy, right_energy)
}

pub fn top() {
    let (left, right) = energies(black_box(44100));
    assert!(left < right);
}

pub fn main() {
    let (left, right) = energies(44100);
    println!("{left:.4} {right:.4}");
}
