//! The two solvers that ask the callback at the fit's own points: the paper's fixed scheme for the Dirichlet problem, and a
//! holomorphic function by CDSM. Both take continuous data inside closed boundaries.

use super::charges::Charges;
use super::function::{Function, Leading};
use super::handle::Potential;
use super::profile::{LEAST_SIZE, checked};
use super::record::Record;
use super::solution::{centred, goal, judge, transformed};
use super::stretch::Place;
use crate::control::Control;
use crate::error::{Result, fail};
use crate::fit::{self, Collocation, Condition, Fit, Problem, Scheme};
use crate::geometry::{C, Extent, Parameter, Region, Setting};
use crate::map::Options;
use crate::tuning::data::{LEAST_PROBES, PROBES};

/// The caller's boundary values, divided by their size.
struct Data<'a, F> {
    setting: &'a Setting,
    callback: F,
    size: f64,
}

impl<'a, F: FnMut(usize, f64, C) -> Option<C>> Data<'a, F> {
    /// Also the points at which the size was taken.
    fn new(setting: &'a Setting, callback: F) -> Result<(Self, Vec<Parameter>)> {
        let (mut data, mut size) = (Self { setting, callback, size: 1.0 }, 0.0f64);
        let all = Collocation::all(&setting.domain, (PROBES / setting.domain.loops.len()).max(LEAST_PROBES));
        let probes: Vec<Parameter> = all.into_iter().flat_map(|nodes| nodes.params).collect();
        for &param in &probes {
            size = size.max(data.at(param)?.norm());
        }
        Ok((Self { size: if size > LEAST_SIZE { size } else { 1.0 }, ..data }, probes))
    }

    fn at(&mut self, param: Parameter) -> Result<C> {
        let Place { boundary, t, z, .. } = Place::of(self.setting, param);
        Ok(checked((self.callback)(boundary, t, self.setting.frame.outward(z)), self.setting, param)? / self.size)
    }
}

fn enclosed(region: &Region, control: &Control) -> Result<Setting> {
    if !region.is_plain() {
        fail!(
            Geometry,
            "this solver takes closed boundaries only, and the region has a slit, a crack, a wall or a period"
        );
    }
    region.setting(Extent::Inside { is_marked: false }, control)
}

/// A function with data of this size and this error.
fn record(setting: Setting, function: Function, [size, error]: [f64; 2], options: &Options) -> Result<Record> {
    if !error.is_finite() {
        fail!(Accuracy, "the fit gives no finite function; change the collocation, or use the automatic mode");
    }
    let tolerance = options.tolerance_for(&setting);
    Ok(Record::new(setting, function, size, error, tolerance))
}

/// The Dirichlet problem by the fixed scheme.
pub(super) fn collocated(
    region: &Region,
    mut values: impl FnMut(usize, f64, C) -> Option<f64>,
    scheme: &Scheme,
    options: &Options,
) -> Result<Potential> {
    let control = options.control();
    let setting = enclosed(region, &control)?;
    let (mut data, probes) = Data::new(&setting, |boundary, t, z| values(boundary, t, z).map(C::from))?;
    let (size, charges) = (data.size, Charges::new(&setting, |_| true, false, 1, &control)?);
    let holes: Vec<usize> = (0..setting.domain.loops.len()).filter(|&b| Some(b) != setting.outer).collect();
    let conditions = |param, _| Ok([Some(Condition::new(C::ONE, 0, data.at(param)?.re)), None]);
    let mut problem = Problem {
        links: charges.links.clone(),
        terms: Some(Box::new(|_, z| charges.terms_at(z, z).collect())),
        probes,
        ..Problem::new(&setting, charges.constants, conditions)
    };
    let fit = fit::collocate(&mut problem, scheme, Some((0, 0.0)), |unknown| holes[unknown - 1], &control)?;
    drop(problem);
    let (error, leading) = (fit.worst().error, Leading::of(&charges, &fit.unknowns));
    let function = centred(Function { field: fit.field, leading }, &setting, true, options, &control)?;
    Potential::assemble(record(setting, function, [size, error], options)?, options.tiles.unwrap_or(false), &control)
}

impl Potential {
    /// Approximates a function that is holomorphic inside a region. `values(boundary, t, z)` gives it on the boundary.
    pub fn holomorphic(
        region: &Region,
        values: impl FnMut(usize, f64, C) -> Option<C>,
        options: &Options,
    ) -> Result<Self> {
        let (control, scheme) = (options.control(), options.scheme()?);
        let setting = enclosed(region, &control)?;
        let ((mut data, probes), tolerance) = (Data::new(&setting, values)?, options.tolerance_for(&setting));
        let size = data.size;
        let mut problem = Problem { probes, ..fit::holomorphic(&setting, |param, _| data.at(param)) };
        let fit: Fit = match &scheme {
            Some(scheme) => fit::collocate_complex(&mut problem, scheme, &control)?,
            None => fit::automatic(&mut problem, goal(tolerance, options), &control)?.0,
        };
        drop(problem);
        if let (Err(error), None) = (judge(&setting, fit.worst(), 0.0, tolerance, options), &scheme) {
            fail!(Accuracy, "{error}. The boundary values must be continuous, and those of a holomorphic function");
        }
        let (error, shift) = (fit.worst().error, -C::new(fit.unknowns[0], fit.unknowns[1]));
        let function =
            transformed(Function { field: fit.field, leading: Leading::default() }, &setting, C::ONE, shift, &control)?;
        let record = Record { is_holomorphic: true, ..record(setting, function, [size, error], options)? };
        Self::assemble(record, options.tiles.unwrap_or(scheme.is_none()), &control)
    }
}
