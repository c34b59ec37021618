//! Times a small query and a new machine in Scryer Prolog, as `bench/embedded` does for us.

use std::hint::black_box;

use scryer_prolog::MachineBuilder;

#[path = "../../embedded/src/timing.rs"]
mod timing;

fn main() {
    timing::report("new machine", 1, || drop(black_box(MachineBuilder::default().build())));

    let mut machine = MachineBuilder::default().build();
    machine.consult_module_string("user", "add(X, Y, Z) :- Z is X + Y.");
    timing::report("run_query", 300, || {
        let answer = machine.run_query("add(1, 2, Z).").next();
        assert!(matches!(black_box(answer), Some(Ok(_))));
    });
}
