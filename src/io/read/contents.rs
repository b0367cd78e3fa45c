//! What every reader gives: the kind of file, its boundaries, and where it has each point.

use crate::Complex64;
use crate::geometry::Bounds;
use crate::io::projection::could_be_degrees;

/// Points that lie this far from 0, and this many times their own extent, look like a place on the globe.
const ON_THE_GLOBE: (f64, f64) = (10.0, 3.0);

/// The kind of file that was detected.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileLayout {
    /// Rows of x and y.
    #[default]
    Table,
    /// Airfoils, each as one loop.
    Selig,
    /// An airfoil as two counts and two surfaces.
    Lednicer,
    /// An airfoil as two surfaces, without counts.
    Surfaces,
    /// Rows of x, y and beta.
    Gridgen,
    /// GeoJSON.
    GeoJson,
    /// A tokamak's equilibrium, with its separatrix and its wall.
    Geqdsk,
    /// Delft3D's polygons and land boundaries: blocks with a name and a count.
    Delft3d,
    /// Surfer's blanking file: blocks with a count and a flag.
    Surfer,
    /// Two open lines, joined at their ends.
    Banks,
    /// A format that the caller read, by the name that it gave.
    Other(&'static str),
}

impl FileLayout {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Table => "x y table",
            Self::Selig => "Selig airfoil",
            Self::Lednicer => "Lednicer airfoil",
            Self::Surfaces => "airfoil by surfaces",
            Self::Gridgen => "gridgen x y beta",
            Self::GeoJson => "GeoJSON",
            Self::Geqdsk => "G-EQDSK",
            Self::Delft3d => "Delft3D polygons",
            Self::Surfer => "Surfer blanking file",
            Self::Banks => "two banks",
            Self::Other(name) => name,
        }
    }
}

/// What a file says about its coordinates.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Space {
    #[default]
    Unknown,
    /// Lengths in a plane that holds no airfoil: R and Z, or easting and northing.
    Lengths,
    /// Places on a map, in degrees if they are small enough.
    Map,
    /// The same, and an edge is straight in the file's coordinates, as RFC 7946 has it.
    Gis,
}

/// What the lists of points are taken for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Course {
    #[default]
    Closed,
    Slits,
    Walls,
}

/// Where a file has a point.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Place {
    /// From 1; a binary file has 0.
    pub(super) line: u32,
    /// The point's number in its list, from 0.
    pub(super) index: u32,
    /// An index into [`Contents::files`].
    pub(super) file: u8,
    /// Whether the point was put in after this one, to follow an edge that projection bends.
    pub(super) is_added: bool,
}

impl Place {
    pub(super) fn new(line: usize, index: usize) -> Self {
        Self { line: line as u32, index: index as u32, ..Self::default() }
    }
}

pub(super) type Vertex = (Complex64, Place);

/// One boundary of a file.
#[derive(Clone, Debug, Default)]
pub(super) struct Ring {
    pub(super) points: Vec<Complex64>,
    pub(super) places: Vec<Place>,
    pub(super) airfoil: bool,
    /// The polygon that the file puts it in. Without one, nesting decides.
    pub(super) part: Option<usize>,
}

impl Ring {
    pub(super) fn of(vertices: impl IntoIterator<Item = Vertex>) -> Self {
        let (points, places) = vertices.into_iter().unzip();
        Self { points, places, ..Self::default() }
    }

    pub(super) fn vertices(&self) -> impl DoubleEndedIterator<Item = Vertex> + Clone {
        self.points.iter().copied().zip(self.places.iter().copied())
    }

    pub(super) fn is_closed(&self) -> bool {
        self.points.len() > 1 && self.points.first() == self.points.last()
    }
}

/// A file's boundaries, and all that was found out on the way to them.
#[derive(Clone, Debug, Default)]
pub(super) struct Contents {
    pub(super) layout: FileLayout,
    pub(super) space: Space,
    pub(super) course: Course,
    pub(super) title: String,
    /// The names of the files, fit for a message. Bytes have none.
    pub(super) files: Vec<String>,
    pub(super) rings: Vec<Ring>,
    /// The marked vertices and their turns, anticlockwise from the first corner.
    pub(super) marks: Vec<(Complex64, i32)>,
    /// Why the turns do not add up, if the file shows that.
    pub(super) turns_fault: Option<String>,
    pub(super) centre: Option<Complex64>,
    /// What was detected, for the description.
    pub(super) notes: Vec<String>,
    /// What was assumed, left out or changed.
    pub(super) notices: Vec<String>,
    /// The same for what is an airfoil, which the caller may settle.
    pub(super) doubts: Vec<String>,
}

impl Contents {
    pub(super) fn points(&self) -> impl Iterator<Item = Complex64> {
        self.rings.iter().flat_map(|ring| ring.points.iter().copied())
    }

    /// Whether the points are likely to be longitude and latitude.
    pub(super) fn seems_in_degrees(&self) -> bool {
        let bounds = Bounds::of(self.points());
        let is_far = bounds.centre().norm() > ON_THE_GLOBE.0.max(ON_THE_GLOBE.1 * bounds.diagonal());
        self.points().all(could_be_degrees)
            && match self.space {
                Space::Unknown => is_far && !self.rings.iter().any(|ring| ring.airfoil),
                Space::Lengths => false,
                Space::Map | Space::Gis => true,
            }
    }
}
