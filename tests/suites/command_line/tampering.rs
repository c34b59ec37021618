//! A program that makes up or changes what belongs to the runtime cannot crash it.

use harness::project::{BOTH_WAYS, Project, assert_ends};

#[test]
fn forged_handles_frames_and_assertions_do_no_harm() {
    let project = Project::new(include_str!("tampering.pl"));
    for way in BOTH_WAYS {
        let expected = "frames\nlevels\n[]\n[b]\nsolver\n[2.5,type_error,1-2]\nhandles\n";
        assert_ends(&project.run(&["run", way, "a.pl"]), 0, expected);
    }
}
