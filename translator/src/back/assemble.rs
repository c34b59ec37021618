//! Lowers every block and native function that the program needs, and links them.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use prolog_rt::__translator::{Effect, FlatTerm, find_builtin};
use prolog_rt::Dialect;

use crate::back::wam::{
    BlockId, Expr, Function, Linker, Stmt, Unit, lower_block, lower_native, visit_expressions,
    visit_statements,
};
use crate::common::graph::{Components, post_order};
use crate::middle::analyse::{Scheme, VersionId};
use crate::middle::reach::BuiltinName;
use crate::middle::specialise::Plan;

/// The longest chain of direct calls between blocks. A debug build keeps a Rust frame for each.
const LONGEST_CHAIN: usize = 24;

/// The most statements in one function, whose cost to rustc grows faster than its size.
const MOST_IN_FUNCTION: usize = 15_000;

/// The most in the blocks of one version, and in all blocks.
const MOST_IN_VERSION: usize = 30_000;
const MOST_IN_PROGRAM: usize = 300_000;

/// A program as WAM code.
pub struct Assembly<'a> {
    pub plan: &'a Plan,
    pub linker: Linker<'a>,
    pub blocks: BTreeMap<BlockId, Function>,
    pub natives: BTreeMap<VersionId, Function>,
    /// The jumps between blocks that go through the trampoline.
    pub bounces: HashSet<(BlockId, BlockId)>,
    /// The block that serves each predicate of the image.
    pub entries: BTreeMap<u32, BlockId>,
    /// In an open world, the predicate of the image that takes over from each point.
    pub fallbacks: BTreeMap<BlockId, u32>,
    /// In a closed world, the site of each point of the program's own that waits for a call.
    pub sites: BTreeMap<BlockId, u32>,
    /// The built-ins that it can reach, unless it needs the whole runtime.
    pub builtins: Option<BTreeSet<BuiltinName>>,
    /// The versions that are left to the interpreter because their code was too large.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub oversized: BTreeSet<VersionId>,
}

impl Assembly<'_> {
    /// Whether some predicate has no compiled code, or may be defined at run time. This only
    /// decides how fast its clauses run.
    pub fn interprets_clauses(&self) -> bool {
        let defines = |&(name, arity): &BuiltinName| {
            find_builtin(name, arity).is_some_and(|builtin| builtin.effect == Effect::Definitions)
        };
        self.entries.len() < self.linker.predicate_count()
            || self.builtins.as_ref().is_none_or(|builtins| builtins.iter().any(defines))
    }
}

/// Metered code counts inferences, so that limits and cancellation reach into its loops.
pub fn assemble<'a>(
    plan: &'a Plan,
    dialect: Dialect,
    is_metered: bool,
    startup_goals: &[FlatTerm],
    builtins: Option<BTreeSet<BuiltinName>>,
) -> Assembly<'a> {
    let callees = |(index, version): (usize, &crate::middle::analyse::Version)| {
        let is_reached = plan.analysis.reached.contains(&VersionId(index));
        version.callees().filter(|_| is_reached).map(|callee| callee.0).collect()
    };
    let graph: Vec<Vec<usize>> = plan.analysis.versions.iter().enumerate().map(callees).collect();
    let components = Components::new(&graph);
    let mut call_sites = vec![0; graph.len()];
    graph.iter().flatten().for_each(|&callee| call_sites[callee] += 1);
    let cycles = components
        .of
        .iter()
        .zip(&components.on_cycle)
        .map(|(&of, &on_cycle)| on_cycle.then_some(of))
        .collect();
    let mut unit = Unit {
        plan,
        is_metered,
        linker: Linker::trial(plan, dialect),
        summaries: HashMap::new(),
        cycles,
        call_sites,
        copies: HashMap::new(),
        key_literals: HashMap::new(),
        resumptions: Vec::new(),
        oversized: BTreeSet::new(),
    };
    find_summaries(&mut unit, &components);
    unit.linker = Linker::new(plan, dialect, startup_goals);

    let (mut blocks, mut natives) = (BTreeMap::new(), BTreeMap::new());
    let mut room = MOST_IN_PROGRAM;
    let mut wanted: BTreeSet<BlockId> =
        unit.linker.named_versions().into_iter().map(BlockId::Entry).collect();
    let (entries, fallbacks) = loop {
        while let Some(id) = wanted.pop_first() {
            if blocks.contains_key(&id) {
                continue;
            }
            for (id, block) in lower_version(&mut unit, id, &blocks, &mut room) {
                wanted.extend(blocks_named_by(&block));
                lower_callees(&mut unit, &block, &mut natives);
                blocks.insert(id, block);
            }
        }
        let fallbacks = match plan.program.world.is_open {
            true => unit.record_assumptions(&blocks.values().flat_map(points_of).collect()),
            false => BTreeMap::new(),
        };
        let served = unit.linker.complete();
        let entries: BTreeMap<u32, BlockId> = served
            .into_iter()
            .filter_map(|(number, id)| Some((number, entry_of(&unit, id, &blocks)?)))
            .chain(unit.resumption_entries())
            .collect();
        wanted.extend(entries.values().filter(|id| !blocks.contains_key(id)).cloned());
        if wanted.is_empty() {
            break (entries, fallbacks);
        }
    };
    for (&predicate, block) in entries.iter().filter(|_| plan.program.world.is_open) {
        unit.record_entry(predicate, block.version());
    }
    let bounces = bounces(&blocks);
    let Unit { mut linker, oversized, .. } = unit;
    let site = |id: &BlockId| match *id {
        BlockId::After { version, clause, goal, .. } if !plan.program.world.is_open => {
            let is_library = plan.program[plan.analysis[version].call_pattern.predicate].is_library;
            (!is_library)
                .then(|| (id.clone(), linker.site_of_goal((version, clause, goal), false, None)))
        }
        _ => None,
    };
    let sites = blocks.keys().filter_map(site).collect();
    Assembly {
        plan,
        linker,
        blocks,
        natives,
        bounces,
        entries,
        fallbacks,
        sites,
        builtins,
        oversized,
    }
}

/// Lowers a block by which a version is entered, and its other blocks, within the `room` that is left.
fn lower_version(
    unit: &mut Unit,
    first: BlockId,
    done: &BTreeMap<BlockId, Function>,
    room: &mut usize,
) -> BTreeMap<BlockId, Function> {
    let (version, mut blocks) = (first.version(), BTreeMap::new());
    let mut wanted = BTreeSet::from([first.clone()]);
    while let Some(id) = wanted.pop_first() {
        blocks.entry(id).or_insert_with_key(|id| {
            let block = lower_block(unit, id);
            let named = blocks_named_by(&block).into_iter();
            wanted.extend(named.filter(|id| id.version() == version && !done.contains_key(id)));
            block
        });
    }
    let sizes = blocks.values().map(Function::size);
    let size: usize = sizes.clone().sum();
    let fits = size <= MOST_IN_VERSION.min(*room) && sizes.max() <= Some(MOST_IN_FUNCTION);
    if !fits && matches!(first, BlockId::Entry(_)) && give_up(unit, version) {
        return BTreeMap::from([(first.clone(), lower_block(unit, &first))]);
    }
    *room = room.saturating_sub(size);
    blocks
}

/// Has a version hand its calls to the interpreter. False if it does already, or must be compiled.
fn give_up(unit: &mut Unit, id: VersionId) -> bool {
    let predicate = &unit.plan.program[unit.plan.analysis[id].call_pattern.predicate];
    !predicate.must_be_compiled && unit.oversized.insert(id)
}

/// Lowers the native versions on trial, callees first, until what they may do has settled.
fn find_summaries(unit: &mut Unit, components: &Components) {
    let analysis = &unit.plan.analysis;
    let mut groups: BTreeMap<usize, Vec<VersionId>> = BTreeMap::new();
    for &id in analysis.reached.iter().filter(|&&id| analysis[id].is_native()) {
        groups.entry(components.of[id.0]).or_default().push(id);
    }
    for group in groups.values() {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &id in group.iter().rev() {
                let (function, mut found) = lower_native(unit, id);
                if function.size() > MOST_IN_FUNCTION && give_up(unit, id) {
                    (_, found) = lower_native(unit, id);
                }
                let known = unit.summaries.entry(id).or_default();
                let joined = known.join(&found);
                changed |= joined != *known && components.on_cycle[id.0];
                *known = joined;
            }
        }
    }
}

/// The block by which the interpreter gets back into a version's compiled code.
///
/// A version that neither recurses nor searches needs none: interpreting it is soon over.
fn entry_of(unit: &Unit, id: VersionId, blocks: &BTreeMap<BlockId, Function>) -> Option<BlockId> {
    let version = &unit.plan.analysis[id];
    if unit.oversized.contains(&id) {
        None
    } else if version.is_native() {
        let predicate = &unit.plan.program[version.call_pattern.predicate];
        let is_construct = predicate.is_construct();
        let searches =
            version.call_pattern.scheme == Scheme::FirstAnswer && version.callees().count() > 1;
        ((unit.cycles[id.0].is_some() || searches) && !is_construct && !predicate.takes_level)
            .then_some(BlockId::Reentry(id))
    } else {
        Some(BlockId::Entry(id)).filter(|entry| blocks.contains_key(entry))
    }
}

fn lower_callees(unit: &mut Unit, caller: &Function, natives: &mut BTreeMap<VersionId, Function>) {
    let mut wanted = natives_called_by(caller);
    while let Some(id) = wanted.pop() {
        natives.entry(id).or_insert_with(|| {
            let (function, _) = lower_native(unit, id);
            wanted.extend(natives_called_by(&function));
            function
        });
    }
}

fn natives_called_by(function: &Function) -> Vec<VersionId> {
    let mut callees = Vec::new();
    visit_expressions(&function.code, &mut |expression| {
        if let Expr::Native(id, _) = expression {
            callees.push(*id);
        }
    });
    callees
}

fn jumps_of(function: &Function) -> Vec<&BlockId> {
    let mut targets = Vec::new();
    visit_statements(&function.code, &mut |statement| {
        if let Stmt::Jump(target) = statement {
            targets.push(target);
        }
    });
    targets
}

fn points_of(function: &Function) -> Vec<BlockId> {
    let mut points = Vec::new();
    visit_expressions(&function.code, &mut |expression| points.extend(expression.point()));
    points
}

fn blocks_named_by(function: &Function) -> Vec<BlockId> {
    jumps_of(function).into_iter().cloned().chain(points_of(function)).collect()
}

/// The jumps that would close a cycle of direct calls or make a chain of them too long.
fn bounces(blocks: &BTreeMap<BlockId, Function>) -> HashSet<(BlockId, BlockId)> {
    let ids: Vec<&BlockId> = blocks.keys().collect();
    let index_of = |id: &BlockId| ids.binary_search(&id).expect("every named block is lowered");
    let targets: Vec<Vec<usize>> =
        blocks.values().map(|block| jumps_of(block).into_iter().map(index_of).collect()).collect();
    let mut chains: Vec<Option<usize>> = vec![None; ids.len()];
    let mut bounces = HashSet::new();
    for block in post_order(&targets) {
        let mut longest = 0;
        for &target in &targets[block] {
            match chains[target].filter(|&chain| chain < LONGEST_CHAIN) {
                Some(chain) => longest = longest.max(chain),
                None => drop(bounces.insert((ids[block].clone(), ids[target].clone()))),
            }
        }
        chains[block] = Some(longest + 1);
    }
    bounces
}
