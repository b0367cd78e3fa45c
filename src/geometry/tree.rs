//! A tree of boxes, for nearest-item and overlap searches in logarithmic time.

use super::corridor::{Bundle, Corridor};
use super::piece::Piece;
use super::plane::{Bounds, C, I, cross, dot, unit};

/// Items a leaf: testing a few is cheaper than descending further.
const LEAF: usize = 4;
/// Halving fewer than 2^32 items gives no deeper a tree, so searches need no heap.
const DEPTH: usize = 34;

#[derive(Clone, Debug)]
struct Node {
    bounds: Bounds,
    /// A leaf's first item, or the second child: the first follows its parent.
    first: u32,
    /// Zero unless a leaf.
    count: u32,
    /// An index into `corridors`, or past its end.
    corridor: u32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct BoxTree {
    nodes: Vec<Node>,
    items: Vec<u32>,
    corridors: Vec<Corridor>,
}

impl BoxTree {
    pub fn new(boxes: &[Bounds]) -> Self {
        Self::build(boxes, None)
    }

    pub fn of_points(points: &[C]) -> Self {
        Self::new(&Vec::from_iter(points.iter().map(|&z| Bounds::around(z, 0.0))))
    }

    /// The tree of some pieces, which also tells apart those whose boxes overlap.
    pub(super) fn of_pieces(pieces: &[Piece]) -> Self {
        Self::build(&pieces.iter().map(Piece::bounds).collect::<Vec<_>>(), Some(pieces))
    }

    fn build(boxes: &[Bounds], pieces: Option<&[Piece]>) -> Self {
        let mut tree = Self { items: (0..boxes.len() as u32).collect(), ..Self::default() };
        if !boxes.is_empty() {
            tree.grow(boxes, pieces, 0, boxes.len());
        }
        tree
    }

    fn grow(&mut self, boxes: &[Bounds], pieces: Option<&[Piece]>, first: usize, count: usize) {
        let items = &mut self.items[first..first + count];
        let bounds = items.iter().fold(Bounds::EMPTY, |all, &i| all.with(boxes[i as usize]));
        let node = self.nodes.len();
        self.nodes.push(Node { bounds, first: first as u32, count: count as u32, corridor: u32::MAX });
        if count > LEAF {
            let extent = bounds.extent();
            let mut way = if extent.re > extent.im { C::ONE } else { I };
            if let Some(bundle) = pieces.and_then(|all| Bundle::of(items.iter().map(|&i| &all[i as usize]), bounds)) {
                way = bundle.across.unwrap_or(way);
                self.nodes[node].corridor = self.corridors.len() as u32;
                self.corridors.push(bundle.corridor);
            }
            let key = |&i: &u32| dot(way, boxes[i as usize].centre());
            items.select_nth_unstable_by(count / 2, |a, b| key(a).total_cmp(&key(b)));
            self.grow(boxes, pieces, first, count / 2);
            (self.nodes[node].first, self.nodes[node].count) = (self.nodes.len() as u32, 0);
            self.grow(boxes, pieces, first + count / 2, count - count / 2);
        }
    }

    fn leaf(&self, node: &Node) -> impl Iterator<Item = usize> {
        self.items[node.first as usize..][..node.count as usize].iter().map(|&i| i as usize)
    }

    fn corridor(&self, node: &Node) -> Option<&Corridor> {
        self.corridors.get(node.corridor as usize)
    }

    /// No more than the squared distance from `z` to a node's items.
    #[inline]
    fn distance_squared(&self, index: u32, z: C) -> f64 {
        let node = &self.nodes[index as usize];
        let to_box = node.bounds.distance_squared(z);
        self.corridor(node).map_or(to_box, |corridor| to_box.max(corridor.distance(z).powi(2)))
    }

    /// The least of `within` and `distance(item, least so far)` over the items, each of which lies in its box.
    pub fn nearest(&self, z: C, within: f64, mut distance: impl FnMut(usize, f64) -> f64) -> f64 {
        let mut least = within;
        let mut stack = [(0u32, 0.0); DEPTH];
        let mut height = usize::from(!self.nodes.is_empty());
        while height > 0 {
            height -= 1;
            let (index, squared) = stack[height];
            if squared >= least * least {
                continue;
            }
            let node = &self.nodes[index as usize];
            if node.count > 0 {
                for item in self.leaf(node) {
                    least = least.min(distance(item, least));
                }
            } else {
                let [a, b] = [index + 1, node.first].map(|i| (i, self.distance_squared(i, z)));
                (stack[height], stack[height + 1]) = if a.1 < b.1 { (b, a) } else { (a, b) };
                height += 2;
            }
        }
        least
    }

    /// Visits the items of every leaf whose box, like its ancestors', is `wanted`.
    pub fn search(&self, wanted: impl Fn(&Bounds) -> bool, visit: impl FnMut(usize)) {
        self.walk(|node| wanted(&node.bounds), visit);
    }

    /// Visits at least the items that come within `gap` of a piece.
    pub(super) fn search_along(&self, piece: &Piece, gap: f64, visit: impl FnMut(usize)) {
        let (bounds, along) = (piece.bounds().grown(gap), unit(piece.end - piece.start));
        let is_near = |node: &Node| {
            let half = node.bounds.extent() / 2.0;
            let reach = half.re * along.im.abs() + half.im * along.re.abs() + piece.bulge + gap;
            node.bounds.meets(&bounds)
                && cross(along, node.bounds.centre() - piece.start).abs() <= reach
                && !self.corridor(node).is_some_and(|corridor| corridor.misses(piece, gap))
        };
        self.walk(is_near, visit);
    }

    fn walk(&self, wanted: impl Fn(&Node) -> bool, mut visit: impl FnMut(usize)) {
        let mut stack = [0u32; DEPTH];
        let mut height = usize::from(!self.nodes.is_empty());
        while height > 0 {
            height -= 1;
            let index = stack[height];
            let node = &self.nodes[index as usize];
            if !wanted(node) {
                continue;
            }
            if node.count > 0 {
                self.leaf(node).for_each(&mut visit);
            } else {
                (stack[height], stack[height + 1]) = (node.first, index + 1);
                height += 2;
            }
        }
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.nodes[..]) + size_of_val(&self.items[..]) + size_of_val(&self.corridors[..])
    }
}
