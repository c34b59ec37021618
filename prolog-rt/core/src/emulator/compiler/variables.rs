//! Which variables are used after each goal, and which of them a frame must keep.

use smallvec::SmallVec;

use super::goals::{Action, Body, Goal, Guard};
use crate::database::Clause;
use crate::template::Template;

/// The number of a variable of a clause.
pub(super) type Variable = usize;

/// A set of variables.
#[derive(Default)]
pub(super) struct Variables(SmallVec<[u64; 2]>);

impl Clone for Variables {
    fn clone(&self) -> Variables {
        // Unlike the derived one, this copies the words at once.
        Variables(SmallVec::from_slice(&self.0))
    }
}

impl Variables {
    pub fn contains(&self, variable: Variable) -> bool {
        self.0.get(variable / 64).is_some_and(|word| word >> (variable % 64) & 1 == 1)
    }

    pub fn insert(&mut self, variable: Variable) {
        if self.0.len() <= variable / 64 {
            self.0.resize(variable / 64 + 1, 0);
        }
        self.0[variable / 64] |= 1 << (variable % 64);
    }

    pub fn add(&mut self, other: &Variables) {
        self.0.resize(self.0.len().max(other.0.len()), 0);
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| *own |= other);
    }

    pub fn among(&self, other: &Variables) -> Variables {
        Variables(self.0.iter().zip(&other.0).map(|(own, other)| own & other).collect())
    }

    pub fn iter(&self) -> impl Iterator<Item = Variable> {
        self.0.iter().enumerate().flat_map(|(index, &word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests
                .take_while(|&rest| rest != 0)
                .map(move |rest| 64 * index + rest.trailing_zeros() as usize)
        })
    }
}

/// What is known about the variables of a clause.
pub(super) struct Usage<'a> {
    template: &'a Template,
    /// Those that are used after the head.
    pub in_body: Variables,
    /// Those that have a value across a call, or at a choice point.
    pub permanent: Variables,
    pub needs_frame: bool,
    /// For each, the register in which the first call that is given it wants it.
    pub preferred: Vec<Option<u16>>,
}

impl<'a> Usage<'a> {
    /// Also fills in the sets of variables in `body`.
    pub fn of(clause: &'a Clause, body: &mut Body) -> Usage<'a> {
        let (template, preferred) = (&clause.template, vec![None; body.variable_count]);
        let (in_body, permanent) = Default::default();
        let mut usage = Usage { template, in_body, permanent, needs_frame: false, preferred };
        usage.in_body =
            usage.go_back(&mut body.goals, Variables::default(), &mut Variables::default());
        let mut set = Variables::default();
        set.insert(body.level);
        clause
            .head()
            .iter()
            .flat_map(|&word| template.variables(word))
            .for_each(|it| set.insert(it.number()));
        usage.go_forward(&body.goals, &mut set, true);
        usage
    }

    fn note_arguments(&self, goal: &Goal, set: &mut Variables) {
        let all = goal.arguments.iter().flat_map(|&word| self.template.variables(word));
        all.for_each(|variable| set.insert(variable.number()));
    }

    /// Gives the variables that are used from the start of `goals` on, given those after them.
    fn go_back(
        &mut self,
        goals: &mut Vec<Goal>,
        mut live: Variables,
        met: &mut Variables,
    ) -> Variables {
        for index in (0..goals.len()).rev() {
            let goal = &mut goals[index];
            goal.live = live.clone();
            match &mut goal.action {
                Action::Choice if !live.contains(goal.arguments[0].number()) => {
                    goals.remove(index);
                    continue;
                }
                Action::Fail => live = Variables::default(),
                Action::Call(_) => {
                    let whole =
                        goal.arguments.iter().zip(0..).filter(|(word, _)| word.is_variable());
                    whole.for_each(|(word, register)| {
                        self.preferred[word.number()] = Some(register)
                    });
                }
                Action::Branches(branches, shared) => {
                    let (after, mut inside) = (std::mem::take(&mut live), Variables::default());
                    for branch in branches.iter_mut().rev() {
                        branch.otherwise = live;
                        live = self.go_back(&mut branch.goals, after.clone(), &mut inside);
                        live.add(&branch.otherwise);
                        if let Guard::Tests(tests) = &mut branch.guard {
                            live = self.go_back(tests, live, &mut inside);
                        }
                    }
                    *shared = inside.among(&after);
                    met.add(&inside);
                }
                _ => {}
            }
            self.note_arguments(goal, &mut live);
            self.note_arguments(goal, met);
        }
        live
    }

    /// Finds the permanent variables, given those that are `set` before `goals`.
    fn go_forward(&mut self, goals: &[Goal], set: &mut Variables, is_last: bool) {
        for (index, goal) in goals.iter().enumerate() {
            let is_last = is_last && index + 1 == goals.len();
            self.note_arguments(goal, set);
            match &goal.action {
                Action::Call(_) if !is_last => self.keep(&goal.live, set),
                Action::Branches(branches, shared) => {
                    set.add(shared);
                    for branch in branches {
                        let mut inner = set.clone();
                        match branch.guard {
                            Guard::Tests(ref tests) => self.go_forward(tests, &mut inner, false),
                            Guard::Choice(None) => self.keep(&branch.otherwise, set),
                            Guard::Choice(Some(own)) | Guard::Soft(own) => {
                                self.keep(&branch.otherwise, set);
                                inner.insert(own);
                            }
                        }
                        self.go_forward(&branch.goals, &mut inner, is_last);
                    }
                }
                _ => {}
            }
        }
    }

    fn keep(&mut self, live: &Variables, set: &Variables) {
        self.permanent.add(&live.among(set));
        self.needs_frame = true;
    }
}
