//! Hierarchical QR of a Cauchy least-squares matrix, in time linear in the dipoles. A dense QR is the tree with one node.
//!
//! A node owns some strengths q and some rows. Its interaction with all the rest has low rank, in both directions:
//!
//! - the rest sees q only as s = q_kept + W·q_dropped, the strengths of a few skeleton poles;
//! - its rows see the rest only through φ, the outside field at a few skeleton points.
//!
//! So its rows are \[A_dropped − A_kept·W | A_kept | B\]·(q_dropped, s, φ), and q_dropped appears in no other row. A QR
//! factorisation eliminates q_dropped, and leaves a small triangle in (s, φ). The parent stacks its two children's
//! triangles, writes each one's φ as the sibling's field plus its own φ, and does the same.
//!
//! The skeletons are the recursive skeletonisation of P. G. Martinsson and V. Rokhlin, "A fast
//! direct solver for boundary integral equations in two dimensions", J. Comput. Phys. 205 (2005). K. L. Ho and
//! L. Greengard, "A fast semidirect least squares algorithm for hierarchically block separable matrices", SIAM J. Matrix
//! Anal. Appl. 35 (2014), apply it to least squares.

use super::cluster::{Cluster, stages};
use super::kernel::{Split, Weights};
use super::qr::{Reflectors, triangulate};
use super::skeleton::Skeleton;
use super::system::System;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Bounds, BoxTree, C, abs};
use crate::tuning::solver::{FINEST_COMPRESSION, PROXY};
use faer::linalg::matmul::matmul;
use faer::reborrow::ReborrowMut;
use faer::{Accum, Mat, MatMut, MatRef, Par};
use std::f64::consts::TAU;

/// Bytes from which a block is worth a check of its own.
const LARGE_BLOCK: usize = 2 << 20;
/// Nodes that are eliminated together: enough to share among threads.
const PART: usize = 64;

/// What a node shows to the rest.
#[derive(Clone, Default)]
pub(super) struct Interface {
    pub poles: Vec<usize>,
    pub points: Vec<C>,
}

/// A node's rows before elimination. The columns are (re, im) of its poles' strengths, (re, im) of the outside's
/// field at its skeleton points, and the unknowns.
struct Rows {
    own: Mat<f64>,
    incoming: Mat<f64>,
    rest: Mat<f64>,
    /// Each unknown with the number of the system's rows here that use it.
    unknowns: Vec<(usize, usize)>,
}

pub(super) struct Node {
    pub interface: Interface,
    /// What the parent takes over.
    remainder: Option<Rows>,
    pub poles: Skeleton,
    pub points: Skeleton,
    /// The unknowns eliminated here, then those passed on.
    pub unknowns: [Vec<usize>; 2],
    /// The rows of R that give the eliminated strengths and unknowns.
    pub solved: Mat<f64>,
    /// Qᵀ times each of the first right-hand sides.
    pub projected: Vec<Vec<f64>>,
    pub q: Option<Reflectors>,
}

impl Node {
    pub fn memory(&self) -> usize {
        let remainder = self.remainder.iter().flat_map(|rows| [&rows.own, &rows.incoming, &rows.rest]);
        let matrices = remainder
            .chain([&self.solved])
            .chain(self.q.iter().map(|q| &q.lower))
            .map(|matrix| matrix.nrows().next_multiple_of(8) * matrix.ncols());
        let skeletons =
            [&self.poles, &self.points].map(|one| one.weights.data.len() + 4 * one.kept.len() + one.dropped.len());
        8 * matrices.chain(skeletons).sum::<usize>()
    }
}

struct Solver<'a> {
    system: &'a System,
    tree: &'a [(Cluster, usize)],
    nodes: Vec<Option<Node>>,
    /// For each unknown, the number of rows that use it.
    uses: Vec<usize>,
    task: Task<'a>,
    /// The tolerance of the skeletons.
    compression: f64,
    control: &'a Control,
}

#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub ridge: f64,
    /// The first right-hand sides, which are projected as the factors are made.
    pub sides: &'a [&'a [f64]],
    /// Whether each node's Q is kept for later ones. That about doubles the memory.
    pub keeps_q: bool,
    /// Whether the leaves can give the field at all their points, which is a quarter of what is kept without Q.
    pub interpolates: bool,
}

/// The right-hand sides of one node: those of a leaf's own rows, or what a pair's children have passed on.
pub(super) fn gather<'a>(
    system: &System,
    cluster: &Cluster,
    is_root: bool,
    sides: &[&[f64]],
    child: impl Fn(usize) -> (&'a Node, &'a [Vec<f64>]),
) -> Vec<Vec<f64>> {
    let one = |(k, side): (usize, &&[f64])| {
        let weighted = |i: usize| side[i] * system.rows[i].weight;
        let passed_on = |(node, projected): (&Node, &'a [Vec<f64>])| &projected[k][node.solved.nrows()..];
        let mut b: Vec<f64> = match cluster {
            Cluster::Leaf { poles, rows } => {
                let ties = poles.iter().filter_map(|&j| system.link(j)).flat_map(|_| [0.0; 2]);
                rows.iter().copied().map(weighted).chain(ties).collect()
            }
            Cluster::Pair(pair) => pair.map(&child).into_iter().flat_map(passed_on).copied().collect(),
        };
        if is_root {
            b.extend(system.pointless_rows().map(weighted));
        }
        b
    };
    sides.iter().enumerate().map(one).collect()
}

/// Eliminates every node of a tree. Blocks are compressed until the heaviest row is off by no more than the ridge.
pub(super) fn eliminate(
    system: &System,
    tree: &[(Cluster, usize)],
    task: Task,
    control: &Control,
) -> Result<Vec<Node>> {
    let ridge = task.ridge;
    let mut uses = vec![0; system.unknowns];
    system.factors.iter().for_each(|&(j, _)| uses[j] += 1);
    (0..system.poles.len()).filter_map(|j| system.link(j)).for_each(|(_, unknown)| uses[unknown] += 1);
    let heaviest = system.points.iter().map(|point| abs(point.1)).fold(1.0, f64::max);
    let compression = (ridge / heaviest).max(FINEST_COMPRESSION);
    let mut solver =
        Solver { system, nodes: tree.iter().map(|_| None).collect(), tree, uses, task, compression, control };
    solver.eliminate_all()?;
    Ok(solver.nodes.into_iter().flatten().collect())
}

impl Solver<'_> {
    fn node(&self, index: usize) -> &Node {
        self.nodes[index].as_ref().expect("children are eliminated before their parent")
    }

    fn is_leaf(&self, index: usize) -> bool {
        matches!(self.tree[index].0, Cluster::Leaf { .. })
    }

    /// The poles and points of a node as they now stand.
    fn interface(&self, index: usize) -> Interface {
        let system = self.system;
        match (&self.nodes[index], &self.tree[index].0) {
            (Some(node), _) => node.interface.clone(),
            (None, Cluster::Leaf { poles, rows }) => Interface { poles: poles.clone(), points: system.points_of(rows) },
            (None, Cluster::Pair(pair)) => {
                let [a, b] = pair.map(|child| &self.node(child).interface);
                Interface { poles: [&a.poles[..], &b.poles].concat(), points: [&a.points[..], &b.points].concat() }
            }
        }
    }

    fn eliminate_all(&mut self) -> Result<()> {
        let mut front = Vec::from_iter((0..self.tree.len()).filter(|&j| self.is_leaf(j)));
        for level in stages(self.tree) {
            let mut children: Vec<usize> = level.iter().flat_map(|&j| self.tree[j].0.children()).copied().collect();
            children.sort_unstable();
            front.retain(|j| children.binary_search(j).is_err() && level.binary_search(j).is_err());
            front.splice(0..0, level.iter().copied());
            let interfaces: Vec<Interface> = front.iter().map(|&j| self.interface(j)).collect();
            let _held = self.control.hold(self.nodes.iter().flatten().map(Node::memory).sum());
            let (kept, threads) = self.reserve(&level, &interfaces)?;
            let _reserved = self.control.hold(kept);
            let boxes: Vec<Bounds> = interfaces
                .iter()
                .map(|interface| self.pole_bounds(interface).with(Bounds::of(interface.points.iter().copied())))
                .collect();
            let index = BoxTree::new(&boxes);
            // A part at a time, so that the memory of the children's remainders serves the next part.
            for (part, first) in level.chunks(PART).zip((0..).step_by(PART)) {
                let job = |k: usize| self.eliminate(part[k], first + k, &interfaces, &index);
                for (&j, node) in part.iter().zip(self.control.map_on(threads, part.len(), 1, job)?) {
                    self.nodes[j] = Some(node?);
                    for &child in self.tree[j].0.children() {
                        self.nodes[child].iter_mut().for_each(|node| node.remainder = None);
                    }
                }
            }
        }
        Ok(())
    }

    /// Checks the memory for one level. Returns what its results take, and the threads that have room to work, so that
    /// a budget that serves one thread serves any number.
    fn reserve(&self, level: &[usize], interfaces: &[Interface]) -> Result<(usize, usize)> {
        let (mut kept, mut largest) = (0, 1);
        for (&j, Interface { poles, points }) in level.iter().zip(interfaces) {
            // A leaf's points are its rows, of which a few hundred at most join the skeleton.
            let (poles, points) = (2 * poles.len(), if self.is_leaf(j) { points.len() } else { 2 * points.len() });
            let unknowns = match &self.tree[j].0 {
                Cluster::Leaf { .. } => self.system.factors.len() / self.system.rows.len().max(1),
                Cluster::Pair(pair) => pair.iter().map(|&child| self.node(child).unknowns[1].len()).sum(),
            };
            let unknowns = unknowns.min(self.system.unknowns);
            let incoming = match (interfaces.len(), self.is_leaf(j)) {
                (1, true) => 0,
                (_, true) => points.min(400),
                (_, false) => points,
            };
            let columns = poles + unknowns + incoming;
            kept += 8 * ((poles + points) * if self.task.keeps_q { columns } else { poles } + 2 * unknowns * columns);
            largest = largest.max(24 * (poles + points + 2 * unknowns) * columns);
        }
        let threads =
            (self.control.room().saturating_sub(kept) / largest).clamp(1, self.control.threads().min(level.len()));
        self.afford(kept + threads * largest).map(|()| (kept, threads))
    }

    fn afford(&self, bytes: usize) -> Result<()> {
        self.control.afford(bytes, &format!("solving for {} dipoles", self.system.poles.len()))
    }

    /// A block of the Cauchy matrix against a node's neighbours, who may be many. Its skeleton takes two copies.
    fn near_block(&self, points: &[C], poles: &[usize], proxies: &[(C, f64)]) -> Result<Split> {
        if let bytes @ LARGE_BLOCK.. = 48 * points.len() * (poles.len() + proxies.len()) {
            self.afford(bytes)?;
        }
        Ok(self.system.block(points, poles, proxies))
    }

    fn pole_bounds(&self, interface: &Interface) -> Bounds {
        let supports = interface.poles.iter().map(|&j| self.system.support(j));
        supports.fold(Bounds::EMPTY, |all, (centre, radius)| all.with(Bounds::around(centre, radius)))
    }

    /// The skeletons of the poles and the points of `interfaces[own]`, against all other interfaces.
    fn skeletons(&self, own: usize, interfaces: &[Interface], index: &BoxTree) -> Result<[Skeleton; 2]> {
        let (system, interface) = (self.system, &interfaces[own]);
        if interfaces.len() == 1 {
            return Ok([Skeleton::none(interface.poles.len()), Skeleton::none(interface.points.len())]);
        }
        let count = (-self.compression.ln() / PROXY.ln()).ceil();
        let circle = |centre: C, radius: f64| {
            (0..count as u32).map(move |j| centre + C::from_polar(radius, TAU * f64::from(j) / count))
        };
        let neighbours = |centre: C, radius: f64| {
            let mut near = Vec::new();
            index.search(
                |bounds| bounds.distance_squared(centre) <= radius * radius,
                |j| near.extend((j != own).then_some(&interfaces[j])),
            );
            near
        };
        let expect = |rank: usize| system.is_sketched.then_some(rank);
        let mut skeletons = [Skeleton::default(), Skeleton::default()];
        if !interface.poles.is_empty() {
            let centre = self.pole_bounds(interface).centre();
            let reach = interface.poles.iter().map(|&j| system.support(j)).map(|(z, radius)| abs(z - centre) + radius);
            let radius = PROXY * reach.fold(1e-13, f64::max);
            let near = neighbours(centre, radius).into_iter().flat_map(|interface| &interface.points);
            let points: Vec<C> =
                near.copied().filter(|&z| abs(z - centre) < radius).chain(circle(centre, radius)).collect();
            let block = self.near_block(&points, &interface.poles, &[])?;
            skeletons[0] = Skeleton::new(&block, false, expect(interface.poles.len()), self.compression, self.control)?;
        }
        if !interface.points.is_empty() {
            let centre = Bounds::of(interface.points.iter().copied()).centre();
            let radius = PROXY * interface.points.iter().map(|&z| abs(z - centre)).fold(1e-13, f64::max);
            let is_near = |&j: &usize| abs(system.support(j).0 - centre) < radius + system.support(j).1;
            let poles: Vec<usize> = neighbours(centre, radius)
                .into_iter()
                .flat_map(|interface| &interface.poles)
                .copied()
                .filter(is_near)
                .collect();
            let proxies: Vec<(C, f64)> = circle(centre, radius).map(|z| (z, radius - radius / PROXY)).collect();
            let (block, expected) =
                (self.near_block(&interface.points, &poles, &proxies)?, skeletons[0].kept.len() * 5 / 4);
            skeletons[1] =
                Skeleton::new(&block, true, expect(expected.max(proxies.len())), self.compression, self.control)?;
        }
        Ok(skeletons)
    }

    fn eliminate(&self, index: usize, own: usize, interfaces: &[Interface], near: &BoxTree) -> Result<Node> {
        let [poles, points] = self.skeletons(own, interfaces, near)?;
        let is_root = interfaces.len() == 1;
        let mut rows = match &self.tree[index].0 {
            Cluster::Leaf { rows, .. } => self.leaf_rows(rows, &interfaces[own], &points),
            Cluster::Pair(pair) => self.merged_rows(pair.map(|child| self.node(child)), &points),
        };
        if is_root {
            self.add_pointless_rows(&mut rows);
        }
        let (finished, live): (Vec<usize>, Vec<usize>) =
            (0..rows.unknowns.len()).partition(|&k| rows.unknowns[k].1 == self.uses[rows.unknowns[k].0]);
        // Columns: dropped poles, finished unknowns | kept poles, incoming field, live unknowns.
        let (dropped, kept, field) = (2 * poles.dropped.len(), 2 * poles.kept.len(), rows.incoming.ncols());
        let gone = dropped + finished.len();
        let mut matrix = Mat::zeros(rows.own.nrows(), gone + kept + field + live.len());
        let columns = pairs(&poles.dropped).map(|j| rows.own.col(j)).chain(finished.iter().map(|&k| rows.rest.col(k)));
        let columns = columns.chain(pairs(&poles.kept).map(|j| rows.own.col(j))).chain(rows.incoming.col_iter());
        let columns = columns.chain(live.iter().map(|&k| rows.rest.col(k)));
        matrix.col_iter_mut().zip(columns).for_each(|(mut to, from)| to.copy_from(from));
        // The kept poles' strengths now stand for what the outside sees, the dropped poles' part included.
        let (left, right) = matrix.split_at_col_mut(gone);
        add_product(left.subcols_mut(0, dropped), right.as_ref().subcols(0, kept), poles.weights.real().as_ref(), -1.0);
        let (unknowns, height) = (std::mem::take(&mut rows.unknowns), matrix.ncols() - gone);
        drop(rows);
        let (q, r) = triangulate(matrix, gone, self.task.ridge, self.control)?;
        let from_child = |child: usize| (self.node(child), &self.node(child).projected[..]);
        let projected = q.project(gather(self.system, &self.tree[index].0, is_root, self.task.sides, from_child));
        let part = |first: usize, width: usize| r.submatrix(gone, gone + first, height, width).to_owned();
        let remainder = Rows {
            own: part(0, kept),
            incoming: part(kept, field),
            rest: part(kept + field, live.len()),
            unknowns: live.iter().map(|&k| unknowns[k]).collect(),
        };
        let interface = Interface {
            poles: poles.kept.iter().map(|&j| interfaces[own].poles[j]).collect(),
            points: points.kept.iter().map(|&j| interfaces[own].points[j]).collect(),
        };
        let unknowns = [finished, live].map(|list| list.iter().map(|&k| unknowns[k].0).collect());
        Ok(Node {
            interface,
            remainder: Some(remainder),
            poles,
            points: if self.task.interpolates || !self.is_leaf(index) { points } else { Skeleton::default() },
            unknowns,
            solved: r.subrows(0, gone).to_owned(),
            projected,
            q: self.task.keeps_q.then_some(q),
        })
    }

    fn leaf_rows(&self, rows: &[usize], interface: &Interface, points: &Skeleton) -> Rows {
        let system = self.system;
        let weights = rows.iter().map(|&row| &system.points[system.rows[row].points.clone()]);
        let weights = Weights::new(weights.map(|points| points.iter().map(|point| point.1)));
        let weigh = |block: Split| weights.times(&block);
        let (own, incoming) =
            (weigh(system.block(&interface.points, &interface.poles, &[])), weigh(points.interpolation()));
        let (rest, unknowns) = self.unknown_columns(rows);
        let mut rows = Rows { own, incoming, rest, unknowns };
        self.tie_links(&interface.poles, &mut rows);
        rows
    }

    /// Adds for each link among a leaf's poles the rows Re q = its unknown and Im q = 0.
    fn tie_links(&self, poles: &[usize], rows: &mut Rows) {
        for (k, (_, unknown)) in poles.iter().enumerate().filter_map(|(k, &j)| Some((k, self.system.link(j)?))) {
            let (first, tie) = (rows.own.nrows(), Mat::from_fn(2, 1, |i, _| [-1.0, 0.0][i]));
            (rows.rest, rows.unknowns) = stack([(&rows.rest, &rows.unknowns), (&tie, &[(unknown, 1)])]);
            rows.own.resize_with(first + 2, rows.own.ncols(), |i, j| f64::from(j + first == 2 * k + i));
            rows.incoming.resize_with(first + 2, rows.incoming.ncols(), |_, _| 0.0);
        }
    }

    /// The unknowns' columns of some rows of the system.
    fn unknown_columns(&self, rows: &[usize]) -> (Mat<f64>, Vec<(usize, usize)>) {
        let factors = |row: usize| &self.system.factors[self.system.rows[row].unknowns.clone()];
        let unknowns = tally(rows.iter().flat_map(|&row| factors(row)).map(|&(j, _)| (j, 1)));
        let mut rest = Mat::zeros(rows.len(), unknowns.len());
        for (i, &row) in rows.iter().enumerate() {
            factors(row).iter().for_each(|&(j, factor)| rest[(i, unknowns.partition_point(|u| u.0 < j))] += factor);
        }
        (rest, unknowns)
    }

    /// Rows that tie unknowns alone belong to no cluster, and join the root.
    fn add_pointless_rows(&self, rows: &mut Rows) {
        let extra: Vec<usize> = self.system.pointless_rows().collect();
        let (rest, unknowns) = self.unknown_columns(&extra);
        (rows.rest, rows.unknowns) = stack([(&rows.rest, &rows.unknowns), (&rest, &unknowns)]);
        rows.own.resize_with(rows.rest.nrows(), rows.own.ncols(), |_, _| 0.0);
        rows.incoming = Mat::zeros(rows.rest.nrows(), 0);
    }

    fn merged_rows(&self, children: [&Node; 2], points: &Skeleton) -> Rows {
        let parts = children.map(|child| child.remainder.as_ref().expect("a remainder lasts until its parent is done"));
        let (rest, unknowns) = stack(parts.map(|part| (&part.rest, &part.unknowns[..])));
        let mut own = Mat::zeros(rest.nrows(), parts[0].own.ncols() + parts[1].own.ncols());
        let mut incoming = Mat::zeros(rest.nrows(), 2 * points.kept.len());
        let spread = points.interpolation().real();
        for (k, part) in parts.iter().enumerate() {
            let (top, height) = (k * parts[0].own.nrows(), part.own.nrows());
            let (left, right) = own.subrows_mut(top, height).split_at_col_mut(parts[0].own.ncols());
            let (mut same, other) = if k == 0 { (left, right) } else { (right, left) };
            same.rb_mut().copy_from(&part.own);
            let across = self.system.block(&children[k].interface.points, &children[1 - k].interface.poles, &[]);
            add_product(other, part.incoming.as_ref(), across.real().as_ref(), 1.0);
            let spread = spread.subrows(k * parts[0].incoming.ncols(), part.incoming.ncols());
            add_product(incoming.subrows_mut(top, height), part.incoming.as_ref(), spread, 1.0);
        }
        Rows { own, incoming, rest, unknowns }
    }
}

/// The real columns of some complex ones.
fn pairs(columns: &[usize]) -> impl Iterator<Item = usize> {
    columns.iter().flat_map(|&j| [2 * j, 2 * j + 1])
}

fn add_product(to: MatMut<f64>, a: MatRef<f64>, b: MatRef<f64>, factor: f64) {
    matmul(to, Accum::Add, a, b, factor, Par::Seq);
}

/// The counts of each unknown added up, in order of the unknowns.
fn tally(counts: impl Iterator<Item = (usize, usize)>) -> Vec<(usize, usize)> {
    let mut counts: Vec<(usize, usize)> = counts.collect();
    counts.sort_unstable();
    counts.chunk_by(|a, b| a.0 == b.0).map(|run| (run[0].0, run.iter().map(|count| count.1).sum())).collect()
}

type Unknowns<'a> = (&'a Mat<f64>, &'a [(usize, usize)]);

/// One block of unknowns' columns above another, over the unknowns of both.
fn stack(parts: [Unknowns; 2]) -> (Mat<f64>, Vec<(usize, usize)>) {
    let unknowns = tally(parts.iter().flat_map(|part| part.1).copied());
    let mut rest = Mat::zeros(parts[0].0.nrows() + parts[1].0.nrows(), unknowns.len());
    for (k, (matrix, own)) in parts.iter().enumerate() {
        let targets = own.iter().map(|&(j, _)| unknowns.partition_point(|u| u.0 < j));
        for (from, to) in matrix.col_iter().zip(targets) {
            rest.col_mut(to).subrows_mut(k * parts[0].0.nrows(), matrix.nrows()).copy_from(from);
        }
    }
    (rest, unknowns)
}
