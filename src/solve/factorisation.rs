//! Least squares with one factorisation for any number of right-hand sides: min |Ax − b|² + ridge²·|x|².
//!
//! A solve applies each node's Qᵀ from the leaves up, and substitutes in each node's R from the root down. That costs
//! the size of the factors, where making them costs that times the skeletons' rank.

use super::cluster::{Cluster, bisect, stages};
use super::hierarchy::{Node, Task, eliminate, gather};
use super::qr::back_substitute;
use super::system::{Solution, System};
use crate::control::{Control, available};
use crate::error::Result;
use crate::geometry::{C, ZERO};
use crate::tuning::memory::ROOM_TO_KEEP;
use crate::tuning::solver::{DENSE, LEAF};

/// Nodes that are substituted together: enough to share among threads.
const GENERATION: usize = 256;

pub(crate) struct Factorisation {
    pub system: System,
    /// Children before their parents, and the root last.
    tree: Vec<(Cluster, usize)>,
    nodes: Vec<Node>,
}

/// What is wanted of a solve. Each takes more memory than the one before.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Keep {
    Strengths,
    /// Also F at the rows.
    Values,
    /// The strengths, and if the budget has room to spare, the factors for further solves. Those give values too.
    Factors,
}

/// What a node is told from above: the strengths that the rest sees of it, and the rest's field at its skeleton points.
#[derive(Clone, Default)]
struct Given {
    seen: Vec<C>,
    field: Vec<C>,
}

fn as_array<const K: usize>(solutions: Vec<Solution>) -> [Solution; K] {
    let mut solutions = solutions.into_iter();
    [(); K].map(|()| solutions.next().expect("each right-hand side has a solution"))
}

impl Factorisation {
    /// The solution for each right-hand side. Those have one value a row, without the row's weight. The ridge acts on the
    /// strengths as scaled by their poles' clearances.
    pub fn least_squares<const K: usize>(
        system: System,
        ridge: f64,
        sides: [&[f64]; K],
        keep: Keep,
        control: &Control,
    ) -> Result<([Solution; K], Option<Self>)> {
        let (count, leaf) = (system.poles.len(), if system.poles.len() <= DENSE { DENSE } else { LEAF });
        let bytes = count * ROOM_TO_KEEP;
        let keeps_q = keep == Keep::Factors && bytes <= control.room() && available(bytes, "").is_ok();
        let has_values = keep == Keep::Values;
        let task = Task { ridge, sides: &sides, keeps_q, interpolates: keeps_q || has_values };
        let factors = Self::new(system, task, leaf, control)?;
        let projected: Vec<&[Vec<f64>]> = factors.nodes.iter().map(|node| &node.projected[..]).collect();
        Ok((as_array(factors.substitute_all(&projected, has_values, control)?), keeps_q.then_some(factors)))
    }

    fn new(system: System, task: Task, leaf: usize, control: &Control) -> Result<Self> {
        let tree = bisect(&system, leaf, control)?;
        let nodes = eliminate(&system, &tree, task, control)?;
        Ok(Self { system, tree, nodes })
    }

    pub fn memory(&self) -> usize {
        self.nodes.iter().map(Node::memory).sum()
    }

    /// The solution for each of some further right-hand sides.
    pub fn solve<const K: usize>(&self, sides: [&[f64]; K], control: &Control) -> Result<[Solution; K]> {
        self.solve_many(&sides, control).map(as_array)
    }

    pub fn solve_many(&self, sides: &[&[f64]], control: &Control) -> Result<Vec<Solution>> {
        let mut projected: Vec<Vec<Vec<f64>>> = vec![Vec::new(); self.tree.len()];
        for stage in stages(&self.tree) {
            let done = control.map(stage.len(), 2, |k| {
                let (index, from_child) = (stage[k], |child: usize| (&self.nodes[child], &projected[child][..]));
                let own = gather(&self.system, &self.tree[index].0, index + 1 == self.tree.len(), sides, from_child);
                self.nodes[index].q.as_ref().expect("factors are handed out only with their Q").project(own)
            })?;
            stage.into_iter().zip(done).for_each(|(index, own)| projected[index] = own);
        }
        self.substitute_all(&projected.iter().map(Vec::as_slice).collect::<Vec<_>>(), true, control)
    }

    /// Goes down the tree a generation at a time.
    fn substitute_all(&self, projected: &[&[Vec<f64>]], has_values: bool, control: &Control) -> Result<Vec<Solution>> {
        let (system, root, count) = (&self.system, self.tree.len() - 1, projected[0].len());
        let empty = Solution {
            strengths: vec![ZERO; system.poles.len()],
            unknowns: vec![0.0; system.unknowns],
            values: vec![ZERO; if has_values { system.rows.len() } else { 0 }],
        };
        let (mut solutions, mut pending) = (vec![empty; count], vec![(root, vec![Given::default(); count])]);
        while !pending.is_empty() {
            let generation = pending.split_off(pending.len().saturating_sub(GENERATION));
            let found = control.map(generation.len(), 2, |j| {
                let (index, given) = &generation[j];
                let own = |k: usize| self.substitute(*index, &projected[*index][k], &given[k], &solutions[k].unknowns);
                let (own, finished): (Vec<Given>, Vec<Vec<f64>>) = (0..count).map(own).unzip();
                let passed = match &self.tree[*index].0 {
                    Cluster::Leaf { poles, rows } if has_values => vec![self.add_own_field(*index, poles, rows, own)],
                    Cluster::Leaf { .. } => vec![own],
                    Cluster::Pair(pair) => Vec::from([0, 1].map(|k| self.hand_down(*index, *pair, k, &own))),
                };
                (passed, finished)
            })?;
            for ((index, _), (mut passed, finished)) in generation.into_iter().zip(found) {
                for (solution, values) in solutions.iter_mut().zip(finished) {
                    self.nodes[index].unknowns[0].iter().zip(values).for_each(|(&j, x)| solution.unknowns[j] = x);
                }
                match &self.tree[index].0 {
                    Cluster::Leaf { poles, rows } => self.read_leaf(poles, rows, passed.remove(0), &mut solutions),
                    Cluster::Pair(pair) => pending.extend(pair.iter().copied().zip(passed)),
                }
            }
        }
        Ok(solutions)
    }

    /// All of a node's strengths with the outside field at its skeleton points, and the unknowns that it eliminated.
    fn substitute(&self, index: usize, projected: &[f64], given: &Given, unknowns: &[f64]) -> (Given, Vec<f64>) {
        let node = &self.nodes[index];
        let gone = node.solved.nrows();
        let mut x = projected[..gone].to_vec();
        x.extend(given.seen.iter().chain(&given.field).flat_map(|z| [z.re, z.im]));
        x.extend(node.unknowns[1].iter().map(|&j| unknowns[j]));
        back_substitute(&node.solved, &mut x);
        let (dropped, finished) = x[..gone].split_at(2 * node.poles.dropped.len());
        let dropped: Vec<C> = dropped.chunks_exact(2).map(|pair| C::new(pair[0], pair[1])).collect();
        let mut shown = vec![ZERO; given.seen.len()];
        node.poles.weights.apply(&dropped, &mut shown);
        let mut strengths = vec![ZERO; shown.len() + dropped.len()];
        node.poles.dropped.iter().zip(dropped).for_each(|(&j, strength)| strengths[j] = strength);
        node.poles.kept.iter().enumerate().for_each(|(k, &j)| strengths[j] = given.seen[k] - shown[k]);
        (Given { seen: strengths, field: given.field.clone() }, finished.to_vec())
    }

    /// What child `k` is told, from its parent's strengths and field: its own share, with its sibling's field added.
    fn hand_down(&self, index: usize, pair: [usize; 2], k: usize, parent: &[Given]) -> Vec<Given> {
        let interfaces = pair.map(|child| &self.nodes[child].interface);
        let across = self.system.block(&interfaces[k].points, &interfaces[1 - k].poles, &[]);
        let share = |parent: &Given| {
            let strengths: [&[C]; 2] = parent.seen.split_at(interfaces[0].poles.len()).into();
            let field = self.nodes[index].points.interpolate(&parent.field);
            let fields: [&[C]; 2] = field.split_at(interfaces[0].points.len()).into();
            let mut field = fields[k].to_vec();
            across.apply(strengths[1 - k], &mut field);
            Given { seen: strengths[k].to_vec(), field }
        };
        parent.iter().map(share).collect()
    }

    /// A leaf's strengths, with the whole field at all its points.
    fn add_own_field(&self, index: usize, poles: &[usize], rows: &[usize], own: Vec<Given>) -> Vec<Given> {
        let block = self.system.block(&self.system.points_of(rows), poles, &[]);
        let whole = |Given { seen, field }: Given| {
            let mut field = self.nodes[index].points.interpolate(&field);
            block.apply(&seen, &mut field);
            Given { seen, field }
        };
        own.into_iter().map(whole).collect()
    }

    fn read_leaf(&self, poles: &[usize], rows: &[usize], own: Vec<Given>, solutions: &mut [Solution]) {
        let system = &self.system;
        for (Given { seen, field }, Solution { strengths, values, .. }) in own.into_iter().zip(solutions) {
            poles.iter().zip(seen).for_each(|(&j, strength)| strengths[j] = strength * system.poles[j].clearance);
            let mut first = 0;
            for &i in if values.is_empty() { &[] } else { rows } {
                values[i] = field[first];
                first += system.rows[i].points.len();
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::system::Pole;
    use super::*;
    use std::f64::consts::TAU;

    #[test]
    fn one_factorisation_dense_or_hierarchical_recovers_several_exact_functions() {
        // Twelve circular holes with 40 poles each. Re F is given up to a constant on each, and F vanishes at infinity.
        let centres: Vec<C> = (0..12).map(|j| C::new(f64::from(j % 4), f64::from(j / 4)) * 3.0).collect();
        let first = |z: C| centres.iter().map(|a| (C::new(0.3, a.re / 9.0) / (z - a - 0.1)).exp() - 1.0).sum::<C>();
        let second = |z: C| centres.iter().map(|a| ((z - a - 0.15) / (z - a + C::new(0.0, 0.1))).ln()).sum::<C>();
        let exact: [&dyn Fn(C) -> C; 2] = [&first, &second];
        let circle = |centre: C, radius: f64, n: u32| {
            (0..n).map(move |k| centre + C::from_polar(radius, TAU * f64::from(k) / f64::from(n)))
        };
        let pole = |position: C| Pole { position, variable: None, clearance: 0.5, site: position };
        let poles: Vec<Pole> = centres.iter().flat_map(|&centre| circle(centre, 0.5, 40)).map(pole).collect();
        let rows: Vec<(usize, C)> =
            (0..12).flat_map(|hole| circle(centres[hole], 1.0, 120).map(move |z| (hole, z))).collect();
        let sides = exact.map(|exact| Vec::from_iter(rows.iter().map(|&(hole, z)| exact(z).re - hole as f64)));
        let control = Control::new(2, usize::MAX, None);
        for leaf in [usize::MAX, LEAF, 30] {
            let mut system = System::new(poles.clone(), Vec::new(), centres.len());
            rows.iter().for_each(|&(hole, z)| system.push(1.0 + z.re.abs(), [(z, C::ONE)], [(hole, -1.0)]));
            let factors = Factorisation::new(
                system,
                Task { ridge: 1e-13, sides: &[], keeps_q: true, interpolates: true },
                leaf,
                &control,
            )
            .unwrap();
            for (solution, exact) in factors.solve([&sides[0], &sides[1]], &control).unwrap().iter().zip(exact) {
                assert!(
                    solution
                        .unknowns
                        .iter()
                        .zip(0..)
                        .all(|(constant, hole)| (constant - f64::from(hole)).abs() < 1e-10)
                );
                assert!(rows.iter().zip(&solution.values).all(|(row, value)| (value - exact(row.1)).norm() < 1e-10));
                for z in centres.iter().flat_map(|&centre| circle(centre, 1.0, 7)) {
                    let sum: C = poles.iter().zip(&solution.strengths).map(|(pole, q)| q / (z - pole.position)).sum();
                    assert!((sum - exact(z)).norm() < 1e-10, "leaves of {leaf}: {:e}", (sum - exact(z)).norm());
                }
            }
        }
    }
}
