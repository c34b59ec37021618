//! Translates the Prolog source.

fn main() -> Result<(), prolog2rs::Error> {
    prolog2rs::Builder::new().file("src/courses.pl").rust_type("advice", "crate::Advice").compile()
}

/// The script as the tutorial has it at first.
#[expect(dead_code)]
mod first_step {
    fn main() -> Result<(), prolog2rs::Error> {
        prolog2rs::compile("src/courses.pl")
    }
}
