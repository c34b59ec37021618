//! The commands and their options.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use prolog_rt::__translator::SearchPath;
use prolog_rt::Dialect;

use super::dependency::Runtime;
use super::report::MessageFormat;
use crate::middle::specialise::Optimisation;
use crate::pipeline::{Product, Request};

/// Translates Prolog to fast, readable Rust.
#[derive(Parser)]
#[command(name = "prolog2rs", version, after_help = EXIT_STATUSES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

const EXIT_STATUSES: &str = "Exit status: 0 if the goal succeeds, 1 if it fails, \
    2 for an uncaught error or a refused source, N for halt(N).";

#[derive(Subcommand)]
pub enum Command {
    /// Translate, build (cached) and run a program
    Run(RunOptions),
    /// Build a standalone optimised executable
    Build(BuildOptions),
    /// Write a cargo crate: a binary if there is a goal, else a library
    Translate(TranslateOptions),
    /// Report errors and warnings, and run nothing
    Check(ProgramOptions),
    /// Run the plunit tests of the files, and of the .plt files beside them
    #[command(mut_arg("goal", |goal| goal.hide(true)))]
    Test(RunOptions),
    /// Answer queries interactively
    Repl(super::repl::ReplOptions),
    /// Show what was inferred about each predicate, how it was compiled, and why
    Explain(super::explain::ExplainOptions),
}

#[derive(Args)]
pub struct RunOptions {
    #[command(flatten)]
    pub program: ProgramOptions,
    #[command(flatten)]
    pub compile: CompileOptions,
    /// Start at once in the interpreter, without compiling
    #[arg(long, conflicts_with = "profile")]
    pub interpret: bool,
    /// Interpret the program, and write its calls to a file for --use-profile
    #[arg(long, value_name = "PROFILE", conflicts_with = "profile")]
    pub record_profile: Option<PathBuf>,
    /// Arguments for the program
    #[arg(last = true, value_name = "ARGS")]
    pub arguments: Vec<OsString>,
}

#[derive(Args)]
pub struct BuildOptions {
    #[command(flatten)]
    pub program: ProgramOptions,
    #[command(flatten)]
    pub compile: CompileOptions,
    /// The executable to write
    #[arg(short, long, value_name = "EXE")]
    pub output: PathBuf,
}

#[derive(Args)]
pub struct TranslateOptions {
    #[command(flatten)]
    pub program: ProgramOptions,
    /// The folder of the crate
    #[arg(short, long, value_name = "DIR")]
    pub output: PathBuf,
    /// Depend on the runtime at a git URL, a version or a path, in place of carrying a copy
    #[arg(long, value_name = "SOURCE", value_parser = Runtime::parse)]
    pub runtime: Option<Runtime>,
}

/// What every command needs to know about a program.
#[derive(Args, Debug)]
pub struct ProgramOptions {
    /// Prolog source files, in loading order
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub search: SearchOptions,
    /// The goal to run [default: that of initialization(Goal, main), else main]
    #[arg(short, long)]
    pub goal: Option<String>,
    /// The Prolog that the source is written in
    #[arg(long, value_enum, default_value = "swi")]
    dialect: DialectName,
    /// Make no native functions, only blocks
    #[arg(long)]
    no_specialize: bool,
    /// Use modes and types in blocks, but make no native functions. It is for measuring.
    #[arg(long, hide = true, conflicts_with = "no_specialize")]
    no_natives: bool,
    /// Count the calls of each static predicate, and print the counts when the program ends
    #[arg(long)]
    profile: bool,
    /// Make the code fastest for the calls that --record-profile has written to this file
    #[arg(long, value_name = "PROFILE")]
    use_profile: Option<PathBuf>,
    /// The most memory for the Prolog stacks, such as 64m or 2g
    #[arg(long, value_name = "SIZE", default_value = "1g", value_parser = parse_stack_limit)]
    pub stack_limit: usize,
    /// Refuse the program if it has a warning
    #[arg(long)]
    deny_warnings: bool,
    /// How the errors and warnings about the source are printed
    #[arg(long, value_enum, value_name = "FORMAT", default_value = "human")]
    pub message_format: MessageFormat,
}

/// Where the sources that a program names by an alias are.
#[derive(Args, Debug)]
pub struct SearchOptions {
    /// Look for ALIAS(File) in DIR, as in `-p library=lib`. It can be repeated
    #[arg(short = 'p', long = "search-path", value_name = "ALIAS=DIR", value_parser = parse_alias)]
    aliases: Vec<(String, String)>,
}

impl SearchOptions {
    /// A `DIR` can list several folders, as `PATH` does.
    pub fn paths(&self) -> Vec<SearchPath> {
        let each = self.aliases.iter().flat_map(|(alias, folders)| {
            std::env::split_paths(folders).map(|folder| SearchPath { alias: alias.clone(), folder })
        });
        each.collect()
    }
}

fn parse_alias(text: &str) -> Result<(String, String), String> {
    let parts = text.split_once('=').filter(|(alias, rest)| !alias.is_empty() && !rest.is_empty());
    let (alias, folders) = parts.ok_or("give an alias and a folder, such as library=lib")?;
    match std::env::split_paths(folders).find(|folder| !folder.is_dir()) {
        Some(missing) => Err(format!("there is no folder `{}`", missing.display())),
        None => Ok((alias.into(), folders.into())),
    }
}

/// How generated Rust is compiled.
#[derive(Args)]
pub struct CompileOptions {
    /// Do not optimise the generated Rust: quicker to build, slower to run
    #[arg(long)]
    pub debug: bool,
    /// Show no progress during long builds
    #[arg(short, long)]
    pub quiet: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum DialectName {
    /// SWI-Prolog 9
    Swi,
    /// ISO 13211-1, strictly
    Iso,
}

impl From<DialectName> for Dialect {
    fn from(name: DialectName) -> Dialect {
        match name {
            DialectName::Swi => Dialect::Swi,
            DialectName::Iso => Dialect::Iso,
        }
    }
}

impl ProgramOptions {
    pub fn dialect(&self) -> Dialect {
        self.dialect.into()
    }

    pub fn request(&self, product: Product) -> Request {
        Request {
            files: self.files.clone(),
            search_paths: self.search.paths(),
            goal: self.goal.clone(),
            dialect: self.dialect(),
            level: match (self.no_specialize, self.no_natives) {
                (true, _) => Optimisation::Blocks,
                (_, true) => Optimisation::Types,
                _ => Optimisation::Natives,
            },
            counts_calls: self.profile,
            profile: self.use_profile.clone(),
            stack_limit: Some(self.stack_limit),
            product,
            denies_warnings: self.deny_warnings,
            ..Request::default()
        }
    }
}

pub fn parse_stack_limit(text: &str) -> Result<usize, &'static str> {
    const SMALLEST: usize = 1 << 20;
    const FORM: &str = "a size is a whole number and an optional unit k, m or g, such as 64m";
    let (digits, unit) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let unit: usize = match unit.to_ascii_lowercase().as_str() {
        _ if digits.is_empty() => return Err(FORM),
        "" | "b" => 1,
        "k" | "kb" | "kib" => 1 << 10,
        "m" | "mb" | "mib" => 1 << 20,
        "g" | "gb" | "gib" => 1 << 30,
        _ => return Err(FORM),
    };
    match digits.parse::<usize>().ok().and_then(|count| count.checked_mul(unit)) {
        Some(bytes) if bytes < SMALLEST => Err("the smallest stack limit is 1m"),
        Some(bytes) if bytes as u64 <= 1 << 40 => Ok(bytes),
        _ => Err("the largest stack limit is 1024g"),
    }
}

#[cfg(test)]
mod tests {
    use super::parse_stack_limit;

    #[test]
    fn sizes_take_binary_units_in_either_case() {
        assert_eq!(parse_stack_limit("64m"), Ok(64 << 20));
        assert_eq!(parse_stack_limit("2GB"), Ok(2 << 30));
        assert_eq!(parse_stack_limit("2048k"), Ok(2 << 20));
        assert_eq!(parse_stack_limit("1048576"), Ok(1 << 20));
    }

    #[test]
    fn malformed_and_absurd_sizes_are_refused() {
        for text in ["", "m", "-1g", "1.5g", "12q", "64", "1025g", "99999999999999999999g"] {
            assert!(parse_stack_limit(text).is_err(), "{text}");
        }
    }
}
