//! The constants that tune the numerics. Those that only lay out data stay with their code.
//!
//! One whose comment ends in "Calibrated" was chosen by measuring, and the word after it names the measurement.
//! `scripts/calibrate.py` makes that again for other values.

/// When the automatic fit stops, starts again or changes its way.
pub(crate) mod rounds {
    /// Rounding leaves at least this residual, so no fit aims lower.
    pub const FLOOR: f64 = 4e-15;
    /// And so at least this error.
    pub const LEAST_ERROR: f64 = 1e-14;
    /// With more boundaries, corners and knots than this, a fit down to rounding takes seconds.
    pub const FEW_DETAILS: usize = 16;
    /// The residual at which any fit is quick.
    pub const ROUGH: f64 = 1e-4;
    /// Narrower cells do nothing for the error of too shallow a row of dipoles, so a fit that sticks goes this much deeper.
    pub const DEEPEN: f64 = 1.1;
    /// A fit has stalled when its error has not halved in this many rounds, or over this growth in dipoles.
    pub const PATIENCE: usize = 8;
    pub const FUTILE_GROWTH: usize = 3;
    /// Or sooner, if it has grown this much worse: at the limit of rounding, more dipoles only add noise.
    pub const RELAPSE: f64 = 1e3;
    /// With the floor within this share of the goal, the fit still tries for the goal.
    pub const ABOVE_FLOOR: f64 = 0.9;
    /// Otherwise it stops at this many times the floor.
    pub const NEAR_FLOOR: f64 = 1.5;
    /// A fit that stalls within this factor of its goal starts again, each time aiming at this share of its last aim.
    pub const NEAR_MISS: f64 = 300.0;
    pub const RESTART: f64 = 0.01;
    /// Once channels have raised the residual by this factor, facing walls are fitted in pairs, with weights that raise this
    /// rounding to no more than the target.
    /// Calibrated: survey.
    pub const PAIRED_GAIN: f64 = 4.0;
    pub const PAIRED_ROUNDING: f64 = 2e-15;
    /// A long image or a channel lowers the residual wanted to no less than this share.
    pub const SMALLEST_SHARE: f64 = 1e-7;
    /// Below this residual the fit is roughly right, so that its derivative and its correction mean something.
    pub const PLAUSIBLE: f64 = 0.1;
}

/// Where the dipoles of a smooth stretch stand.
pub(crate) mod cells {
    /// A dipole stands at this share of the room behind its boundary, short of the exterior's medial axis.
    pub const SHORT_OF_AXIS: f64 = 0.8;
    /// The fewest cells on a boundary, for each unit of ln(1/tolerance): what a circle needs.
    pub const CELLS_PER_LOG: f64 = 1.25;
    /// On the depth that theory asks for. With less, that error sets a floor which narrower cells cannot lower.
    /// Calibrated: builds.
    pub const DEPTH_MARGIN: f64 = 1.4;
    /// A flat corner whose inner radius is over this share of its edges is too faint to need cells of its own.
    pub const FAINT: f64 = 0.1;
    /// A dipole stands within this share of the distance to a known singularity.
    pub const SHORT_OF_SINGULARITY: f64 = 0.7;
    /// With less than this share of its wanted depth, a cell is narrowed before any solve.
    pub const CRAMPED: f64 = 0.7;
    /// Room is probed at single points, so the spacing follows it down by no more than this factor at a time.
    pub const NARROWING: f64 = 5.0;
    /// A corner within this share of its arms' length of a wall makes a neck. Refinement finds a wider one soon enough.
    pub const NECK: f64 = 0.15;
    /// The log of the factor by which a first guess at the residual may be out before the dipoles go deeper. Cramped cells have
    /// no depth to spare, and at 4 a meandering channel stalls.
    /// Calibrated: survey.
    pub const MISJUDGED_LOG: f64 = 1.5;
    /// How fast the spacing may grow along the boundary. The dipoles' depth grows with it, and must stay a gentle slope.
    pub const GRADING: f64 = 0.15;
    /// The fan's dipoles, as a share of those that the cells' spacing would give it: the cluster helps there.
    /// Calibrated: builds.
    pub const FAN_DENSITY: f64 = 0.7;
    /// A pole that has passed the end of a cut must stay this share of its depth short of the far wall.
    pub const FAR_WALL: f64 = 0.2;
}

/// The dipoles at corners and knots.
pub(crate) mod clusters {
    /// In roundings: how near a dipole may come to a corner, and to its arms unless it is a thin wedge. The map is blunt
    /// within that distance, which must stay among the few roundings that its error allows.
    pub const NEAREST: f64 = 4.0;
    pub const LEAST_CLEARANCE: f64 = 2.0;
    /// A corner that turns by more than this ends a stretch of cells; cells run across a flatter one.
    pub const SHARP: f64 = 0.25;
    /// Of the step that the trapezoidal rule allows: at the full step most clusters need a second round.
    /// Calibrated: builds.
    pub const STEP_SHARE: f64 = 0.8;
    /// The spare accuracy, as a logarithm, at the inner radius, and the longest step in log r, past which samples would outnumber the gain.
    pub const SPARE_LOG: f64 = 2.0;
    pub const LONGEST_STEP: f64 = 2.0;
    /// Under cells wider than this share of their gaps, flat singularities add up to a curve, and have no clusters.
    pub const ALONE: f64 = 0.7;
    /// At a turn of −1 the error is singular even where F is not, and its correction needs a cluster to this share of the gap.
    /// Calibrated: survey.
    pub const JUNCTION_DEPTH: f64 = 1e-5;
    /// The cluster at the end of a cusp of the region reaches this share of its outer radius.
    pub const CUSP_DEPTH: f64 = 0.3;
    /// Among this many corners, hundreds exceed their first guess, and so many patches leave long waves that only another
    /// whole solve removes. Their first clusters aim at this share of the tolerance.
    pub const MANY: usize = 5000;
    pub const MANY_SHARE: f64 = 0.4;
    /// A higher exponent is so flat that the difference costs no dipole.
    pub const HIGHEST_EXPONENT: f64 = 4.0;
}

/// The square-root variables of thin wedges and thin bodies.
pub(crate) mod wedges {
    /// Half the widest wedge that is opened. A wider one costs fewer dipoles on its bisector than a square-root variable's own thirty.
    /// Calibrated: builds.
    pub const THIN: f64 = 0.3;
    /// Dipoles on each of the two rays and the circle of the closing poles, for each unit of ln(1/tolerance).
    pub const CLOSING_POLES_PER_LOG: f64 = 0.5;
    /// The wedge ends where it is this wide for its length.
    pub const FLARE: f64 = 0.45;
    /// The least length over thickness that is opened. A square-root variable takes about 200 dipoles, and plain ones 13 a thickness.
    /// Calibrated: survey.
    pub const SLENDER: f64 = 80.0;
    /// The least that a square-root variable takes for each unit of ln(1/tolerance), as measured on plates.
    pub const DIPOLES_PER_LOG: f64 = 14.0;
    /// Once this many boundaries have been searched, the rest count as having thin bodies as often.
    pub const FORETELL: usize = 200;
    /// Square-root variables whose disks may overlap. Their dipoles all see each other, so the solver treats them as one dense block.
    pub const OVERLAPS: usize = 5;
    /// Points tried on one boundary, at most, which sets the shortest thin body that is found.
    pub const SEEDS: f64 = 800.0;
    /// The cut keeps within this share of the way from the middle to a wall, at this many even steps.
    pub const STRAY: f64 = 0.7;
    pub const STEPS: u32 = 24;
}

/// How residuals are turned into narrower cells and deeper clusters.
pub(crate) mod refinement {
    /// A cluster answers for this share of a cell on each side of its singularity.
    pub const ZONE: f64 = 0.4;
    /// Least squares spreads a bad point's error to its neighbours, by about this factor a cell.
    pub const SPILL: f64 = 0.7;
    /// Refining moves dipoles and shifts the error, so points above this share of the target are refined too.
    pub const NEAR_MISS: f64 = 0.7;
    /// Errors below this share of the worst may all be spilled from it.
    pub const FAR_SPILL: f64 = 1e-3;
    /// Refining aims at this share of the target: a few more dipoles cost less than another round.
    /// Calibrated: builds.
    pub const AIM: f64 = 0.2;
    /// An error is a point's own if it is over this share of what its neighbours spill.
    pub const OWN: f64 = 0.45;
    /// Past knots and corners, the spacing needed goes like about this power of the error.
    pub const KNOT_EXPONENT: f64 = 0.2;
    /// A cell is cut at most this fine at once, since a prediction holds only so far.
    pub const NARROWEST: f64 = 3.0;
    /// A cluster deeper than the tolerance by this much, as a logarithm, is not the cause of its error.
    pub const FUTILE_LOG: f64 = 4.0;
}

/// The points that are fitted and checked.
pub(crate) mod samples {
    /// The widest gap between samples, in distances to the nearest dipole, and around a cluster in log r.
    pub const WIDEST_GAP: f64 = 0.8;
    pub const WIDEST_STEP: f64 = 1.0;
    /// Rows for the two real unknowns of a cell. A fourth saves no round.
    /// Calibrated: builds.
    pub const ROWS_PER_CELL: f64 = 3.0;
    /// Check points that span half a wave of the residual. Its conjugate peaks within that many of its own peak.
    pub const HALF_WAVE: usize = 3;
}

/// From a residual to an error.
pub(crate) mod estimate {
    /// A residual's peaks between the check points are this much higher than those seen.
    pub const PEAK_MARGIN: f64 = 1.25;
    /// A residual is this much higher between the samples than at them, where least squares has made it small.
    pub const SAMPLE_MARGIN: f64 = 1.5;
    /// The short waves of a residual have a conjugate of the same size, and the normalisation can add as much again.
    /// Calibrated: survey.
    pub const MAP_MARGIN: f64 = 2.0 * PEAK_MARGIN;
    /// This share of the error at a point that the normalisation reads counts everywhere. A half would bound it, but then
    /// overstates the error of a ring's inverse more than tenfold.
    /// Calibrated: survey.
    pub const ANCHOR_SHARE: f64 = 0.35;
    /// A residual counts only beyond this many roundings of its point. What that hides has a conjugate too, so the error
    /// is that of some point within `MAP_MARGIN` times as many, which must stay under the eight that are promised.
    /// Calibrated: survey.
    pub const ROUNDINGS: f64 = 3.0;
    /// The roundings of a sum of dipoles, which the two walls of a channel do not share.
    pub const FIELD_ROUNDINGS: f64 = 4.0;
    /// Within this many roundings of a corner the dipoles stop, so their derivative understates the true one: there it counts
    /// over that many.
    pub const BLUNT: (f64, f64) = (32.0, 24.0);
    /// The rounding of the sum itself, which that allowance hides from the residual.
    pub const OWN_ROUNDING: f64 = 1e-14;
    /// Walls are very close from this many widths to a swing.
    pub const VERY_CLOSE: f64 = 30.0;
    /// 1/k of the longest waves that the correction may miss, in gaps between samples.
    /// Calibrated: survey.
    pub const SWING: f64 = 1.5;
    /// Walls face each other if the cosine of the angle between them is above this. A wedge that is any sharper magnifies.
    /// Calibrated: survey.
    pub const FACING: f64 = 0.45;
    /// Conditions hold the same part of F if their directions have a cosine above this.
    pub const ALIGNED: f64 = 0.5;
    /// The pieces of a callback lie within this many roundings of it, on average over a channel, if it has no noise.
    /// Calibrated: survey.
    pub const CURVE_ROUNDINGS: f64 = 2.0;
    /// Lines and splines are exact, and only each point computed on them is rounded. The mean of n such errors is within
    /// this many roundings over √n.
    /// Calibrated: survey.
    pub const POINT_ROUNDINGS: f64 = 1.4;
    /// The step of the difference that linearises the normalisation, relative to the problem's scale. A correction
    /// can hold a constant 1e10 times its true size, which the normalisation must cancel, so the step is far above rounding.
    pub const LINEAR_STEP: f64 = 1e-2;
    /// On the correction, which comes from a quadrature and from dipoles that follow it only roughly.
    /// Calibrated: survey.
    pub const CORRECTION_MARGIN: f64 = 3.0;
    /// The same for one from the fit's own factors, which is taken only where it is a small part of the error.
    pub const SCREEN_MARGIN: f64 = 2.0;
    /// At a turn of −1 the error depends on the data through a kernel like r^(−2/3), which averages resolve only in part.
    /// Calibrated: survey.
    pub const JUNCTION_MARGIN: f64 = 1.6;
    /// The same for an unfolded region, whose bends come in pairs with a narrow notch, and whose normalisation often
    /// reads a corner.
    /// Calibrated: survey.
    pub const UNFOLDED_MARGIN: f64 = 1.4;
    /// Three shifts of the boundary show how large its effect is, but not every place that it reaches. This share of the
    /// largest counts everywhere.
    pub const SHIFT_ANYWHERE: f64 = 0.1;
    /// Beside a corner, and where its samples are closer than this, a callback's noise acts as rounding z does.
    pub const NOISELESS_GAP: f64 = 2e-4;
    /// Passes of the filter, for the fit's own factors and for a second solve. Eight leave 2e-5 of a wave one cell long.
    /// Few lose the mean of rough data to least squares, and many lose waves that matter, so the larger result counts.
    pub const SCREEN_PASSES: [usize; 2] = [8, 24];
    pub const PASSES: [usize; 2] = [1, 32];
    /// The first correction is taken if it raises the error by no more than this factor, or leaves it at rounding.
    /// Calibrated: survey.
    pub const SCREEN_EXCESS: f64 = 1.4;
    pub const NEGLIGIBLE: f64 = 1e-13;
    /// The ridge of a second solve: far above rounding, yet below the singular values of the thinnest channels. Where
    /// memory is short it is the loosest that a fit has.
    pub const CORRECTION_RIDGE: f64 = 1e-9;
    pub const LOOSE_RIDGE: f64 = 1e-7;
    /// From this many dipoles on, a second solve has lean clusters.
    pub const LEAN_FROM: usize = 4000;
    /// Those end where their term is this share of F's change across the channel. A sharp corner's goes at least
    /// to this share of its outer radius.
    pub const LEAN_SHARE: f64 = 3e-3;
    pub const LEAN_DEPTH: f64 = 0.1;
}

/// Least squares.
pub(crate) mod solver {
    /// The ridge, as a share of the accuracy: scaled strengths reach some tens. Its bounds keep it above rounding,
    /// and the dipoles' cancellation mild at a loose tolerance.
    /// Calibrated: builds.
    pub const RIDGE: f64 = 5e-3;
    pub const RIDGE_BOUNDS: [f64; 2] = [2e-15, 1e-7];
    /// A patch adds at most this share to at least this many dipoles; otherwise a whole solve is as quick, and leaner.
    /// Calibrated: large.
    pub const PATCH_SHARE: f64 = 0.15;
    pub const PATCH_FROM: usize = 500;
    /// A patch solves again for the old dipoles within this many offsets of a new one, and fits the points within that many.
    /// With less, it leaves the long waves that the last solve spread around each miss.
    pub const PATCH_POLES: f64 = 2.5;
    pub const PATCH_POINTS: f64 = 5.0;
    /// The gaps between its rows, as shares of their distance from its dipoles: at those points, and further away.
    pub const PATCH_GAPS: [f64; 2] = [0.08, 0.25];
    /// Of a far row, which stands for about ten samples.
    pub const PATCH_WEIGHT: f64 = 3.0;
    /// Up to this many poles the dense solve is the quicker.
    /// Calibrated: builds.
    pub const DENSE: usize = 220;
    /// Poles a leaf: about twice the rank, so that a leaf has something to eliminate.
    /// Calibrated: builds.
    pub const LEAF: usize = 80;
    /// The circle that stands in for all that is far, in radii of the node.
    pub const PROXY: f64 = 1.5;
    /// Skeletons that are any finer follow rounding.
    pub const FINEST_COMPRESSION: f64 = 2e-15;
    /// With fewer poles than this, few blocks are tall enough for a sketch to pay.
    pub const SKETCH_FROM: usize = 1200;
    /// A sketch has this many more rows than the rank, and adds too much rounding for a skeleton finer than this.
    pub const OVERSAMPLING: usize = 16;
    pub const FINEST_SKETCH: f64 = 1e-13;
    /// Weights from a sketch are less exact than the whole matrix would give, so it is held to this share of the tolerance.
    pub const SKETCH_MARGIN: f64 = 0.5;
}

/// What a build is taken to need, in bytes.
pub(crate) mod memory {
    /// The least that a dipole takes in the solver, at any tolerance, with its samples.
    /// Calibrated: large.
    pub const BYTES_PER_DIPOLE: f64 = 7000.0;
    /// A pole with its cell, a sample with its row of the system, and a check point with all that is measured there.
    pub const BYTES_PER_POLE: usize = 300;
    pub const BYTES_PER_ROW: usize = 250;
    pub const BYTES_PER_CHECK: usize = 200;
    /// Bytes a pole that must be free for Q to be kept: several times what a region with many holes takes.
    pub const ROOM_TO_KEEP: usize = 120_000;
}

/// Newton's method for the angles of a circle domain. Errors are relative to the image's scale.
pub(crate) mod circles {
    /// The error of the first fits, and the least that any aims at.
    pub const FIRST_ERROR: f64 = 1e-3;
    pub const FINEST: f64 = 1e-13;
    /// A fit aims at this share of the error that its guess will leave, and at no less than this share of the last one's.
    pub const AHEAD: f64 = 0.3;
    pub const STEEPEST: f64 = 1e-3;
    /// The share of the goal that is left for the guess of the last fit.
    pub const REMAINDER_SHARE: f64 = 0.05;
    /// The error is held to this share of the smallest radius or gap, whatever the tolerance.
    pub const RESOLVED: f64 = 0.1;
    /// But a circle under this share of the goal is not looked for. It gets a radius of at least this many roundings.
    pub const LOST: f64 = 0.01;
    pub const LEAST_RADIUS: f64 = 64.0;
    /// A circle is moved off one that is this many times as large, unless they overlap by under this share of its radius:
    /// then it is the gap that is lost, and not the circle.
    pub const DWARFED: f64 = 2.0;
    pub const SLIGHT_OVERLAP: f64 = 0.01;
    /// The longest step, in radii, and the angle by which one may turn back and still be taken as it is.
    pub const LONGEST_STEP: f64 = 0.7;
    pub const SETBACK: f64 = 0.01;
    /// What interpolating in a table of angles leaves, in radii.
    pub const TABLE_ERROR: f64 = 1e-3;
    /// The search ends after this many fits, or this many that miss their aim.
    pub const MOST_STEPS: usize = 30;
    pub const MOST_MISSES: usize = 3;
}

/// How the boundary data of a potential are resolved, and what the fit is told of them.
pub(crate) mod data {
    /// The share of the tolerance that interpolating the data may take.
    pub const SHARE: f64 = 0.01;
    /// Points at which a callback is first asked, on all boundaries together and at least on each. A feature that lies
    /// between two of them can be missed.
    pub const PROBES: usize = 8191;
    pub const LEAST_PROBES: usize = 61;
    /// In roundings: the data are not asked for nearer than this to a vertex, where the side is in doubt,
    pub const MARGIN: f64 = 32.0;
    /// and a span is not split below this width.
    pub const NARROWEST: f64 = 256.0;
    /// A series whose last terms exceed this share of its middle ones falls like a power, as at a kink.
    pub const ROUGH: f64 = 0.03;
    /// A kink is where a series stays rough down to this share of its boundary's length.
    pub const KINK_WIDTH: f64 = 1e-5;
    /// A jump this near a corner is moved onto it, if that changes the potential by no more than `NEGLIGIBLE` elsewhere.
    /// A callback that picks a side by a comparison has such a margin.
    pub const NEAR_CORNER: f64 = 1e-8;
    pub const NEGLIGIBLE: f64 = 1e-12;
    /// Dipoles stand no deeper than this share of the distance at which the continued data have grown by `GROWTH`.
    pub const DEPTH_SHARE: f64 = 0.6;
    pub const GROWTH: f64 = 100.0;
    /// The least strength of a sharp corner where the data vary: at a right angle they bring a term r²·log r.
    pub const LEAST_STRENGTH: f64 = 0.1;
    /// The error beside a point where a value meets a flux is up to this many times that of a map with the same residual.
    pub const MIXED_MARGIN: f64 = 2.0;
    /// A callback's curve has no tangent to speak of next to a corner. At a trailing edge that moves a flow by this much.
    pub const EDGE_ROUNDING: f64 = 4e-12;
    /// A corner of a body whose boundary turns by this many radians can be a trailing edge,
    pub const POINTED: f64 = 1.9;
    /// and so can a base of up to this share of the body's size.
    pub const BASE: f64 = 0.25;
}

/// The backward map as a CDSM sum.
pub(crate) mod inverse {
    /// A sum aims at this share of the forward map's error. Any closer, it would have to follow that map's residual.
    /// Calibrated: evaluation.
    pub const SUM_SHARE: f64 = 0.8;
    /// With corners it is fitted to the boundary correspondence, which is no more holomorphic than this.
    pub const SUM_SHARE_AT_CORNERS: f64 = 2.5;
    /// Or at this many times the rounding, if that is more.
    pub const SUM_ROUNDINGS: f64 = 10.0;
    /// The forward map's error is known better at its largest than at each point, so Newton's inverse may have this share
    /// of the largest anywhere.
    /// Calibrated: survey.
    pub const ANYWHERE: f64 = 0.67;
    /// An error this small is rounding, which a steep map does not shrink and which a sum has of its own.
    /// Calibrated: survey.
    pub const ROUNDING_OF_INVERSE: f64 = 5e-14;
    /// Crowding times the error, from which the most crowded stretch of the boundary is lost in the image.
    pub const CROWDED: f64 = 0.01;
    /// The images of two corners are one if they lie within this many times the error.
    pub const MERGED: f64 = 2.0;
    /// The inverse is analytic out to about |g′/g″|, and its dipoles are spaced for this many times that depth.
    /// Calibrated: evaluation.
    pub const ANALYTIC_SHARE: f64 = 1.25;
    /// That distance is probed about once a dipole.
    pub const CHECKS_PER_PROBE: usize = 5;
    /// A sum that needs this many times the forward map's dipoles, and this many more, is not converging.
    pub const MOST_DIPOLES: (usize, usize) = (6, 1000);
    /// Newton's steps from the table of the boundary correspondence end with one that starts this close.
    pub const NEWTON_CLOSE: f64 = 1e-9;
    pub const NEWTON_STEPS: usize = 6;
    /// The most undamped steps towards a preimage, and the pieces searched for a corner near their start.
    pub const QUICK_STEPS: usize = 8;
    pub const QUICK_PIECES: usize = 8;
    /// Steps are taken in logarithms while the miss is over this share of the way to the corner's image.
    pub const LOGARITHMIC: f64 = 0.03;
}

/// Equivalent sources and tiles.
pub(crate) mod evaluation {
    /// Up to this many dipoles, one sum is as quick as a descent and a shorter sum.
    /// Calibrated: large.
    pub const DIRECT: usize = 512;
    /// Near dipoles, square-root variables and links of a leaf.
    /// Calibrated: large.
    pub const NEAR: usize = 192;
    pub const NEAR_VARIABLES: usize = 3;
    pub const NEAR_LINKS: usize = 6;
    /// Tiles shrink towards a corner down to this share of the size, where even a clustered grid has few nodes.
    pub const SMALLEST: f64 = 2e-6;
    /// Where a corner's series will take over they go on to this share, within this many of their sides from it.
    pub const DEEPEST: f64 = 1e-9;
    pub const LEADING: f64 = 4.0;
    /// Up to this many polynomials (under 2 MB), and this many more a dipole, every level is worth having.
    /// Calibrated: evaluation.
    pub const CHEAP: usize = 5000;
    pub const CHEAP_PER_DIPOLE: usize = 1;
    /// Past that, levels are added while this share of the area is still left to the slow, exact evaluation.
    pub const HARD_SHARE: f64 = 1e-3;
    /// And never past this many times as many squares.
    pub const MOST: usize = 40;
    /// If one level has more squares than this over this share of the area, scattered points would wait for memory.
    /// Packed tiles are then the quicker, unless the error allowed is so small that single precision would shrink them.
    /// Calibrated: large.
    pub const BUSY: usize = 16_000;
    pub const BUSY_SHARE: f64 = 0.1;
    pub const PACKED_ERROR: f64 = 5e-13;
    /// The widest band of doubt, as a share of the radius. Points in the band take the slow, exact way.
    pub const BAND: f64 = 3e-3;
    /// A tile's circle keeps this many radii from any dipole. Nearer ones would fail on their tail anyway.
    pub const BERTH: f64 = 1.15;
    /// In radii of a backward tile: how near its centre the inverse is modelled, where the model probes it, and how far
    /// the nodes may then be from their places on the circle.
    pub const OFF_CENTRE: f64 = 0.04;
    pub const PROBE: f64 = 0.6;
    pub const ASTRAY: f64 = 0.03;
    /// Nodes stray further only so near a singularity that the tile fails, unless it is allowed this share of its radius.
    pub const LENIENT: f64 = 1e-7;
}

/// The series of a corner, in its variable u.
pub(crate) mod corners {
    /// The share of the fit's error by which the arms' curves may move the map, and of the size that |u| = 1 may shrink to.
    pub const STRAY: f64 = 0.01;
    pub const SHORTEST: f64 = 1e-7;
    /// The circle |u| = 1 is this share of the way to the next singularity, so that 32 values alias less than rounding.
    pub const SAMPLED: f64 = 0.3;
    /// Out to this |u| the series adds less to the fit's error than the tiles may.
    pub const REACH: f64 = 0.08;
    /// And it serves no further than this share of the size, since a tile is twenty times as quick.
    pub const ZONE: f64 = 3e-3;
    /// Nor past a check point at which it differs from the fit by this share of the fit's error.
    pub const AGREEMENT: f64 = 0.9;
    /// The series is one to one out to this |u|. Its inverse is sampled and used where the first term is the next two.
    pub const UNIVALENT: f64 = 0.5;
    pub const INVERSE_CIRCLE: f64 = 0.15;
    pub const INVERSE_REACH: f64 = 0.06;
}

/// Fitted grids, and what counts as a fault in any grid.
pub(crate) mod grids {
    /// Cells by default: round a body, and round and across a bounded region.
    pub const BODY_CELLS: usize = 256;
    pub const POLAR_CELLS: [usize; 2] = [128, 32];
    /// The first cell round a body by default, in chords: fine enough for inviscid flow.
    pub const FIRST_OF_CHORD: f64 = 1e-3;
    /// A corner that turns by more than this is a node.
    pub const SHARP_CORNER: f64 = 0.35;
    /// The cells that go by turning, for each that goes by length, on a convex wall.
    pub const BENDING: f64 = 0.7;
    /// The step at a cusp that points into the region, as a share of the longest.
    pub const CORNER_STEP: f64 = 0.08;
    /// The longest step along a wall, and the shortest that a short side may call for, in mean steps.
    pub const LONGEST_STEP: f64 = 4.0;
    pub const SHORTEST_SIDE: f64 = 0.02;
    /// The logarithm of the growth from step to step along a wall. Moving nodes onto corners adds a little.
    pub const GRADING: f64 = 0.14;
    /// The growth from cell to cell away from a wall, and along a wake, where the number of cells is ours to choose.
    pub const ROW_GROWTH: f64 = 1.15;
    pub const WAKE_GROWTH: f64 = 1.22;
    /// Round a body: the relative rates of growth at even shares of the rows, and the growth that they may not lead past.
    pub const BODY_RATES: [f64; 8] = [0.7, 0.85, 1.0, 1.0, 1.0, 1.0, 1.4, 1.4];
    pub const STEEPEST: f64 = 1.18;
    /// A wake runs this many far-field radii downstream. An outflow any nearer turns the stream as much as the inflow does.
    pub const WAKE_LENGTH: f64 = 2.0;
    /// A cell is thin below this share of the longest step along the wall.
    pub const THIN: f64 = 5e-3;
    /// κ of the heat flow that spreads the lines, in a bounded region and round a body. With more they skew, and with
    /// less they stay bunched.
    pub const SPREAD: [f64; 2] = [0.04, 0.6];
    /// A corner of a cell with a smaller sine is mended, towards this many times that sine. Then the cost of stretching a
    /// side along i and along j, and the most sweeps and visits to nodes.
    pub const FLAT: f64 = 0.01;
    pub const MEND_AIM: f64 = 5.0;
    pub const MEND_STIFFNESS: [f64; 2] = [2.0, 600.0];
    pub const MEND_SWEEPS: usize = 100;
    pub const MEND_VISITS: usize = 300_000;
    /// The most sweeps over folds that mending has left, the sweeps after which they reach one node further, and the most
    /// visits to nodes.
    pub const UNTANGLE_SWEEPS: usize = 400;
    pub const UNTANGLE_WIDENING: usize = 25;
    pub const UNTANGLE_VISITS: usize = 3_000_000;
    /// A line is straight for this share of a step from its wall.
    pub const STRAIGHT: f64 = 0.15;
    /// Lines are followed in steps of this share of the distance from a wall, and in no fewer than about this many.
    pub const LEVEL_GROWTH: f64 = 0.08;
    pub const LEVELS: f64 = 128.0;
    /// An O-grid's step at a [pointed](super::data::POINTED) edge, in first cells.
    pub const POINTED_STEP: f64 = 2.0;
    /// Two edges bound a base if they are closer than this share of the wall. It has at least this many cells by default.
    pub const LONGEST_BASE: f64 = 0.12;
    pub const BASE_CELLS: f64 = 8.0;
    /// A collar moves nodes out to this share of the way to the next wall, and to no more than this ln |w|. It takes
    /// this share of that room itself.
    pub const COLLAR_ROOM: f64 = 0.85;
    pub const COLLAR_REACH: f64 = 0.8;
    pub const COLLAR: f64 = 0.3;
    pub const MOST_COLLARS: usize = 12;
    /// A blade passage is never further from square to its pitch than the first angle, nor by our choice than the second.
    pub const STEEPEST_PASSAGE: f64 = 1.4;
    pub const STEEPEST_STAGGER: f64 = 1.31;
    /// A body that is this thick for its chord has no direction of its own.
    pub const ROUND_BODY: f64 = 0.7;
    /// The share of a passage's width over which its lines turn from square to a blade to their slant.
    pub const SLANTING: f64 = 0.2;
    /// The longest step before and behind a blade, in lengths round it over the cells along i.
    pub const PASSAGE_STEP: f64 = 3.0;
    /// The same along a further body and at its tips, in lengths round that.
    pub const ABREAST: [f64; 2] = [3.0, 0.3];
    /// A line that is turned where it leaves a periodic side is back on course after this many of its straight starts.
    pub const ALIGNED: f64 = 10.0;
    /// This many lines lean away from the blade on both periodic sides, and are not turned. As many more are turned less.
    pub const LEANING: f64 = 8.0;
    /// Further rows in a passage that has further bodies.
    pub const SPLITTER_ROWS: usize = 48;
    /// The share of a true mitre by which rows rise at a corner of a channel or a passage.
    pub const MITRE: f64 = 0.8;
    /// A slit within this many errors of a wall, or no longer than that, is lost in the image.
    pub const LOST: f64 = 50.0;
    /// Levels within this share of a step get one line, which bends by at most 6° to reach each. A slit that is any
    /// shorter would make slivers.
    pub const SLIVER: f64 = 0.1;
    /// A grid warns below this cover, above this growth, and where a cell is this much thinner than both its neighbours.
    pub const LEAST_COVER: f64 = 0.99;
    pub const MOST_GROWTH: f64 = 1.3;
    pub const SLIVER_RATIO: f64 = 10.0;
    /// Past this crowding, a fiftieth of a boundary gets no node of any conformal grid of ordinary size.
    pub const CROWDED: f64 = 1e4;
}
