//! A region as the fit sees it: checked, oriented, in our coordinates, and unfolded if it needs to be.

use super::domain::{Domain, Parameter};
use super::label::Label;
use super::lattice::Lattice;
use super::original::{Chain, Foot};
use super::piece::{Joint, Piece};
use super::plane::{C, Frame, I};
use super::unfold::{Source, Unfolding};

/// In roundings: more than a branch cut may stray out of its body.
const ANCHOR_DEPTH: f64 = 32.0;

/// The kind of region that a target takes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Extent {
    /// Inside the largest boundary, cut at the marked corners if they have turns to add up.
    Inside { is_marked: bool },
    /// Outside all the boundaries, which may repeat if the target has a periodic form.
    Outside { may_repeat: bool },
    /// Beside one wall, or inside with three marked corners.
    HalfPlane,
    /// Between two walls, or inside with two marked corners.
    Strip,
    /// Beside one wall or between two, for a potential. No point of the boundary is made an end.
    Walled,
}

/// A marked corner: the piece that starts at it, and its turn in the image.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mark {
    pub vertex: usize,
    pub turn: i32,
}

#[derive(Debug)]
pub(crate) struct Setting {
    /// In the plane of the fit, as all but `frame` and `labels` are.
    pub domain: Domain,
    pub frame: Frame,
    /// The loop around the others; none for an exterior.
    pub outer: Option<usize>,
    /// Anticlockwise from the caller's first.
    pub marks: Vec<Mark>,
    /// Whether every boundary is analytic.
    pub smooth: bool,
    /// For each loop, how far it may lie from the caller's curve.
    pub noise: Vec<f64>,
    /// For each of the caller's boundaries, how messages name it. A saved map has none.
    pub labels: Vec<Label>,
    /// The way from the region's own plane to that of the fit, unless they are one.
    pub unfolding: Option<Box<Unfolding>>,
}

/// A place on a boundary in the caller's terms, for a message.
pub(super) fn describe(domain: &Domain, frame: Frame, labels: &[Label], param: Parameter, z: C) -> String {
    let boundary = domain.loop_of(param.piece);
    let label = labels.get(boundary).cloned().unwrap_or(Label::plain(boundary));
    let near = label.show(frame.outward(z));
    format!("{} {}, near {near}", label.in_full(), label.place(&domain.pieces[param.piece], param.s))
}

impl Setting {
    /// A point of the boundary, and one just inside it. Beside a cusp or in a thin body,
    /// rounding may put the first across a branch cut, where the sum has the value of the other side.
    pub fn anchored(&self, param: Parameter) -> (C, C) {
        let (domain, z) = (&self.domain, self.domain.point(param));
        let blur = ANCHOR_DEPTH * (domain.rounding(z) + self.noise[domain.loop_of(param.piece)]);
        // Next to a corner, a longer step would go around it.
        let ends = [(param.piece, param.s), (domain.next(param.piece), 1.0 - param.s)].into_iter();
        let corners = ends.filter(|end| matches!(domain.pieces[end.0].joint, Joint::Corner(_)));
        let depth = corners.fold(blur, |depth, end| depth.min(end.1 * domain.pieces[param.piece].length / 4.0));
        (z, z + I * domain.tangent(param) * depth)
    }

    /// The same for a sum that may have no cuts, and then needs no other point.
    pub fn anchored_if(&self, has_cuts: bool, param: Parameter) -> (C, C) {
        if has_cuts { self.anchored(param) } else { [self.domain.point(param); 2].into() }
    }

    /// The outer boundary of a bounded region.
    pub fn outermost(&self) -> usize {
        self.outer.expect("a bounded region has an outer boundary")
    }

    /// A point well inside a region that has an outer loop, in its own plane.
    pub fn middle(&self) -> C {
        let own = self.own();
        match (0..own.loops.len()).find(|&b| self.loop_for(b) == self.outermost() && self.wall(b).is_none()) {
            Some(outer) => own.middle(outer, |z| self.locate(z).depth),
            None => self.close(self.domain.middle(self.outermost(), |v| self.domain.closest(v).depth())).0,
        }
    }

    /// One loop of the fit's domain with none of the others, as a region of that plane.
    pub fn alone(&self, one: usize) -> Self {
        let pieces = self.domain.loops[one].pieces.clone();
        let own = self.marks.iter().filter(|mark| pieces.contains(&mark.vertex));
        Self {
            marks: own.map(|mark| Mark { vertex: mark.vertex - pieces.start, ..*mark }).collect(),
            domain: Domain::new(vec![self.domain.pieces[pieces].to_vec()]),
            outer: self.outer.filter(|&outer| outer == one).map(|_| 0),
            noise: vec![self.noise[one]],
            labels: vec![self.label(one)],
            unfolding: None,
            ..*self
        }
    }

    /// Gives the fit's boundary a vertex, and a corner of no angle, at each of some ordered points. Returns for each
    /// piece its start before the cuts.
    pub fn cut(&mut self, params: &[Parameter]) -> Vec<Parameter> {
        let (mut chains, mut origins, mut rest) = (Vec::new(), Vec::new(), params.iter().peekable());
        for one in &self.domain.loops {
            let mut chain = Vec::with_capacity(one.pieces.len());
            for (piece, whole) in one.pieces.clone().zip(&self.domain.pieces[one.pieces.clone()]) {
                let (mut from, mut joint) = (0.0, whole.joint);
                while let Some(&Parameter { s, .. }) = rest.next_if(|param| param.piece == piece) {
                    if s > from {
                        chain.push(Piece { joint, ..whole.part(from, s) });
                        origins.push(Parameter { piece, s: from });
                        (from, joint) = (s, Joint::Smooth);
                    }
                    joint = Joint::Corner(joint.turn());
                }
                chain.push(Piece { joint, ..if from == 0.0 { whole.clone() } else { whole.part(from, 1.0) } });
                origins.push(Parameter { piece, s: from });
            }
            chains.push(chain);
        }
        for mark in &mut self.marks {
            mark.vertex = origins.partition_point(|origin| origin.piece < mark.vertex);
        }
        self.domain = Domain::new(chains);
        if let Some(unfolding) = self.unfolding.take() {
            if unfolding.original.lattice.is_some() {
                self.domain = self.domain.clone().rolled_up();
            }
            let Unfolding { original, stages, sources, ends, origin, .. } = *unfolding;
            let sources = origins.iter().map(|origin| sources[origin.piece]).collect();
            self.unfolding = Some(Box::new(Unfolding::new(original, stages, (sources, ends), origin, &self.domain)));
        }
        origins
    }

    /// The cell of a periodic region.
    pub fn lattice(&self) -> Option<Lattice> {
        self.unfolding.as_ref()?.original.lattice
    }

    /// The same point in that cell.
    pub fn reduce(&self, z: C) -> C {
        self.unfolding.as_ref().map_or(z, |unfolding| unfolding.original.reduce(z))
    }

    /// A point of the fit's boundary in the region's own plane, in the period that its piece came from, and dz/dv.
    pub fn close_on(&self, piece: usize, v: C) -> (C, C) {
        self.unfolding.as_ref().map_or((v, C::ONE), |unfolding| unfolding.close_on(piece, v))
    }

    /// The end that a piece of the fit's boundary is the cap of.
    pub fn cap_of(&self, piece: usize) -> Option<usize> {
        if let Source::Cap(end) = self.unfolding.as_ref()?.sources[piece] { Some(end) } else { None }
    }

    /// The first and last points of one of the caller's boundaries, if it is a wall.
    pub fn wall(&self, boundary: usize) -> Option<[C; 2]> {
        Some(&self.unfolding.as_ref()?.original.chains[boundary]).filter(|chain| chain.is_wall).map(Chain::ends)
    }

    /// The boundaries in the region's own plane, by the caller's numbers.
    pub fn own(&self) -> &Domain {
        self.unfolding.as_ref().map_or(&self.domain, |unfolding| &unfolding.original.domain)
    }

    /// The pieces of one of those boundaries, without any rays.
    pub fn given(&self, boundary: usize) -> std::ops::Range<usize> {
        let plain = || self.domain.loops[boundary].pieces.clone();
        self.unfolding.as_ref().map_or_else(plain, |unfolding| unfolding.original.given(boundary))
    }

    /// The loop of the fit's domain that holds one of the caller's boundaries.
    pub fn loop_for(&self, boundary: usize) -> usize {
        self.unfolding.as_ref().map_or(boundary, |unfolding| unfolding.loop_for(boundary))
    }

    /// A point of the fit's boundary in the region's own plane.
    pub fn foot(&self, param: Parameter) -> Foot {
        match &self.unfolding {
            Some(unfolding) => unfolding.foot(&self.domain, param),
            None => Foot { param, point: self.domain.point(param), depth: 0.0 },
        }
    }

    /// A point of the region's own boundary on that of the fit.
    pub fn unfolded(&self, param: Parameter) -> Parameter {
        self.unfolding.as_ref().map_or(param, |unfolding| unfolding.param(&self.domain, param))
    }

    /// The closest point of the region's own boundary to a point of its plane.
    pub fn locate(&self, z: C) -> Foot {
        match &self.unfolding {
            Some(unfolding) => unfolding.original.closest(z, self.frame.remoteness()),
            None => Foot::of(&self.domain, self.domain.closest(z)),
        }
    }

    /// A point of the region in the plane of the fit, and the derivative of that change.
    pub fn open(&self, z: C) -> (C, C) {
        self.unfolding.as_ref().map_or((z, C::ONE), |unfolding| unfolding.open(z, &self.locate(z)))
    }

    /// The reverse.
    pub fn close(&self, v: C) -> (C, C) {
        self.unfolding.as_ref().map_or((v, C::ONE), |unfolding| unfolding.close(v))
    }

    pub fn label(&self, boundary: usize) -> Label {
        self.labels.get(boundary).cloned().unwrap_or(Label::plain(boundary))
    }

    /// A point of the region's own plane as the caller or the caller's file would give it, for a message.
    pub fn show(&self, z: C) -> String {
        self.label(0).show(self.frame.outward(z))
    }

    /// A place on the fit's boundary in the caller's terms, for a message.
    pub fn describe(&self, param: Parameter) -> String {
        let foot = self.foot(param);
        describe(self.own(), self.frame, &self.labels, foot.param, foot.point)
    }

    pub fn memory(&self) -> usize {
        self.domain.memory() + self.unfolding.as_ref().map_or(0, |unfolding| unfolding.memory())
    }
}
