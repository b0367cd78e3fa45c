//! Lays a grid on a sea: its place on the Earth, its land mask and its depth.

use std::sync::Arc;

use super::coast::Coast;
use super::projection::Projection;
use super::read::Outline;
use crate::control::available;
use crate::error::{Result, fail};
use crate::geometry::Bounds;
use crate::geometry::rings::edges;
use crate::{Complex64, Grid, Water, limits};

/// Samples each way over the water, which measure the share outside the outline to about a thousandth.
const SAMPLES: usize = 400;
/// Steps across the outline's box in which its edges are followed into degrees, and the most along any one edge.
const STEPS: f64 = 200.0;
/// The same for a coast's edges, which are only drawn.
const SHORE_STEPS: f64 = 20.0;

type Rings = Arc<Vec<Vec<Complex64>>>;

/// Where a grid lies on the Earth, and which of it is water. By default it lies in a plane, and has no land.
///
/// With a projection, coasts are in longitude and latitude; without one, in the region's units.
#[derive(Clone, Debug, Default)]
pub struct Sea {
    projection: Option<Projection>,
    water: Option<Rings>,
    land: Option<Rings>,
    depth: Option<f64>,
}

impl Sea {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Says that the region is in metres of this projection. CSV, GeoJSON and ROMS files then hold degrees.
    pub fn projection(&mut self, projection: Projection) -> &mut Self {
        self.projection = Some(projection);
        self
    }

    /// Masks the cells whose middle is not in the water that these boundaries enclose.
    pub fn coast(&mut self, water: &Outline) -> Result<&mut Self> {
        self.water = Some(rings(water)?);
        Ok(self)
    }

    /// Masks the cells whose middle is on the land that these boundaries enclose.
    pub fn land(&mut self, land: &Outline) -> Result<&mut Self> {
        self.land = Some(rings(land)?);
        Ok(self)
    }

    /// Sets the constant depth of a ROMS file, in metres. The default is 100.
    pub fn depth(&mut self, metres: f64) -> Result<&mut Self> {
        if !(metres > 0.0 && metres <= limits::COORDINATE) {
            fail!(Argument, "the depth is {metres}; give a positive number of metres");
        }
        self.depth = Some(metres);
        Ok(self)
    }

    /// A point of the plane in the coasts' coordinates.
    fn locate(&self, point: Complex64) -> Result<Complex64> {
        self.projection.map_or(Ok(point), |projection| projection.to_globe(point))
    }

    fn coast_of(&self, rings: &[Vec<Complex64>]) -> Result<Coast> {
        let is_degrees = |point: &&Complex64| point.re.abs() <= 360.0 && point.im.abs() <= 90.001;
        if let Some(point) = rings.iter().flatten().find(|point| self.projection.is_some() && !is_degrees(point)) {
            fail!(
                Argument,
                "the coast's point ({}, {}) is not a longitude and a latitude; a projected grid takes its coast in degrees",
                point.re,
                point.im
            );
        }
        Coast::new(rings, self.projection.map(|projection| projection.origin().re))
    }

    /// The grid's outline in the coasts' coordinates.
    fn outline(&self, grid: &Grid) -> Result<Coast> {
        let step = Bounds::of(grid.outlines().iter().flatten().copied()).diagonal() / STEPS;
        let located = |ring: &Vec<_>| divided(ring, step).map(|point| self.locate(point)).collect();
        self.coast_of(&grid.outlines().iter().map(located).collect::<Result<Vec<_>>>()?)
    }

    /// The share of the wet points within `bounds` that the outline leaves out, and the one nearest to their mean.
    fn left_out(&self, outline: &Coast, bounds: Bounds, is_wet: impl Fn(Complex64) -> bool) -> (f64, Complex64) {
        let share = |k: usize| (k as f64 + 0.5) / SAMPLES as f64;
        let sample = |k: usize| {
            bounds.low
                + Complex64::new(bounds.extent().re * share(k % SAMPLES), bounds.extent().im * share(k / SAMPLES))
        };
        let area = |point: &Complex64| if self.projection.is_some() { point.im.to_radians().cos() } else { 1.0 };
        let wet = (0..SAMPLES * SAMPLES).map(sample).filter(|&point| is_wet(point));
        let (inside, outside): (Vec<_>, Vec<_>) = wet.partition(|&point| outline.contains(point));
        let mean = outside.iter().sum::<Complex64>() / outside.len().max(1) as f64;
        let Some(&place) = outside.iter().min_by(|a, b| (*a - mean).norm().total_cmp(&(*b - mean).norm())) else {
            return (0.0, Complex64::ZERO);
        };
        let [inside, outside] = [inside, outside].map(|points| points.iter().map(area).sum::<f64>());
        (outside / (inside + outside), place)
    }
}

/// A ring's points, and enough between them for its edges to keep their course in other coordinates.
fn divided(ring: &[Complex64], step: f64) -> impl Iterator<Item = Complex64> {
    edges(ring.iter().copied()).flat_map(move |[a, b]| {
        let count = ((b - a).norm() / step).ceil().min(STEPS);
        (0..count as usize).map(move |k| a + (b - a) * (k as f64 / count))
    })
}

fn rings(outline: &Outline) -> Result<Rings> {
    available(outline.boundaries().map(size_of_val).sum(), "the coast")?;
    Ok(Arc::new(outline.boundaries().map(<[_]>::to_vec).collect()))
}

impl Grid {
    /// This grid with its land masked, and with the place and the depth that its files are to hold.
    ///
    /// Land cells leave the mask, the quality report and the meshes that are written. Their nodes stay.
    pub fn at_sea(mut self, sea: &Sea) -> Result<Self> {
        self.geography.origin = sea.projection.map(|projection| projection.origin());
        self.geography.depth = sea.depth;
        let [water, land] = [&sea.water, &sea.land].map(|rings| rings.as_ref().map(|rings| sea.coast_of(rings)));
        let (water, land) = (water.transpose()?, land.transpose()?);
        let Some(first) = water.as_ref().or(land.as_ref()) else { return Ok(self) };
        let is_wet = |point| {
            water.as_ref().is_none_or(|water| water.contains(point))
                && land.as_ref().is_none_or(|land| !land.contains(point))
        };
        self.mask_land(&|middle| sea.locate(middle).map(is_wet))?;
        let outline = sea.outline(&self)?;
        let reach = outline.bounds;
        if !self.parts().any(|part| part.mask().contains(&true)) {
            let [outline, coast] = [reach, first.bounds].map(|Bounds { low, high }| {
                format!("({:.4}, {:.4}) to ({:.4}, {:.4})", low.re, low.im, high.re, high.im)
            });
            fail!(
                Geometry,
                "no cell has its middle in the water: the outline spans {outline}, and the coast {coast}; give both in \
                 the same coordinates, or ask for more nodes"
            );
        }
        available(SAMPLES * SAMPLES * 3 * size_of::<Complex64>(), "the coast")?;
        // Other seas and lakes of the same file are not this grid's loss, and what an exterior leaves out has no bound.
        let (outside, place) = match &water {
            Some(water) if !self.is_exterior() => {
                sea.left_out(&outline, Bounds::of(water.rings_near(reach).flatten().copied()), is_wet)
            }
            _ => (0.0, Complex64::ZERO),
        };
        let to_plane = |point| sea.projection.map_or(Some(point), |onto| onto.to_plane(point).ok());
        let near = water.iter().chain(&land).flat_map(|coast| coast.rings_near(reach));
        let step = reach.diagonal() / SHORE_STEPS;
        available(
            near.clone().map(|ring| divided(ring, step).count()).sum::<usize>() * 2 * size_of::<Complex64>(),
            "the coast",
        )?;
        self.geography.shores = near.map(|ring| divided(ring, step).filter_map(to_plane).collect()).collect();
        self.geography.water = Some(Water { outside, place, ..self.count_water()? });
        Ok(self)
    }
}
