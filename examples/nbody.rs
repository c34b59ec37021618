//! `nbody.pl` in plain Rust.

use std::hint::black_box;

struct Body {
    mass: f64,
    position: [f64; 3],
    velocity: [f64; 3],
}

fn step(mut bodies: &mut [Body], dt: f64) {
    while let [body, others @ ..] = bodies {
        for other in others.iter_mut() {
            let d: [f64; 3] = std::array::from_fn(|axis| other.position[axis] - body.position[axis]);
            let square = d[0] * d[0] + d[1] * d[1] + d[2] * d[2];
            let scale = dt / (square * square.sqrt());
            let (pull, push) = (other.mass * scale, body.mass * scale);
            for axis in 0..3 {
                body.velocity[axis] += pull * d[axis];
                other.velocity[axis] -= push * d[axis];
            }
        }
        for axis in 0..3 {
            body.position[axis] += dt * body.velocity[axis];
        }
        bodies = others;
    }
}

fn final_x(steps: usize) -> f64 {
    let body = |mass, position, velocity| Body { mass, position, velocity };
    let mut bodies = black_box(vec![
        body(100.0, [0.0, 0.0, 0.0], [0.0, -0.125, 0.0]),
        body(1.0, [4.0, 0.0, 0.0], [0.0, 5.0, 0.25]),
        body(0.5, [0.0, 9.0, 0.5], [-3.3, 0.0, 0.0]),
        body(0.25, [-16.0, 0.0, -1.0], [0.0, -2.5, 0.1]),
        body(0.01, [0.0, -25.0, 2.0], [1.9, 0.0, 0.0]),
    ]);
    (0..steps).for_each(|_| step(&mut bodies, 0.01));
    bodies[1].position[0]
}

pub fn top() {
    assert!(final_x(black_box(2000)).abs() < 5.0);
}

pub fn main() {
    println!("{:.9}", final_x(2000));
}
