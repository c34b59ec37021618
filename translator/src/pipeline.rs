//! From source files to generated files.

use std::collections::BTreeMap;
use std::path::PathBuf;

use prolog_rt::__translator::{
    Diagnostic, Features, FlatTerm, Inputs, Loaded, Node, Profile, SearchPath, Severity,
    load_for_host, load_program,
};
use prolog_rt::Dialect;

use crate::back::assemble::{Assembly, assemble};
use crate::back::bindings::Api;
use crate::back::emit::{ApiItems, GeneratedFile, Reader, emit};
use crate::front::checks::find_mistakes;
use crate::front::features::{guards, refusals};
use crate::front::normalise::{CompilationPolicy, Origin, Program, World, normalise, simplify};
use crate::front::signatures::Signatures;
use crate::middle::reach::{RESTORE_FORM, knows_every_goal, reachable_builtins};
use crate::middle::specialise::{Optimisation, specialise};

const STACK_BYTES: usize = 64 << 20;

const LIMITERS: [&str; 3] = ["call_with_inference_limit", "call_with_time_limit", "thread_create"];

/// What to translate, and how.
#[derive(Clone, Debug)]
pub struct Request {
    /// The source files, in loading order.
    pub files: Vec<PathBuf>,
    /// Where aliases such as `library` lead.
    pub search_paths: Vec<SearchPath>,
    /// The text of the goal to run, in place of the program's own.
    pub goal: Option<String>,
    /// The dialect of the source.
    pub dialect: Dialect,
    /// How much to make of what can be inferred.
    pub level: Optimisation,
    /// Whether to count the calls of each predicate.
    pub counts_calls: bool,
    /// The file of a profile that guides the translation.
    pub profile: Option<PathBuf>,
    /// The stack limit of directives, if it is not the default.
    pub stack_limit: Option<usize>,
    /// Whether to make a typed API.
    pub product: Product,
    /// Whether a library's code counts inferences, so that the host's limits reach into it.
    pub is_metered: bool,
    /// The paths of more traits to derive for regular types.
    pub derives: Vec<String>,
    /// The Rust types that stand for some names of types.
    pub rust_types: BTreeMap<String, String>,
    /// Whether the variants of regular types have named fields.
    pub has_named_fields: bool,
    /// Whether a warning refuses the program, as an error does.
    pub denies_warnings: bool,
}

/// What a program becomes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Product {
    /// Code that runs the program's goal, and goes straight to rustc.
    Executable,
    /// A module with a typed API. It has no main goal.
    Library,
    /// An executable if the program has a goal, and else a library.
    Either,
}

impl Default for Request {
    fn default() -> Request {
        Request {
            files: Vec::new(),
            search_paths: Vec::new(),
            goal: None,
            dialect: Dialect::default(),
            level: Optimisation::Natives,
            counts_calls: false,
            profile: None,
            stack_limit: None,
            product: Product::Either,
            is_metered: true,
            derives: Vec::new(),
            rust_types: BTreeMap::new(),
            has_named_fields: false,
            denies_warnings: false,
        }
    }
}

/// The outcome of a translation.
pub struct Translation<T = GeneratedProgram> {
    /// Errors and warnings, in source order.
    pub diagnostics: Vec<Diagnostic>,
    /// All that it has asked of files and the environment.
    pub inputs: Inputs,
    /// The program, unless there was an error.
    pub program: Option<T>,
}

/// A program as Rust.
pub struct GeneratedProgram {
    /// The files of one folder. `mod.rs` defines the API of a library, or else `pub static PROGRAM`.
    pub files: Vec<GeneratedFile>,
    /// Whether it has a goal or an `initialization` to run.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub has_goal: bool,
    /// The cargo features that it has a use for.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub features: Features,
    /// Whether it is laid out so that rustc can compile again only the files that have changed.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub is_incremental: bool,
}

/// A program without errors, before any code is made for it.
struct Checked {
    program: Program,
    signatures: Signatures,
    profile: Profile,
    /// Its typed API, if it is a library.
    api: Option<Api>,
    derives: Vec<syn::Path>,
}

/// Translates a program.
pub fn translate(request: &Request) -> Translation {
    check_then(request, |checked, loaded| {
        let (has_goal, features) = (loaded.has_goal(), loaded.features());
        compile(request, checked, loaded, |assembly, api, _| {
            let is_incremental = assembly.plan.program.is_large();
            let is_kept = request.product != Product::Executable;
            let reader = if is_kept { Reader::Person } else { Reader::Compiler };
            let files = emit(assembly, request.dialect, api, guards(&features), reader);
            GeneratedProgram { files, has_goal, features, is_incremental }
        })
    })
}

/// Finds all the diagnostics that a translation has.
#[cfg(feature = "cli")]
pub fn check(request: &Request) -> Translation<()> {
    check_then(request, |_, _| ())
}

/// Translates a program and answers a question about it, if it has the predicate asked about.
#[cfg(feature = "cli")]
pub fn explain(
    request: &Request,
    question: &crate::explain::Question,
) -> Translation<Option<String>> {
    check_then(request, |checked, loaded| {
        let timings = loaded.timings();
        compile(request, checked, loaded, |assembly, _, profile| {
            crate::explain::explain(&assembly, &timings, profile, question)
        })
    })
}

/// The stages recurse over terms and trees, whose depth they bound.
fn on_large_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
    std::thread::scope(|scope| match thread.spawn_scoped(scope, &work) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(_) => work(),
    })
}

/// Loads and checks a program, and gives it to `finish` if it has no error.
fn check_then<T: Send>(
    request: &Request,
    finish: impl Fn(Checked, &mut Loaded) -> T + Sync,
) -> Translation<T> {
    on_large_stack(|| match request.load() {
        Ok(mut loaded) => {
            let mut diagnostics = loaded.diagnostics().to_vec();
            let checked = check_loaded(request, &mut loaded, &mut diagnostics);
            request.apply_denial(&mut diagnostics);
            let has_error = diagnostics.iter().any(|it| it.severity == Severity::Error);
            let program = (!has_error).then(|| finish(checked, &mut loaded));
            Translation { diagnostics, inputs: loaded.inputs(), program }
        }
        Err(refusal) => {
            Translation { diagnostics: vec![refusal], inputs: Inputs::new(), program: None }
        }
    })
}

fn check_loaded(
    request: &Request,
    loaded: &mut Loaded,
    diagnostics: &mut Vec<Diagnostic>,
) -> Checked {
    let derives = derives(request, diagnostics);
    let signatures = Signatures::read(loaded, request.dialect, &request.rust_types, diagnostics);
    let mut policy = CompilationPolicy::read(loaded, diagnostics);
    if let Some(path) = &request.profile {
        policy.profile = crate::front::profile::read(path, loaded, diagnostics);
    }
    let api = request.makes_library(loaded).then(|| {
        loaded.drop_main_goal();
        Api::new(loaded, &signatures, request.dialect, request.has_named_fields, diagnostics)
    });
    if request.counts_calls {
        loaded.count_calls();
    }
    let entry_points = api.as_ref().map(Api::entry_points).unwrap_or_default();
    let mut world = World::default();
    let program = loop {
        let program = normalise(
            loaded,
            &entry_points,
            &policy,
            request.dialect,
            request.specializes(),
            world,
        );
        let found = world_of(&program, loaded, api.is_some());
        if std::mem::replace(&mut world, found) == found {
            break program;
        }
    };
    if world.is_open {
        loaded.keep_sources();
    }
    find_mistakes(&program, &signatures, loaded, request.dialect, diagnostics);
    diagnostics.extend(refusals(&loaded.features()));
    Checked { program, signatures, profile: policy.profile, api, derives }
}

/// `finish` gets the assembled program, its typed API if it is a library, and its profile.
fn compile<T>(
    request: &Request,
    Checked { mut program, signatures, profile, api, derives }: Checked,
    loaded: &mut Loaded,
    finish: impl FnOnce(Assembly, Option<ApiItems>, &Profile) -> T,
) -> T {
    if request.specializes() {
        simplify(&mut program);
    }
    let plan = specialise(program, &signatures, &profile, request.level);
    let mut goals = loaded.startup_goals();
    let is_form =
        |goal: &FlatTerm| matches!(&goal.0[0], Node::Struct(name, _) if &**name == RESTORE_FORM);
    goals.retain(|goal| plan.program.world.is_open || !is_form(goal));
    goals.extend(api.iter().flat_map(Api::startup_goals));
    let is_metered = api.is_some() && request.is_metered || names_limit(&plan.program, &goals);
    let builtins = reachable_builtins(&plan, loaded, &goals);
    let assembly = assemble(&plan, request.dialect, is_metered, &goals, builtins);
    let api = api.map(|api| api.tokens(&assembly, &derives));
    finish(assembly, api, &profile)
}

impl Request {
    /// Loads the files.
    pub fn load(&self) -> Result<Loaded, Diagnostic> {
        let Request { files, search_paths, goal, dialect, stack_limit, .. } = self;
        if self.product != Product::Library {
            let loaded =
                load_program(files, search_paths, goal.as_deref(), *dialect, *stack_limit)?;
            if !self.makes_library(&loaded) {
                return Ok(loaded);
            }
        }
        load_for_host(files, search_paths, goal.as_deref(), *dialect, *stack_limit)
    }

    /// Makes errors of the warnings, if those are denied.
    pub fn apply_denial(&self, diagnostics: &mut [Diagnostic]) {
        for diagnostic in diagnostics.iter_mut().filter(|_| self.denies_warnings) {
            diagnostic.severity = Severity::Error;
        }
    }

    fn specializes(&self) -> bool {
        self.level > Optimisation::Blocks
    }

    fn makes_library(&self, loaded: &Loaded) -> bool {
        self.product == Product::Library || self.product == Product::Either && !loaded.has_goal()
    }
}

/// The world that a program has been normalised for, with whatever more it turns out to need.
fn world_of(program: &Program, loaded: &mut Loaded, has_host: bool) -> World {
    let is_known = program.world.is_open || knows_every_goal(program, loaded);
    // A host can ask for any goal too. If it names a lasting update, that is taken back instead.
    let is_open = program.world.is_open || !is_known || has_host;
    World {
        is_open,
        sees_identity: program.world.sees_identity || is_open,
        updates_for_good: program.world.updates_for_good || !is_known,
        ..program.world
    }
}

/// Whether a program looks as if it sets a limit or starts a thread. If another does, its loops are interpreted.
fn names_limit(program: &Program, startup_goals: &[FlatTerm]) -> bool {
    let sources = program.predicates.iter().filter_map(|predicate| match &predicate.origin {
        Origin::Source(source) => Some(source),
        _ => None,
    });
    let clauses = sources.flat_map(|source| &source.clauses).map(|clause| &clause.term);
    clauses.chain(startup_goals).flat_map(|term| &term.0).any(|node| {
        matches!(node, Node::Atom(name) | Node::Struct(name, _) if LIMITERS.contains(&&**name))
    })
}

fn derives(request: &Request, diagnostics: &mut Vec<Diagnostic>) -> Vec<syn::Path> {
    let parse = |path: &String| {
        let refusal = |_| {
            let message = format!("`{path}` is not the path of a trait to derive");
            diagnostics.push(Diagnostic {
                severity: Severity::Error,
                message,
                place: None,
                help: None,
            });
        };
        syn::parse_str(path).map_err(refusal).ok()
    };
    request.derives.iter().filter_map(parse).collect()
}
