//! Grows the tree of tiles, level by level, until what is left is too small to matter.

use super::fold::Fold;
use super::horner::Outward;
use super::lanes::InstructionSet;
use super::lookup::{BITS, Code, Face, Tiles};
use super::packed::Packed;
use super::polynomial::{Polynomial, Tile};
use super::series::Circle;
use super::square::{Builder, Cover, Source, Square, Survey, Verdict};
use super::window::Window;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Bounds, C, EPS, Lattice, ZERO, abs};
use crate::tuning::evaluation::{
    BUSY, BUSY_SHARE, CHEAP, CHEAP_PER_DIPOLE, DEEPEST, HARD_SHARE, LEADING, MOST, PACKED_ERROR, SMALLEST,
};
use std::f64::consts::SQRT_2;

impl Tiles {
    pub fn new(source: &impl Source, survey: &Survey, control: &Control) -> Result<Self> {
        let (builder, domain, input) = (Builder { source, survey }, source.domain(), survey.input);
        let far = if let Cover::Outside = survey.cover { builder.far_field() } else { None };
        let window = match survey.cover {
            Cover::Inside => {
                domain.pieces.iter().fold(domain.bounds, |all, piece| all.with(piece.bounds())).grown(survey.slack)
            }
            Cover::Outside => Bounds::around(domain.bounds.centre(), far.map_or(4.0 * domain.size(), |far| far.1)),
            Cover::Window(window) => window.grown(survey.slack),
            Cover::Cell(cell, _) | Cover::Period(cell, _) => cell.bounds().grown(1e-6 * abs(cell.period)),
        };
        let outward =
            |bounds: Bounds| Window::new(Bounds { low: input.outward(bounds.low), high: input.outward(bounds.high) });
        // The odd margin keeps round coordinates off the tiles' edges, and covers the rounding of the caller's.
        let root = window.grown(0.00137 * window.diagonal() + 4.0 * EPS * input.remoteness());
        let side = root.extent().re.max(root.extent().im);
        let reach = if far.is_some() { Bounds::around(ZERO, 1e40) } else { Bounds::EMPTY };
        let fold = |cell: Lattice, slope: C| {
            Fold::new(cell.moved(input.unit, input.shift), slope * (survey.output.unit / input.unit))
        };
        let mut tiles = Self {
            instructions: InstructionSet::best(),
            window: outward(window),
            shift: input.shift,
            outward: Outward { frame: survey.output, scale: 1.0 / input.unit },
            origin: root.low,
            resolution: (1u64 << BITS) as f64 / side,
            table: Vec::new(),
            columns: 0,
            table_shift: BITS,
            codes: Vec::new(),
            faces: Vec::new(),
            fine_tests: Vec::new(),
            polynomials: Vec::new(),
            packed: Vec::new(),
            far: (!matches!(survey.cover, Cover::Inside))
                .then(|| (far.map_or(Polynomial::ZERO, |far| far.0), outward(reach))),
            fold: match survey.cover {
                Cover::Cell(cell, slope) => Some(fold(cell, slope)),
                Cover::Period(cell, slope) => Some(fold(cell.endless(), slope)),
                _ => None,
            },
        };
        match tiles.grow(&builder, side, source.tolerance(ZERO, 1.0) >= PACKED_ERROR, control)? {
            Some(polynomials) => tiles.polynomials = polynomials,
            None => tiles.packed = tiles.grow::<Packed>(&builder, side, false, control)?.unwrap_or_default(),
        }
        tiles.flatten(root.extent() / side);
        Ok(tiles)
    }

    /// Grows the tree from its root, and returns its polynomials. If it `may_stop`, it gives up where they would be too many.
    fn grow<T: Tile>(
        &mut self,
        builder: &Builder<impl Source>,
        side: f64,
        may_stop: bool,
        control: &Control,
    ) -> Result<Option<Vec<T>>> {
        (self.codes, self.faces, self.fine_tests) = (vec![Code::HARD], Vec::new(), Vec::new());
        let mut kept: Vec<T> = Vec::new();
        let domain = builder.source.domain();
        let root =
            Square { centre: self.origin + C::new(side, side) / 2.0, pieces: (0..domain.pieces.len()).collect() };
        let (mut parents, mut half, mut covered) = (vec![(0, root)], side / 2.0, 0.0);
        let (cheap, extent) = (CHEAP + CHEAP_PER_DIPOLE * builder.survey.dipoles, domain.bounds.extent());
        let [smallest, deepest] = [SMALLEST, DEEPEST].map(|share| (share * domain.size().min(4.0)).max(1e-13 * side));
        while !parents.is_empty() && half > deepest {
            if half <= smallest {
                let around = |square: &Square| Circle { centre: square.centre, radius: 2.0 * LEADING * half };
                parents.retain(|parent| builder.source.serves_within(around(&parent.1)));
            }
            let left = parents.len() as f64 * 4.0 * half * half;
            let area = f64::min(covered, extent.norm_sqr());
            if may_stop && 4 * parents.len() > BUSY && left > BUSY_SHARE * area {
                return Ok(None);
            }
            let worthwhile = kept.len() + 2 * parents.len() < cheap || left > HARD_SHARE * area;
            let bytes = 2 * (self.memory() + (kept.len() + 4 * parents.len()) * size_of::<T>());
            if !worthwhile || self.codes.len() + 4 * parents.len() > MOST * cheap || bytes > control.room() {
                break;
            }
            control.afford(bytes, "tiling the map")?;
            half /= 2.0;
            let verdicts = control.map(4 * parents.len(), 16, |j| {
                let (parent, sign) = (&parents[j / 4].1, |bit: usize| if j & bit == 0 { -half } else { half });
                builder.examine(parent.centre + C::new(sign(1), sign(2)), half, &parent.pieces)
            })?;
            for (k, (code, _)) in parents.drain(..).enumerate() {
                self.codes[code] = Code::split(self.codes.len() + 4 * k);
            }
            let mut keep = |polynomial: T| {
                kept.push(polynomial);
                kept.len() - 1
            };
            for verdict in verdicts {
                covered += if matches!(verdict, Verdict::Inner(_)) { 4.0 * half * half } else { 0.0 };
                let code = match verdict {
                    Verdict::Plain(code) => code,
                    Verdict::Inner(polynomial) => Code::inner(keep(*polynomial)),
                    Verdict::Edge(faces) => {
                        let (first, count) = (self.faces.len(), faces.len());
                        for (k, (inside_test, fine, polynomial)) in faces.into_iter().enumerate() {
                            let polynomial = keep(polynomial) as u32;
                            let fine_test = fine.map_or(u32::MAX, |_| self.fine_tests.len() as u32);
                            self.fine_tests.extend(fine);
                            self.faces.push(Face { inside_test, fine_test, polynomial, twin: k + 1 < count });
                        }
                        Code::edge(first)
                    }
                    Verdict::Split(square) => {
                        parents.push((self.codes.len(), square));
                        Code::HARD
                    }
                };
                self.codes.push(code);
            }
        }
        kept.shrink_to_fit();
        self.faces.shrink_to_fit();
        self.fine_tests.shrink_to_fit();
        self.codes.shrink_to_fit();
        Ok(Some(kept))
    }

    /// Fills the table, over the share of the root square that points can fall in.
    fn flatten(&mut self, share: C) {
        // A body fills little of its window, and most points lie close to it.
        let least = if self.far.is_some() { 1 << 16 } else { 1 << 15 };
        let most = (8 * self.codes.len()).clamp(least, 1 << 19);
        let counts = |level: u32| {
            [share.re, share.im].map(|share| ((share * (1u64 << level) as f64) as usize + 1).min(1 << level))
        };
        let level = (1..20).take_while(|&level| counts(level)[0] * counts(level)[1] <= most).last().unwrap_or(0);
        let [columns, rows] = counts(level);
        let width = (1u64 << (BITS - level)) as f64 / self.resolution;
        let (mut table, mut pending) = (vec![Code::BEYOND; rows * columns + 1], vec![(0, 0, 0, 1usize << level)]);
        while let Some((index, x, y, side)) = pending.pop() {
            let (code, half) = (self.codes[index], side / 2);
            if x >= columns || y >= rows {
                continue;
            }
            if let Some(first) = code.children().filter(|_| side > 1) {
                pending.extend((0..4).map(|k| (first + k, x + k % 2 * half, y + k / 2 * half, half)));
                continue;
            }
            for row in y..rows.min(y + side) {
                let entries = &mut table[row * columns..][x..columns.min(x + side)];
                entries.fill(code);
                // Most of an edge tile is well clear of its boundary, and needs no inside test.
                let Some(face) = code.face().map(|face| &self.faces[face]) else { continue };
                for (entry, column) in entries.iter_mut().zip(x..) {
                    let centre = self.origin + C::new(column as f64 + 0.5, row as f64 + 0.5) * width;
                    if face.inside_test.is_clear(centre, width / SQRT_2) {
                        *entry = Code::inner(face.polynomial as usize);
                    }
                }
            }
        }
        (self.table, self.columns, self.table_shift) = (table, columns as u32, BITS - level);
    }
}
