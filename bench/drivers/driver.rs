//! Reads a count and a flag as `driver.pl` does, and does the work of `plain.rs` that often.

mod plain;

fn main() {
    let input = std::io::read_to_string(std::io::stdin()).unwrap();
    let (count, flag) = input.split_once('.').unwrap();
    for _ in 0..count.parse::<u64>().unwrap() {
        if flag.trim() == "true." { plain::main() } else { plain::top() }
    }
}
