//! The walls and slits of each kind of fitted grid, and their shares of its lines.

use super::cut::Cut;
use super::section::Section;
use super::station::Station;
use super::steps::{Path, Steps};
use crate::error::{Result, fail};
use crate::grid::chart::Chart;
use crate::grid::extent::Extent;
use crate::grid::options::{Direction, Fitting};
use crate::map::Wall;
use crate::{Map, Role};

/// Lines are followed to this b in a disk, and go straight on to the centre.
const DISK_DEPTH: f64 = 4.0;
/// The fewest cells that a boundary asks for.
const FEWEST: usize = 6;

pub(super) struct Layout<'a> {
    /// The chart of a and b.
    pub chart: Chart,
    pub depth: f64,
    /// In order of their levels.
    pub stations: Vec<Station<'a>>,
    /// The walls at i = 0 and at the last i, from j = 0.
    pub ends: Option<[Path<'a>; 2]>,
    /// The cells on each side of a C-grid's cut.
    pub wake: usize,
}

/// The chart in which lines are followed. In a disk that is the annulus's, so that they even out before the centre.
pub(super) fn chart_of(image: &Extent) -> Chart {
    if let Chart::Disk { seam } = image.chart { Chart::Annulus { seam } } else { image.chart }
}

impl<'a> Layout<'a> {
    /// `first` is the height of the first cell round an exterior.
    pub fn new(
        (map, image): (&Map, &'a Extent),
        walls: &'a [Wall<'a>],
        fitting: &Fitting,
        cells: usize,
        first: Option<f64>,
    ) -> Result<Self> {
        let with_role = |role: Role| (0..walls.len()).find(|&b| map.boundary_role(b) == Ok(role));
        let (wall, chart) = (&walls[with_role(Role::Outer).unwrap_or(0)], chart_of(image));
        let (mut depth, mut ends, mut fixed) = (image.range[1][1], None, Vec::new());
        let paths = match image.chart {
            Chart::Plane => {
                let [bottom, right, top, left] = sides(image, wall)?;
                ends = Some([left, right]);
                vec![bottom, top]
            }
            Chart::Disk { .. } => {
                depth = DISK_DEPTH;
                vec![Path::round(wall, 0.0, 1.0)]
            }
            Chart::Annulus { .. } => {
                let inner = &walls[with_role(Role::Inner).expect("an annulus has an inner boundary")];
                vec![Path::round(wall, 0.0, 1.0), Path::round(inner, 0.0, -1.0)]
            }
            Chart::Exterior { .. } | Chart::Wake { .. } => {
                let section = Section::of(wall);
                if fitting.is_c_grid {
                    let path = Path::round(wall, section.tail, 1.0);
                    let Cut { chart, row, wake, depth } = Cut::new(map, (path, &section), fitting, cells, depth.exp())?;
                    return Ok(Self { chart, depth, stations: vec![Station::given(0.0, row)], ends, wake });
                }
                let path = Path::round(wall, 0.0, 1.0);
                fixed = section.steps(path, fitting, first)?;
                vec![path]
            }
        };
        // A small boundary needs more lines than its length would give it. A slit's two sides share theirs.
        let of_slits = image.slits.iter().map(|slit| walls[slit.boundary].length.sqrt() / 2.0);
        let weights: Vec<f64> = paths.iter().map(|path| path.length.sqrt()).chain(of_slits).collect();
        let share = |k: usize| ((cells as f64 * weights[k] / weights.iter().sum::<f64>()).round() as usize).max(FEWEST);
        let mut stations = Vec::new();
        for (k, (&path, level)) in paths.iter().zip([0.0, depth]).enumerate() {
            stations.push(Station::wall(chart, level, path, Steps::new(path, share(k), &fixed), share(k)));
        }
        for (k, slit) in image.slits.iter().enumerate() {
            let path = Path::round(&walls[slit.boundary], 0.0, 1.0);
            stations.push(Station::slit(chart, image.range[0], slit, path, share(paths.len() + k)));
        }
        stations.sort_by(|a, b| a.level.total_cmp(&b.level));
        Ok(Self {
            chart,
            depth: depth.max(stations[stations.len() - 1].level + f64::from(image.is_disk())),
            stations,
            ends,
            wake: 0,
        })
    }
}

/// The bottom, right, top and left sides of a rectangle, each the way that its index rises.
fn sides<'a>(image: &Extent, wall: &'a Wall) -> Result<[Path<'a>; 4]> {
    let marks = wall.marks();
    if marks.len() != 4 {
        fail!(
            Argument,
            "a fitted grid needs four marked corners, and this region has {}; grid each arm by itself, or leave the grid conformal",
            marks.len()
        );
    }
    let is_bottom = |k: &usize| image.sides[*k].1.along == Direction::I && image.sides[*k].1.rising;
    let bottom = (0..4).find(is_bottom).expect("a rectangle has a side at the bottom");
    Ok([0, 1, 2, 3].map(|k| {
        let [from, to] = [k, k + 1].map(|k| marks[(bottom + k) % 4]);
        let (start, sign) = if k < 2 { (from, 1.0) } else { (to, -1.0) };
        Path { wall, start, sign, length: (to - from).rem_euclid(wall.length) }
    }))
}
