//! Lending a machine to a thread that has a larger Rust stack.

use super::Context;

/// Runs `work` on a thread with a stack of `bytes`, unless the system has none to give.
pub(crate) fn on_large_stack(
    m: &mut Context,
    bytes: usize,
    work: &mut (dyn FnMut(&mut Context) + Send),
) {
    struct Lent<'a>(&'a mut Context);
    // SAFETY: this thread waits until the other has ended, so the machine and all that it shares
    // have one user at a time. What it holds of the host's is `Send`.
    unsafe impl Send for Lent<'_> {}
    let lent = Lent(m);
    std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(bytes);
        if let Ok(thread) = builder.spawn_scoped(scope, move || work({ lent }.0)) {
            thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        }
    });
}
