//! The propagators of `all_different/1`, `all_distinct/1` and `circuit/1`.

use prolog_rt_core::term::Cell;
use smallvec::SmallVec;

use super::domain::Domain;
use super::solver::{Solver, Step, Stop, require};
use super::state::Propagator;
use super::variable::{domain, size, value};

const NONE: usize = usize::MAX;

/// About what a [`Workspace`] takes for each value of each variable.
const WORDS_PER_CHOICE: usize = 3;

/// A directed graph whose nodes are added in order, each after its edges.
#[derive(Default)]
struct Graph {
    targets: Vec<usize>,
    ends: Vec<usize>,
}

impl Graph {
    fn clear(&mut self) {
        self.targets.clear();
        self.ends.clear();
    }

    fn end_node(&mut self) {
        self.ends.push(self.targets.len());
    }

    fn edges(&self, node: usize) -> &[usize] {
        &self.targets[node.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[node]]
    }

    /// For each node, one node of its strongly connected component, by Tarjan's algorithm.
    fn components(&self) -> Numbers {
        let count = self.ends.len();
        let [mut component, mut low] = [(); 2].map(|()| Numbers::from_elem(NONE, count));
        let (mut open, mut path) = (Numbers::new(), SmallVec::<[_; 16]>::new());
        for root in 0..count {
            let mut entering = (low[root] == NONE).then_some(root);
            loop {
                if let Some(node) = entering.take() {
                    low[node] = open.len();
                    path.push((node, open.len(), self.edges(node)));
                    open.push(node);
                }
                let Some((node, depth, edges)) = path.last_mut() else { break };
                match **edges {
                    [next, ..] if low[next] == NONE => entering = Some(next),
                    [next, ..] => {
                        if component[next] == NONE {
                            low[*node] = low[*node].min(low[next]);
                        }
                        *edges = &edges[1..];
                    }
                    [] => {
                        if low[*node] == *depth {
                            open.drain(*depth..).for_each(|member| component[member] = *node);
                        }
                        path.pop();
                    }
                }
            }
        }
        component
    }
}

type Numbers = SmallVec<[usize; 32]>;

/// The buffers of one run, kept for their capacity.
#[derive(Default)]
pub(super) struct Workspace {
    /// The value behind each value number, in ascending order.
    values: Vec<i64>,
    /// From each variable to the numbers of its values.
    choices: Graph,
    rivals: Graph,
}

impl Workspace {
    fn read_choices(&mut self, variables: &[Cell]) {
        self.values.clear();
        self.choices.clear();
        for &variable in variables {
            self.values.extend(domain(variable).values());
            self.choices.ends.push(self.values.len());
        }
        let least = self.values.iter().copied().min().unwrap_or(0);
        let most = self.values.iter().copied().max().unwrap_or(0);
        if most - least < 2 * self.values.len() as i64 {
            self.choices.targets.extend(self.values.iter().map(|value| (value - least) as usize));
            self.values.clear();
            self.values.extend(least..=most);
        } else {
            let listed = self.values.clone();
            self.values.sort_unstable();
            self.values.dedup();
            let number = |value| self.values.partition_point(|other| other < value);
            self.choices.targets.extend(listed.iter().map(number));
        }
    }

    /// For each value, the variable that has it in a matching of all variables. It fails if there
    /// is no such matching.
    fn owners(&self, solver: &mut Solver) -> Step<Numbers> {
        let count = self.choices.ends.len();
        let mut owners = Numbers::from_elem(NONE, self.values.len());
        let [mut held, mut asker, mut seen] = [(); 3].map(|()| Numbers::from_elem(NONE, count));
        let mut queue = Numbers::new();
        for start in 0..count {
            queue.clear();
            queue.push(start);
            let mut next = 0;
            let (mut variable, mut free) = 'search: loop {
                let variable = *queue.get(next).ok_or(Stop::Fail)?;
                let choices = self.choices.edges(variable);
                solver.spend(choices.len())?;
                for &choice in choices {
                    let owner = owners[choice];
                    if owner == NONE {
                        break 'search (variable, choice);
                    } else if seen[owner] != start {
                        (seen[owner], asker[owner]) = (start, variable);
                        queue.push(owner);
                    }
                }
                next += 1;
            };
            while free != NONE {
                owners[free] = variable;
                free = std::mem::replace(&mut held[variable], free);
                variable = asker[variable];
            }
        }
        Ok(owners)
    }
}

impl Solver<'_> {
    /// Takes the value of one of the variables away from the others.
    pub fn take_value(&mut self, propagator: Propagator, integer: Cell) -> Step {
        self.spend(propagator.len())?;
        let Some(taken) = value(integer) else {
            let holders = propagator.args_from(0).filter(|&other| self.m.identical(other, integer));
            return require(holders.count() <= 1);
        };
        let mut holders = 0;
        for other in propagator.args_from(0) {
            if other.is_var() {
                self.remove(other, taken)?;
            } else {
                holders += usize::from(other == integer);
            }
        }
        require(holders <= 1)
    }

    /// Removes every value that is in no matching of variables to values, after Régin. The values
    /// that are taken already are left to the `AllDifferent` that is posted with it.
    pub fn all_distinct(&mut self, propagator: Propagator) -> Step {
        let open: SmallVec<[Cell; 16]> = propagator.args_from(0).filter(|x| x.is_var()).collect();
        // A variable with a value for everyone can always give way, so it needs no matching.
        let (tight, loose): (SmallVec<[Cell; 16]>, SmallVec<[Cell; 16]>) =
            open.iter().copied().partition(|&variable| size(variable) < open.len() as i64);
        if tight.len() < 2 {
            return Ok(());
        }
        let mut work = std::mem::take(&mut self.agenda.workspace);
        let result = self.prune_unmatched(&mut work, &tight, &loose);
        self.agenda.workspace = work;
        result
    }

    fn prune_unmatched(&mut self, work: &mut Workspace, tight: &[Cell], loose: &[Cell]) -> Step {
        // The graphs are off the heap, but may be far larger than the domains that they come from.
        self.m
            .reserve(WORDS_PER_CHOICE * tight.iter().map(|&x| size(x) as usize).sum::<usize>())?;
        work.read_choices(tight);
        let owners = work.owners(self)?;
        // A variable points at the owners of its values. One more node owns the free values and
        // points at everyone. A value can change hands just within a component.
        let spare = tight.len();
        work.rivals.clear();
        work.rivals
            .targets
            .extend(work.choices.targets.iter().map(|&choice| owners[choice].min(spare)));
        work.rivals.ends.extend(&work.choices.ends);
        work.rivals.targets.extend(0..spare);
        work.rivals.end_node();
        let component = work.rivals.components();
        let is_held_from = |choice: usize, node: usize| {
            owners[choice] != NONE && component[owners[choice]] != component[node]
        };
        for (node, &variable) in tight.iter().enumerate() {
            for &choice in work.choices.edges(node).iter().filter(|&&c| is_held_from(c, node)) {
                self.remove(variable, work.values[choice])?;
            }
        }
        for choice in (0..owners.len()).filter(|&choice| is_held_from(choice, spare)) {
            self.spend(loose.len())?;
            loose.iter().try_for_each(|&variable| self.remove(variable, work.values[choice]))?;
        }
        Ok(())
    }

    /// Every node must reach every other, and no path may close before it has them all.
    pub fn circuit(&mut self, propagator: Propagator) -> Step {
        let count = propagator.len();
        self.agenda.workspace.rivals.clear();
        let nodes = Domain::range(1, count as i64);
        for successor in propagator.args_from(0) {
            let (graph, choices) =
                (&mut self.agenda.workspace.rivals, domain(successor).intersection(&nodes));
            graph.targets.extend(choices.values().map(|next| next as usize - 1));
            graph.end_node();
            self.m.reserve(graph.targets.len())?;
            self.spend(choices.size() as usize)?;
        }
        let component = self.agenda.workspace.rivals.components();
        require(component.iter().all(|&other| other == component[0]))?;
        let next = |node: usize| {
            usize::try_from(value(propagator.arg(node))? - 1).ok().filter(|&next| next < count)
        };
        let mut is_entered = vec![false; count];
        (0..count).filter_map(next).for_each(|node| is_entered[node] = true);
        for start in (0..count).filter(|&node| !is_entered[node]) {
            let path = std::iter::successors(Some(start), |&node| next(node));
            if let Some((steps, end)) = path.take(count).enumerate().last()
                && steps + 1 < count
            {
                self.remove(propagator.arg(end), start as i64 + 1)?;
            }
        }
        Ok(())
    }
}
