//! The command as a user meets it.

mod caching;
mod explaining;
mod halting;
mod inputs;
mod installed_libraries;
mod large_programs;
mod limits;
mod messages;
mod mishaps;
mod outputs;
mod persistency;
mod process_limits;
mod profiles;
mod rebuilding;
mod running;
mod search_paths;
mod signals;
mod tampering;
mod testing;
mod top_level;

const HELLO: &str = "main :- write(hello), nl.\n";
