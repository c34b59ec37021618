//! The `prolog2rs` command.

use std::process::ExitCode;

use prolog_rt::__generated::ProcessAllocator;

#[global_allocator]
static ALLOCATOR: ProcessAllocator = ProcessAllocator;

fn main() -> ExitCode {
    ALLOCATOR.prepare_for_threads();
    prolog2rs::cli::main()
}
