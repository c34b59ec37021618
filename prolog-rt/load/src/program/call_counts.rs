//! Making a program count its calls, for `--profile`.

use std::sync::Arc;

use prolog_rt_core::term::{Functor, Node};

use super::{Loader, goal};
use crate::{PredicateName, SourceClause, StaticPredicate};

impl Loader {
    pub(super) fn count_calls(&mut self) {
        for predicate in self.predicates.iter_mut().filter(|it| it.clauses[0].source.is_some()) {
            let PredicateName { module, name, arity } = &predicate.name;
            let prefix = if &**module == "user" { String::new() } else { format!("{module}:") };
            let label = Node::Atom(format!("{prefix}{name}/{arity}").into());
            let top = if *arity == 0 {
                Node::Atom(name.clone())
            } else {
                Node::Struct(name.clone(), *arity as u32)
            };
            let head: Vec<Node> =
                [top].into_iter().chain((0..*arity as u32).map(Node::Var)).collect();
            let body =
                goal(",", &[&goal("$count_call", &[&[label]]).0, &[Node::Atom("fail".into())]]);
            let place = predicate.clauses[0].place.clone();
            let counter = SourceClause {
                term: goal(":-", &[&head, &body.0]),
                variable_names: Vec::new(),
                place,
                source: None,
            };
            let clauses = [counter].into_iter().chain(predicate.clauses.iter().cloned()).collect();
            let key =
                (self.machine.intern(module), Functor::new(self.machine.intern(name), *arity));
            let (name, meta_arguments) = (predicate.name.clone(), predicate.meta_arguments.clone());
            let (called_as, serves) = (predicate.called_as.clone(), predicate.serves.clone());
            *predicate =
                Arc::new(StaticPredicate { name, clauses, meta_arguments, called_as, serves });
            self.compiled.insert(key, predicate.clone());
        }
    }
}
