//! The rings of a coast, and which points they enclose.
//!
//! A point is inside if a ray from it crosses the rings an odd number of times. So islands, lakes on islands and rings
//! that touch or cross themselves need no care. In degrees the edges are straight in degrees, as GeoJSON has them.

use super::projection::turns;
use crate::Complex64;
use crate::control::available;
use crate::error::Result;
use crate::geometry::rings::edges;
use crate::geometry::{Bounds, BoxTree};

/// Bytes for a point of a ring: its copy, its edge, its box and its share of the tree.
const POINT_BYTES: usize = 256;

pub(super) struct Coast {
    pub rings: Vec<Vec<Complex64>>,
    pub bounds: Bounds,
    edges: Vec<[Complex64; 2]>,
    tree: BoxTree,
    /// The longitude that the rings have been brought near to, if they are in degrees.
    meridian: Option<f64>,
}

impl Coast {
    pub fn new(rings: &[Vec<Complex64>], meridian: Option<f64>) -> Result<Self> {
        available(rings.iter().map(Vec::len).sum::<usize>() * POINT_BYTES, "the coast")?;
        let laid = |ring: &Vec<_>| meridian.map_or_else(|| ring.clone(), |meridian| unrolled(ring, meridian));
        let rings: Vec<_> = rings.iter().map(laid).collect();
        let edges: Vec<_> = rings.iter().flat_map(|ring| edges(ring.iter().copied())).collect();
        let tree = BoxTree::new(&edges.iter().map(|&edge| Bounds::of(edge)).collect::<Vec<_>>());
        Ok(Self { bounds: Bounds::of(rings.iter().flatten().copied()), rings, edges, tree, meridian })
    }

    pub fn contains(&self, point: Complex64) -> bool {
        let Some(meridian) = self.meridian else { return self.encloses(point) };
        // A pole is on the edge of the map, and so on a ring that holds it.
        let latitude = point.im.min(90_f64.next_down());
        let near = Complex64::new(point.re - turns(point.re - meridian), latitude);
        [-360.0, 0.0, 360.0].into_iter().fold(false, |inside, turn| inside ^ self.encloses(near + turn))
    }

    fn encloses(&self, point: Complex64) -> bool {
        if point.re < self.bounds.low.re {
            return false;
        }
        let mut inside = false;
        let on_ray =
            |bounds: &Bounds| (bounds.low.im..=bounds.high.im).contains(&point.im) && point.re <= bounds.high.re;
        self.tree.search(on_ray, |k| {
            // From the lower end, so that two polygons agree on an edge that they share.
            let [a, b] = self.edges[k];
            let [low, high] = if a.im < b.im { [a, b] } else { [b, a] };
            inside ^= (low.im..high.im).contains(&point.im)
                && point.re < low.re + (point.im - low.im) / (high.im - low.im) * (high.re - low.re);
        });
        inside
    }

    /// The rings whose boxes meet this one.
    pub fn rings_near(&self, bounds: Bounds) -> impl Iterator<Item = &Vec<Complex64>> + Clone {
        self.rings.iter().filter(move |ring| Bounds::of(ring.iter().copied()).meets(&bounds))
    }
}

/// A ring with no jump at the date line, near a meridian. One that goes round a pole is closed through it.
fn unrolled(ring: &[Complex64], meridian: f64) -> Vec<Complex64> {
    let mut points: Vec<_> = ring.iter().chain(ring.first()).copied().collect();
    // A ring that runs along the map's edge has been cut there, and its long edges are meant.
    let is_cut = |edge: &[Complex64]| {
        edge[0].re == edge[1].re && edge[0].im != edge[1].im && matches!(edge[0].re.abs(), 180.0 | 360.0)
    };
    if !points.windows(2).any(is_cut) {
        for k in 1..points.len() {
            points[k].re -= turns(points[k].re - points[k - 1].re);
        }
    }
    if let [first, .., last] = points[..]
        && turns(last.re - first.re) != 0.0
    {
        let pole = 90_f64.copysign(ring.iter().map(|point| point.im).sum());
        points.extend([last.re, first.re].map(|longitude| Complex64::new(longitude, pole)));
    }
    let shift = turns(Bounds::of(points.iter().copied()).centre().re - meridian);
    points.iter_mut().for_each(|point| point.re -= shift);
    points
}
