//! The benchmark programs that come with GNU Prolog. They are used where Debian's `gprolog-doc`
//! installs them. Each includes `common.pl`, which includes a `hook.pl` that is ours to supply.

/// Where they are.
pub const FOLDER: &str = "/usr/share/doc/gprolog-doc/examples/ExamplesPl";

/// The programs over which the headline speed is averaged.
pub const HEADLINE: [&str; 16] = [
    "boyer",
    "browse",
    "cal",
    "chat_parser",
    "crypt",
    "ham",
    "meta_qsort",
    "nand",
    "poly_10",
    "qsort",
    "queens",
    "queensn",
    "query",
    "sendmore",
    "tak",
    "zebra",
];

/// What `common.pl` asks of a hook, but for a goal to start: one round, and a clock that stands
/// still, so that the output is always the same.
pub const HOOK: &str = "get_count(1).\nget_cpu_time(0).\n";

/// Whether `source` is such a program, and does without GNU Prolog's own global variables.
pub fn is_portable_program(source: &str) -> bool {
    source.lines().any(|line| line.starts_with("benchmark("))
        && source.contains("include(common)")
        && !source.split("/*").enumerate().any(|(index, piece)| {
            let code = if index == 0 {
                piece
            } else {
                piece.split_once("*/").map_or("", |(_, code)| code)
            };
            code.contains("g_assign(")
        })
}
