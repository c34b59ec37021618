//! Strongly connected components of a call graph.

/// The components of a graph whose nodes are numbered from 0.
pub struct Components {
    /// The component of each node. An edge never leads to a higher one.
    pub of: Vec<usize>,
    /// Whether each node lies on a cycle.
    pub on_cycle: Vec<bool>,
}

impl Components {
    /// Finds them with Kosaraju's two searches, without recursion.
    pub fn new(successors: &[Vec<usize>]) -> Components {
        let mut predecessors = vec![Vec::new(); successors.len()];
        for (node, targets) in successors.iter().enumerate() {
            targets.iter().for_each(|&target| predecessors[target].push(node));
        }
        let mut of = vec![usize::MAX; successors.len()];
        for (component, root) in post_order(&predecessors).into_iter().rev().enumerate() {
            let mut pending = vec![root];
            while let Some(node) = pending.pop() {
                if of[node] == usize::MAX {
                    of[node] = component;
                    pending.extend(&successors[node]);
                }
            }
        }
        let on_cycle = (0..successors.len())
            .map(|node| successors[node].iter().any(|&target| of[target] == of[node]))
            .collect();
        Components { of, on_cycle }
    }
}

/// Every node, after the nodes that a depth-first search first reaches from it.
pub fn post_order(successors: &[Vec<usize>]) -> Vec<usize> {
    let mut order = Vec::with_capacity(successors.len());
    let mut seen = vec![false; successors.len()];
    for root in 0..successors.len() {
        if std::mem::replace(&mut seen[root], true) {
            continue;
        }
        let mut path = vec![(root, successors[root].iter())];
        while let Some((node, targets)) = path.last_mut() {
            match targets.find(|&&target| !seen[target]) {
                Some(&target) => {
                    seen[target] = true;
                    path.push((target, successors[target].iter()));
                }
                None => {
                    order.push(*node);
                    path.pop();
                }
            }
        }
    }
    order
}

#[cfg(test)]
mod tests {
    use super::Components;

    #[test]
    fn callees_come_first_and_cycles_are_found() {
        let graph = Components::new(&[vec![1], vec![2], vec![1, 3], vec![], vec![4]]);
        assert_eq!(graph.on_cycle, [false, true, true, false, true]);
        assert_eq!(graph.of[1], graph.of[2]);
        assert!(graph.of[3] < graph.of[1] && graph.of[1] < graph.of[0]);
    }
}
