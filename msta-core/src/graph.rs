//! Directed graphs over small numbers, in two flat arrays, and their strongly connected components.

pub struct Graph {
    /// The successors of node `n` are `targets[starts[n]..starts[n + 1]]`.
    starts: Vec<u32>,
    targets: Vec<u32>,
}

impl Graph {
    /// Builds a graph from pairs `(from, to)`. The successors of a node keep the order of `edges`.
    pub fn new(nodes: usize, edges: &[(u32, u32)]) -> Graph {
        // A counting sort: count the edges out of each node, add up, and place each edge.
        let mut starts = vec![0_u32; nodes + 1];
        let counts = &mut starts[1..];
        for &(from, _) in edges {
            counts[from as usize] += 1;
        }
        for node in 1..nodes {
            counts[node] += counts[node - 1];
        }
        let (free, mut targets) = (&mut starts.clone()[..], vec![0; edges.len()]);
        let slots = &mut targets[..];
        for &(from, to) in edges {
            slots[free[from as usize] as usize] = to;
            free[from as usize] += 1;
        }
        Graph { starts, targets }
    }

    #[inline(always)]
    pub fn successors(&self, node: u32) -> &[u32] {
        let starts = self.starts.as_slice();
        &self.targets[starts[node as usize] as usize..starts[node as usize + 1] as usize]
    }

    /// Calls `visit` with each component, after all the components that it leads to.
    ///
    /// This is Tarjan's algorithm (1972), with a stack of its own in place of recursion.
    pub fn components(&self, visit: &mut dyn FnMut(&[u32])) {
        const DONE: u32 = u32::MAX;
        let nodes = self.starts.len() - 1;
        let (starts, targets) = (&self.starts[..], &self.targets[..]);
        // For each node, the lowest position on `open` that it reaches, counted from 1. It is 0
        // until the node is visited. `open` has the nodes whose component is not finished.
        let low = &mut vec![0_u32; nodes][..];
        let mut open: Vec<u32> = Vec::new();
        // The path of the depth-first search: a node, its position on `open`, and its next edge.
        let mut path: Vec<(u32, u32, u32)> = Vec::new();
        for root in 0..nodes {
            let mut entering = (low[root] == 0).then_some(root);
            loop {
                if let Some(node) = entering.take() {
                    open.push(node as u32);
                    low[node] = open.len() as u32;
                    path.push((node as u32, low[node], starts[node]));
                }
                let Some((node, height, edge)) = path.last_mut() else { break };
                let node = *node as usize;
                while *edge < starts[node + 1] {
                    let next = targets[*edge as usize] as usize;
                    if low[next] == 0 {
                        entering = Some(next);
                        break;
                    }
                    if low[next] < low[node] {
                        low[node] = low[next];
                    }
                    *edge += 1;
                }
                if entering.is_none() {
                    if low[node] == *height {
                        let first = *height as usize - 1;
                        visit(&open[first..]);
                        for &member in &open[first..] {
                            low[member as usize] = DONE;
                        }
                        open.truncate(first);
                    }
                    path.pop();
                }
            }
        }
    }

    /// The components in which a node leads back to itself, each in ascending order.
    pub fn cycles(&self) -> Vec<Vec<u32>> {
        let mut cycles = Vec::new();
        self.components(&mut |members| {
            if members.len() > 1 || self.successors(members[0]).contains(&members[0]) {
                let mut cycle = members.to_vec();
                cycle.sort_unstable();
                cycles.push(cycle);
            }
        });
        cycles
    }
}
