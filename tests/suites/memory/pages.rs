//! Small pages for a small machine, and huge ones for a large heap.
#![cfg(target_os = "linux")]

use std::path::Path;

use harness::project::Project;

/// The flags of each part of the stacks that has pages in memory, after `goal`. The stacks are the
/// only mapping that has no swap space reserved.
fn flags_of_touched_stacks(goal: &str) -> Vec<String> {
    let goal = format!(
        "{goal}, open('/proc/self/smaps', read, In), read_string(In, _, Text), write(Text)"
    );
    let project = Project::without_runtime("");
    let finished = project.run(&["run", "--interpret", "a.pl", "-g", &goal]).successful().unwrap();
    let (mut is_touched, mut found) = (false, Vec::new());
    for line in finished.stdout.lines() {
        if let Some(size) = line.strip_prefix("Rss:") {
            is_touched = size.trim() != "0 kB";
        } else if is_touched && line.starts_with("VmFlags:") && line.contains(" nr") {
            found.push(line.to_owned());
        }
    }
    found
}

#[test]
fn only_large_stacks_can_get_huge_pages() {
    let has_huge_pages = Path::new("/sys/kernel/mm/transparent_hugepage").exists();
    let small = flags_of_touched_stacks("true");
    assert!(!small.is_empty());
    assert!(small.iter().all(|flags| flags.contains(" nh") == has_huge_pages), "{small:?}");
    let large = flags_of_touched_stacks("length(L, 1000000), garbage_collect, L = [_|_]");
    assert_eq!(large.iter().any(|flags| flags.contains(" hg")), has_huge_pages, "{large:?}");
}
