//! Refuses boundaries that meet, or that do not nest as the region needs.

use super::crossing::{Contact, Kind, first_contact};
use super::domain::{Domain, Parameter};
use super::label::{Fault, Label};
use super::original::{Foot, Original};
use super::plane::{Frame, cross};
use super::setting::describe;
use crate::control::Control;
use crate::error::{Result, fail};

pub(super) struct Boundaries<'a> {
    /// By the caller's numbers.
    pub domain: &'a Domain,
    /// The same, unless they are all plain loops.
    pub original: Option<&'a Original>,
    pub frame: Frame,
    pub outer: Option<usize>,
    pub labels: &'a [Label],
}

pub(super) fn fault(contact: &Contact) -> Fault {
    if contact.kind == Kind::Crossing { Fault::Crossing } else { Fault::Blemish }
}

impl Boundaries<'_> {
    pub fn check(&self, control: &Control) -> Result<()> {
        if self.domain.loops.len() > 1 || self.original.is_some() {
            self.check_contact(control)?;
            self.original.map_or(Ok(()), |original| self.check_rays(original))?;
            self.check_nesting(control)?;
        }
        Ok(())
    }

    fn is_wall(&self, boundary: usize) -> bool {
        self.original.is_some_and(|original| original.chains[boundary].is_wall)
    }

    fn check_contact(&self, control: &Control) -> Result<()> {
        let all = self.original.map_or(self.domain, |original| original.unrolled().0);
        let model = |param: Parameter| self.original.map_or(param, |original| original.model(param));
        // A loop was checked against itself when it was added, but a wall's rays and copies are new.
        let is_new = |i: usize, j: usize| {
            let is_wall = self.is_wall(self.domain.loop_of(model(Parameter::vertex(i)).piece));
            is_wall && self.original.is_some_and(|original| original.unrolled().1.must_part(all, i, j))
        };
        let wanted = |i: usize, j: usize| all.loop_of(i) != all.loop_of(j) || is_new(i, j);
        let Some(contact) = first_contact(all, wanted, control)? else { return Ok(()) };
        let [a, b] = contact.params.map(model);
        let [own, other] = [a, b].map(|param| self.domain.loop_of(param.piece));
        let (label, is_periodic) =
            (&self.labels[own], self.original.is_some_and(|original| original.lattice.is_some()));
        let shifts = contact.params.map(|param| all.point(param) - self.domain.point(model(param)));
        let is_copy = is_periodic && (shifts[0] - shifts[1]).norm() > 1e-9 * self.domain.size();
        let starts_slit = |b: usize| {
            let first = self.domain.loops[b].pieces.start;
            self.original.is_some_and(|original| original.twins.of(first).is_some())
                && (self.domain.pieces[first].start - self.domain.point(a)).norm() < 1e-9
        };
        let remedy = match () {
            () if is_copy => "the period makes copies overlap, so lengthen it or move the boundaries".into(),
            () if own == other => "a wall must not meet itself".into(),
            () if starts_slit(own) => "a crack must be added after the boundary that it starts on".into(),
            // No repair moves one boundary off another that it crosses.
            () if fault(&contact) == Fault::Blemish => {
                format!("boundaries must keep apart{}", label.remedy(Fault::Blemish))
            }
            () => "boundaries must keep apart".into(),
        };
        fail!(
            Geometry,
            "{} {} {} {}{}; {remedy}",
            label.in_full(),
            label.place(&self.domain.pieces[a.piece], a.s),
            contact.verb(),
            if is_copy { "a copy of " } else { "" },
            describe(self.domain, self.frame, self.labels, b, all.point(contact.params[1]) - shifts[0])
        )
    }

    /// Rays may cross further out than their pieces reach.
    fn check_rays(&self, original: &Original) -> Result<()> {
        let of_wall = |b: usize| {
            Some(original.chains[b].ends().into_iter().zip(original.chains[b].rays?).map(move |ray| (b, ray)))
        };
        let rays: Vec<_> = original.walls().filter_map(of_wall).flatten().collect();
        for (k, &(own, (p, d))) in rays.iter().enumerate() {
            for &(other, (q, e)) in &rays[..k] {
                let [along, on_other] = [e, d].map(|way| cross(way, q - p) / cross(e, d));
                if cross(e, d) != 0.0 && along > 0.0 && on_other > 0.0 {
                    fail!(
                        Geometry,
                        "the ends of boundary {other} and boundary {own} converge, and cross at {}; a wall's first and last edges go on to infinity, so make them parallel or let them diverge",
                        self.labels[own].show(self.frame.outward(p + d * along))
                    );
                }
            }
        }
        Ok(())
    }

    fn check_nesting(&self, control: &Control) -> Result<()> {
        let domain = self.domain;
        // Only a larger loop can hold a loop, and by then the larger ones are known to bound a domain.
        let key = |b: usize| (if self.is_wall(b) { f64::INFINITY } else { domain.loops[b].area.abs() }, b);
        let mut order: Vec<usize> = (0..domain.loops.len()).collect();
        order.sort_by(|&a, &b| key(b).0.total_cmp(&key(a).0).then(b.cmp(&a)));
        for &name in &order {
            control.poll()?;
            let may_hold = |b: usize| key(b) > key(name) || (b != name && self.is_wall(b));
            if name == order[0] && !order.get(1).is_some_and(|&b| may_hold(b)) {
                continue;
            }
            let z =
                domain.pieces[self.original.map_or(domain.loops[name].pieces.start, |all| all.given(name).start)].start;
            let foot = match self.original {
                Some(original) => Some(original.closest_among(original.reduce(z), 0.0, may_hold)),
                None => domain
                    .closest_among(z, f64::INFINITY, |piece| may_hold(domain.loop_of(piece)))
                    .map(|found| Foot::of(domain, found)),
            };
            let Some(foot) = foot.filter(|foot| foot.depth < 0.0) else { continue };
            let (other, label) = (domain.loop_of(foot.param.piece), &self.labels[name]);
            let (lies, remedy) = match self.outer {
                _ if self.is_wall(other) => (
                    "behind the wall that is",
                    "a wall has the region on its left, so its points may need to be reversed",
                ),
                Some(outer) if outer == other => ("outside", "this target needs one boundary round all the others"),
                None if !self.is_wall(order[0]) => ("inside", "the bodies of an exterior must lie side by side"),
                _ => ("inside the hole that is", "leave it out"),
            };
            fail!(
                Geometry,
                "{}, near {}, lies {lies} boundary {other}; {remedy}{}",
                label.with_start().trim_end_matches(','),
                label.show(self.frame.outward(z)),
                label.remedy(Fault::Apart)
            );
        }
        Ok(())
    }
}
