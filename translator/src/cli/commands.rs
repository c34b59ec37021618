//! What each command does.

use std::env;
use std::path::PathBuf;
use std::process::{Command, ExitCode};

use prolog_rt::__translator::{Aspect, Diagnostic, Input, Inputs, Profile, Severity};

use super::arguments::{
    BuildOptions, CompileOptions, ProgramOptions, RunOptions, TranslateOptions,
};
use super::cache::{Cache, RecentBuild, Shelf, digest_after_translation};
use super::compile::{self, Flags, Flavour, Settings};
use super::digest::Digest;
use super::failure::{Context, Failure, Result};
use super::progress::Progress;
use super::{output, report, skeleton};
use crate::pipeline::{self, GeneratedProgram, Product, Translation};

pub fn run(options: &RunOptions) -> Result<ExitCode> {
    if options.interpret || options.record_profile.is_some() {
        return interpret(options);
    }
    let executable = executable(&options.program, &options.compile)?.path;
    let mut command = Command::new(&executable);
    command.args(&options.arguments);
    hand_over(command, &options.program).cannot("run", &executable)
}

fn interpret(
    RunOptions { program, arguments, record_profile, .. }: &RunOptions,
) -> Result<ExitCode> {
    let request = program.request(Product::Executable);
    let refuse = |diagnostics: &[Diagnostic]| {
        program.message_format.show(diagnostics);
        refusal(diagnostics)
    };
    let mut loaded = request.load().map_err(|error| refuse(&[error]))?;
    let mut diagnostics = loaded.diagnostics().to_vec();
    if let Some(path) = &request.profile {
        crate::front::profile::read(path, &mut loaded, &mut diagnostics);
    }
    let lacks_goal = !loaded.has_goal() && !diagnostics.iter().any(is_error);
    diagnostics.extend(lacks_goal.then(Diagnostic::no_goal));
    request.apply_denial(&mut diagnostics);
    if diagnostics.iter().any(is_error) {
        return Err(refuse(&diagnostics));
    }
    program.message_format.show(&diagnostics);
    let destination = record_profile.as_deref().map(output::ProfileFile::prepare).transpose()?;
    let mut profile = Profile::default();
    let status = prolog_rt::__translator::interpret(
        loaded,
        request.dialect,
        arguments.iter().map(|argument| argument.to_string_lossy().into_owned()).collect(),
        request.stack_limit,
        destination.is_some().then_some(&mut profile),
    );
    destination.map_or(Ok(()), |file| file.write(&profile))?;
    Ok(status)
}

pub fn build(options: &BuildOptions) -> Result<ExitCode> {
    let executable = executable(&options.program, &options.compile)?;
    let read = executable.inputs.into_iter().filter(|input| input.aspect == Aspect::Content);
    let sources: Vec<PathBuf> = read.map(|input| input.name.into()).collect();
    output::write_executable(&executable.path, &options.output, &sources)?;
    Ok(ExitCode::SUCCESS)
}

pub fn translate(options: &TranslateOptions) -> Result<ExitCode> {
    let ProgramOptions { files, stack_limit, .. } = &options.program;
    let program = accept(&options.program, Product::Either)?.program;
    let dependency = options.runtime.as_ref().map(|it| it.keys(&options.output)).transpose()?;
    let files = skeleton::standalone_crate(&files[0], program, *stack_limit, dependency.as_deref());
    output::write_crate(&files, &options.output)?;
    Ok(ExitCode::SUCCESS)
}

pub fn check(options: &ProgramOptions) -> Result<ExitCode> {
    let Translation { diagnostics, program, .. } =
        pipeline::check(&options.request(Product::Either));
    options.message_format.show(&diagnostics);
    program.map(|()| ExitCode::SUCCESS).ok_or_else(|| refusal(&diagnostics))
}

/// A translation without errors.
struct Accepted {
    program: GeneratedProgram,
    warnings: String,
    inputs: Inputs,
}

/// Translates the program and prints its diagnostics.
fn accept(options: &ProgramOptions, product: Product) -> Result<Accepted> {
    let request = options.request(product);
    let Translation { mut diagnostics, inputs, program } = pipeline::translate(&request);
    let lacks_goal =
        product == Product::Executable && program.as_ref().is_some_and(|it| !it.has_goal);
    diagnostics.extend(lacks_goal.then(Diagnostic::no_goal));
    request.apply_denial(&mut diagnostics);
    let warnings = options.message_format.render(&diagnostics);
    options.message_format.print(&warnings);
    let program = program.filter(|_| !diagnostics.iter().any(is_error));
    Ok(Accepted { program: program.ok_or_else(|| refusal(&diagnostics))?, warnings, inputs })
}

fn is_error(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity == Severity::Error
}

pub(super) fn refusal(diagnostics: &[Diagnostic]) -> Failure {
    let errors = diagnostics.iter().filter(|diagnostic| is_error(diagnostic)).count();
    let plural = if errors == 1 { "" } else { "s" };
    Failure::new(format!("the program was refused because of {errors} error{plural}"))
}

/// An executable in the cache, with what it was made from.
struct Executable {
    path: PathBuf,
    inputs: Vec<Input>,
}

fn executable(options: &ProgramOptions, compile: &CompileOptions) -> Result<Executable> {
    let cache = Cache::open()?;
    let flags = Flags::new(compile.debug);
    let settings = Settings::read(cache.root());
    let request = request_key(options, &flags, &settings);
    if let Some(recent) = request.as_ref().and_then(|request| cache.recall(request))
        && let Some(entry) = cache.find(Shelf::Programs, &recent.program)
    {
        options.message_format.print(&recent.warnings);
        return Ok(Executable { path: compile::executable_in(&entry), inputs: recent.inputs });
    }

    let progress = Progress { quiet: compile.quiet };
    let Accepted { program, warnings, inputs } = accept(options, Product::Executable)?;
    let answers = digest_after_translation(&inputs);
    let is_plain = program.features.wanted.is_empty() && !flags.has_all_libraries;
    let flavour = if is_plain { Flavour::Plain } else { Flavour::Full };
    // The next build of the same files from here can start from this one.
    let lineage = env::current_dir().ok().filter(|_| program.is_incremental);
    let lineage = lineage.map(|place| format!("{:?}", (place, &options.files)));
    let sources = skeleton::binary_sources(program, options.stack_limit);
    let build = RecentBuild {
        program: compile::compile(
            &sources,
            flavour,
            lineage.as_deref(),
            &flags,
            &settings,
            &cache,
            progress,
        )?,
        warnings,
        inputs: inputs.into_keys().collect(),
    };
    if let Some((request, answers)) = request.zip(answers) {
        cache.remember(&request, &build, &answers);
    }
    let path = compile::executable_in(&cache.path(Shelf::Programs, &build.program));
    Ok(Executable { path, inputs: build.inputs })
}

/// The digest of all that decides a build and its messages, but for its inputs.
fn request_key(options: &ProgramOptions, flags: &Flags, settings: &Settings) -> Option<String> {
    let command = env::current_exe().ok()?.metadata().ok()?;
    let this_version = (command.len(), command.modified().ok()?);
    let place = env::current_dir().ok()?;
    let tools = (flags, settings.choice_of_tools());
    Some(Digest::of(format!("{:?}", (this_version, place, options, tools, report::uses_colour()))))
}

/// Becomes the program, so that signals and the exit status need no relaying.
#[cfg(unix)]
fn hand_over(mut command: Command, options: &ProgramOptions) -> std::io::Result<ExitCode> {
    use std::os::unix::process::CommandExt;
    Err(command.arg0(&options.files[0]).exec())
}

#[cfg(not(unix))]
fn hand_over(mut command: Command, _: &ProgramOptions) -> std::io::Result<ExitCode> {
    std::process::exit(command.status()?.code().unwrap_or(super::ERROR_STATUS.into()))
}
