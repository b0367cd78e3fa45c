/* dsm: numerical conformal maps, forward and backward. MIT OR Apache-2.0.
 *
 * The library never prints, aborts, exits or unwinds into its caller, and starts no thread unless asked to.
 * Inputs are copied. Handles do not depend on each other and may be freed in any order. Indices start at 0.
 * An array of no items may be NULL. Arrays do not overlap, except where a declaration says that they may.
 */

#ifndef DSM_H
#define DSM_H

/* Generated from the Rust source by scripts/header.sh. Edit the source, not this file. */

#include <stddef.h>
#include <stdint.h>

/**
 * u is given.
 */
#define DSM_VALUE 0

/**
 * du/dn out of the region is given.
 */
#define DSM_FLUX 1

/**
 * u is an unknown constant, and the total flux out of the region is given.
 */
#define DSM_FLOATING 2

/**
 * Rows of x and y.
 */
#define DSM_LAYOUT_TABLE 0

/**
 * Airfoils, each as one loop.
 */
#define DSM_LAYOUT_SELIG 1

/**
 * An airfoil as two counts and two surfaces.
 */
#define DSM_LAYOUT_LEDNICER 2

/**
 * An airfoil as two surfaces, without counts.
 */
#define DSM_LAYOUT_SURFACES 3

/**
 * Rows of x, y and beta.
 */
#define DSM_LAYOUT_GRIDGEN 4

/**
 * GeoJSON.
 */
#define DSM_LAYOUT_GEOJSON 5

/**
 * A tokamak's equilibrium in G-EQDSK, with the features "separatrix" and "wall".
 */
#define DSM_LAYOUT_GEQDSK 6

/**
 * Delft3D's polygons and land boundaries.
 */
#define DSM_LAYOUT_DELFT3D 7

/**
 * Surfer's blanking file.
 */
#define DSM_LAYOUT_SURFER 8

/**
 * Two banks, from `dsm_file_read_banks`.
 */
#define DSM_LAYOUT_BANKS 9

/**
 * Nodes on slits as the cells at smaller j see them, or at smaller i for radial slits.
 */
#define DSM_SIDE_LOW 0

/**
 * Nodes on slits as the cells at greater j or i see them. All other nodes are the same from both sides.
 */
#define DSM_SIDE_HIGH 1

/**
 * The number of cells in the region.
 */
#define DSM_QUALITY_CELLS 0

/**
 * The number of cells that are inside out, whose sides cross, or that have no area.
 */
#define DSM_QUALITY_FOLDED 1

/**
 * The greatest departure from a right angle, in degrees, of the lines that join the middles of a cell's sides.
 */
#define DSM_QUALITY_WORST_SKEW 2

/**
 * The mean of that departure.
 */
#define DSM_QUALITY_MEAN_SKEW 3

/**
 * The greatest ratio of the longer of those lines to the shorter.
 */
#define DSM_QUALITY_WORST_ASPECT 4

/**
 * The mean of that ratio.
 */
#define DSM_QUALITY_MEAN_ASPECT 5

/**
 * The area of the smallest cell.
 */
#define DSM_QUALITY_SMALLEST_AREA 6

/**
 * The shortest side of any cell.
 */
#define DSM_QUALITY_SHORTEST_SIDE 7

/**
 * The share of a bounded region's area that lies in cells, land included. It is 1 for an exterior.
 */
#define DSM_QUALITY_COVER 8

/**
 * The greatest distance of a wall from the edge of the grid.
 */
#define DSM_QUALITY_WIDEST_GAP 9

/**
 * The x of the point of the wall that is so far from it.
 */
#define DSM_QUALITY_GAP_X 10

/**
 * The y of that point.
 */
#define DSM_QUALITY_GAP_Y 11

/**
 * The least height of the cells on the walls that run along i; infinite if land covers them all.
 */
#define DSM_QUALITY_LEAST_FIRST_CELL 12

/**
 * The greatest such height.
 */
#define DSM_QUALITY_GREATEST_FIRST_CELL 13

/**
 * The greatest ratio of two neighbouring steps on a line that leaves those walls.
 */
#define DSM_QUALITY_GROWTH_ACROSS 14

/**
 * The greatest ratio of two neighbouring steps along those walls.
 */
#define DSM_QUALITY_GROWTH_ALONG 15

/**
 * The format that the path's extension stands for, or its name if that is polyMesh.
 */
#define DSM_FORMAT_BY_EXTENSION 0

/**
 * Formatted multi-block Plot3D, one node thick: .xyz, .x, .p3d or .p3dfmt.
 */
#define DSM_FORMAT_PLOT3D 1

/**
 * Formatted multi-block Plot3D in two dimensions: .p2d or .p2dfmt.
 */
#define DSM_FORMAT_PLOT2D 2

/**
 * A legacy VTK unstructured grid: .vtk.
 */
#define DSM_FORMAT_VTK 3

/**
 * Gmsh's format 2.2, with named boundaries: .msh.
 */
#define DSM_FORMAT_GMSH 4

/**
 * One row a node, with metric terms: .csv.
 */
#define DSM_FORMAT_CSV 5

/**
 * A picture: .svg.
 */
#define DSM_FORMAT_SVG 6

/**
 * OpenFOAM's mesh, one cell thick: a folder called polyMesh.
 */
#define DSM_FORMAT_OPENFOAM 7

/**
 * SU2's own format, with a marker for each boundary: .su2.
 */
#define DSM_FORMAT_SU2 8

/**
 * The neutral map file of the Plot3D formats, with the blocks' joins and boundaries: .nmf.
 */
#define DSM_FORMAT_NMF 9

/**
 * A ROMS grid in netCDF's classic format: .nc.
 */
#define DSM_FORMAT_ROMS 10

/**
 * A polygon for each cell: .geojson or .json.
 */
#define DSM_FORMAT_GEOJSON 11

/**
 * The direction of i and u: along a rectangle's width, or round the wall.
 */
#define DSM_ALONG_I 0

/**
 * The direction of j and v: along a rectangle's height, or away from the wall.
 */
#define DSM_ALONG_J 1

/**
 * Equal steps. The value is not used.
 */
#define DSM_UNIFORM 0

/**
 * Steps that grow steadily. The value is the last over the first.
 */
#define DSM_GEOMETRIC 1

/**
 * Steps that grow from both ends. The value is the middle one over the end ones.
 */
#define DSM_BOTH_ENDS 2

/**
 * Along j only: steps that grow steadily from j = 0. The value is the greatest height there, in the region's units.
 * A line that starts at a corner is exempt: at a convex one its first step is much longer.
 */
#define DSM_FIRST_CELL 3

/**
 * Inside the largest boundary, and outside the others. With a wall or a period there is one region, and either will do.
 */
#define DSM_INSIDE 0

/**
 * Outside every boundary. The potential stays bounded.
 */
#define DSM_OUTSIDE 1

/**
 * The inside onto the unit disk, with f(centre) = 0 and f'(centre) > 0. Holes become slits.
 */
#define DSM_DISK 0

/**
 * The inside onto rho < |w| < 1, with the outer boundary's first point at 1. The hole that holds the centre becomes
 * the inner circle, and further holes become slits.
 */
#define DSM_ANNULUS 1

/**
 * The outside onto |w| > 1, with f'(infinity) > 0. Boundary 0 becomes the circle, and further bodies become slits.
 */
#define DSM_EXTERIOR 2

/**
 * The outside onto the plane with parallel slits, with f(z) = z + O(1/z). For a periodic row of bodies, f(z) - z is
 * periodic and has opposite limits on the two sides.
 */
#define DSM_PARALLEL_SLITS 3

/**
 * The inside onto a polygon of level and upright sides, 1 high. The first marked corner goes to 0, and the side that
 * follows it anticlockwise runs along the positive real axis. Holes become level slits.
 */
#define DSM_RECTANGLE 4

/**
 * The side of one wall onto Im w > 0, with f(infinity) = infinity and the wall's first point at 0. Then |f'| tends to 1
 * if the wall is periodic or leaves in the direction that it came; otherwise its last point goes to 1. A bounded region
 * needs three marked corners, which go to 0, 1 and infinity, anticlockwise. Holes become level slits.
 */
#define DSM_HALF_PLANE 5

/**
 * The space between two walls onto 0 < Im w < 1, with the first wall on the real axis and its first point at 0. A bounded
 * region needs two marked corners, which go to minus and plus infinity, and has Re f(centre) = 0. Holes become level slits.
 */
#define DSM_STRIP 6

/**
 * Every boundary onto a circle: the inside onto the unit disk less disks, with f(centre) = 0 and f'(centre) > 0, or the
 * outside of bodies that lie side by side onto the plane less disks, with f(z) = z + O(1/z).
 */
#define DSM_CIRCLES 7

/**
 * Slits on circles round 0.
 */
#define DSM_CIRCULAR 0

/**
 * Slits on rays from 0.
 */
#define DSM_RADIAL 1

/**
 * CDSM for an analytic region without slits in its image, unless crowding or rounding rules it out; else Newton.
 */
#define DSM_INVERSE_AUTO 0

/**
 * A sum of complex dipoles, which `dsm_formula` and `dsm_dipoles` read out.
 */
#define DSM_INVERSE_CDSM 1

/**
 * Newton's method on the forward map.
 */
#define DSM_INVERSE_NEWTON 2

/**
 * Each dipole stands out from its collocation point by r*n times half the chord between that point's neighbours.
 */
#define DSM_AMANO 0

/**
 * The dipoles lie on the image of a circle of radius 1 + r*n*sin(2 pi/n) under the boundary's Laurent series.
 */
#define DSM_CONFORMAL 1

/**
 * The unit circle of a disk or annulus, or the sides of a rectangle.
 */
#define DSM_OUTER 0

/**
 * The inner circle of an annulus, or the circle of an exterior.
 */
#define DSM_INNER 1

/**
 * A slit.
 */
#define DSM_SLIT 2

/**
 * A circle with a centre of its own, round a hole of a circle domain.
 */
#define DSM_HOLE 3

/**
 * The side of a slit on the left when going from the first of `dsm_slit`'s ends to the second.
 */
#define DSM_LEFT 0

/**
 * The other side.
 */
#define DSM_RIGHT 1

/**
 * Airfoils as airfoils, and everything else as polygons.
 */
#define DSM_AS_DETECTED 0

/**
 * Straight edges.
 */
#define DSM_AS_POLYGON 1

/**
 * A cubic spline, with corners only where the file has a beta.
 */
#define DSM_AS_SPLINE 2

/**
 * One spline from the trailing edge round to the trailing edge.
 */
#define DSM_AS_AIRFOIL 3

/**
 * Boundary conditions for Laplace's equation, stretch by stretch. What none covers has no flux.
 */
typedef struct dsm_conditions dsm_conditions;

/**
 * What an outline file holds: its boundaries, its marked corners and what was detected. The file itself is closed.
 */
typedef struct dsm_file dsm_file;

/**
 * A grid of ni x nj nodes, which never changes. Node (i, j) is item i + j*ni of an array, and i and j
 * are right-handed. Each i has one value of a coordinate u, and each j one of v.
 *
 * For a rectangle u + iv is w. Otherwise j = 0 is the wall, u is the angle from the wall's first point (clockwise round
 * a body), the last column repeats the first, and v is 1 - |w| in a disk, -ln|w| in an annulus and ln|w| in an exterior.
 * In a fitted grid u and v are i and j themselves.
 */
typedef struct dsm_grid dsm_grid;

/**
 * The size, spacing and extent of a grid. Wherever they are taken, NULL means uniform spacing and cells about square.
 */
typedef struct dsm_grid_options dsm_grid_options;

/**
 * A forward or backward map. It never changes, so any number of threads may use one at once.
 */
typedef struct dsm_map dsm_map;

/**
 * The choices for a build. Wherever options are taken, NULL means the defaults.
 */
typedef struct dsm_options dsm_options;

/**
 * An analytic function on a region, fitted to boundary conditions. It never changes, so threads may share one.
 */
typedef struct dsm_potential dsm_potential;

/**
 * A list of boundaries, numbered from 0 as added. Closed ones may have either orientation, and come in any order.
 * All input is copied. A repeated closing point, and points that repeat up to rounding, count once.
 */
typedef struct dsm_region dsm_region;

/**
 * What every call that can fail returns. After a failure `dsm_last_error` names the cause, a constructor's `*out`
 * is NULL, and every other handle is as it was.
 */
typedef int32_t dsm_status;

/**
 * A complex number, laid out as C's `double _Complex`, `std::complex<double>` and Julia's `ComplexF64`.
 */
typedef struct dsm_complex {
  /**
   * The real part, or x.
   */
  double re;
  /**
   * The imaginary part, or y.
   */
  double im;
} dsm_complex;

/**
 * Writes the value at `*z`, the point of a boundary at parameter t, and returns 0, or non-zero to cancel.
 * It runs only during the call that takes it, on that thread.
 */
typedef int32_t (*dsm_values_fn)(size_t boundary,
                                 double t,
                                 const struct dsm_complex *z,
                                 struct dsm_complex *value,
                                 void *user);

/**
 * Told the dipoles and the error so far, after each round of a build and at least every few tenths of a second.
 * Returns 0, or non-zero to cancel.
 */
typedef int32_t (*dsm_progress_fn)(size_t dipoles, double error, void *user);

/**
 * Writes the point of a closed curve at t in [0, 1] to `z`, and returns 0, or non-zero to cancel.
 */
typedef int32_t (*dsm_curve_fn)(double t, struct dsm_complex *z, void *user);

/**
 * Success.
 */
#define DSM_OK 0

/**
 * A null pointer, a number that is not finite or out of range, an unknown constant, or a question that this map
 * cannot answer.
 */
#define DSM_ERR_ARGUMENT 1

/**
 * A region that is not one, or does not suit the target or the centre.
 */
#define DSM_ERR_GEOMETRY 2

/**
 * A tolerance that could not be met.
 */
#define DSM_ERR_ACCURACY 3

/**
 * A point outside the domain, not finite, or with an image that overflows. It gave NaN; the other points were computed.
 */
#define DSM_ERR_OUTSIDE 4

/**
 * A count or size past a stated limit or the memory budget, or a buffer too short.
 */
#define DSM_ERR_LIMIT 5

/**
 * A callback returned non-zero.
 */
#define DSM_ERR_CANCELLED 6

/**
 * A file or saved map that cannot be understood.
 */
#define DSM_ERR_FORMAT 7

/**
 * A file that cannot be read or written.
 */
#define DSM_ERR_IO 8

/**
 * A fault in this library.
 */
#define DSM_ERR_INTERNAL 9

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * Makes conditions with no flux anywhere. The caller frees them with `dsm_conditions_free`.
 */
dsm_status dsm_conditions_new(struct dsm_conditions **out);

/**
 * Makes a copy of some conditions, which changes on its own. The caller frees it with `dsm_conditions_free`.
 */
dsm_status dsm_conditions_copy(const struct dsm_conditions *conditions, struct dsm_conditions **out);

/**
 * Frees conditions. NULL does nothing.
 */
void dsm_conditions_free(struct dsm_conditions *conditions);

/**
 * Sets what holds on a boundary from the parameter `t0` to `t1`, through 1 and 0 if `t0` is the greater: `DSM_VALUE`,
 * `DSM_FLUX` or `DSM_FLOATING`. A later call overrides an earlier one, and each floating stretch is a conductor of its own.
 * A wall's rays go with its ends, 0 and 1. A crack that was added as a slit has one parameter: it is covered if that lies
 * strictly between the two or equals both.
 */
dsm_status dsm_conditions_set(struct dsm_conditions *conditions,
                              size_t boundary,
                              double t0,
                              double t1,
                              int32_t kind,
                              double value);

/**
 * Writes the images of `n` points. `w` may be `z` itself. A point outside by more than the larger of the tolerance and
 * 10 times `dsm_error`, or not finite, gives NaN and `DSM_ERR_OUTSIDE`; the others are still computed. A point on a
 * slit takes the side `DSM_LEFT`. A successful call takes no lock, allocates nothing and raises no floating-point trap.
 */
dsm_status dsm_eval(const struct dsm_map *map, const struct dsm_complex *z, struct dsm_complex *w, size_t n);

/**
 * As `dsm_eval`, and writes the derivative too. Either output may be `z` itself. At a distance d from the boundary the
 * derivative is off by at most `dsm_error`/d without tiles, and by up to 10 times that with them. At a corner or a slit's
 * tip it is finite and meaningless.
 */
dsm_status dsm_eval_derivative(const struct dsm_map *map,
                               const struct dsm_complex *z,
                               struct dsm_complex *w,
                               struct dsm_complex *derivative,
                               size_t n);

/**
 * As `dsm_eval_derivative`, and writes the second derivative too. Any one output may be `z` itself. At a distance d from
 * the boundary it is off by at most 2 `dsm_error`/d^2 without tiles, and by up to 1000 `dsm_error`/d^2 with them. At a
 * corner or a slit's tip it is finite and meaningless.
 */
dsm_status dsm_eval_second(const struct dsm_map *map,
                           const struct dsm_complex *z,
                           struct dsm_complex *w,
                           struct dsm_complex *first,
                           struct dsm_complex *second,
                           size_t n);

/**
 * As `dsm_eval`, with the same results, on `threads` threads that end with the call; 0 means all cores.
 */
dsm_status dsm_eval_parallel(const struct dsm_map *map,
                             const struct dsm_complex *z,
                             struct dsm_complex *w,
                             size_t n,
                             size_t threads);

/**
 * Writes w[j] = the sum over k of strengths[k]/(z[j] - positions[k]), with the widest vectors that the processor has.
 * `w` may be `z` itself. A point on a dipole gives NaN and `DSM_ERR_OUTSIDE`.
 */
dsm_status dsm_dipole_sum(const struct dsm_complex *positions,
                          const struct dsm_complex *strengths,
                          size_t n_dipoles,
                          const struct dsm_complex *z,
                          struct dsm_complex *w,
                          size_t n);

/**
 * Adds the boundaries and marked corners in an x y table, a Selig, Lednicer or surface-by-surface airfoil file,
 * gridgen's x y beta, a Delft3D or Surfer file, or GeoJSON. `kind` is `DSM_AS_DETECTED` or says how the points are joined. A file that could be
 * read in two ways gives `DSM_ERR_FORMAT` and the line. Longitude and latitude are taken as plane coordinates.
 * To see what was detected, pick a feature or project, use `dsm_file_read`.
 */
dsm_status dsm_region_read(struct dsm_region *region,
                           const char *path,
                           int32_t kind);

/**
 * Adds the boundaries and marked corners from `dsm_file_read`, as `dsm_region_read` does.
 */
dsm_status dsm_region_add_file(struct dsm_region *region, const struct dsm_file *file, int32_t kind);

/**
 * Reads an outline file. `feature` is NULL, or picks one of GeoJSON or G-EQDSK by name or by place, as in "#0".
 * The caller frees the result with `dsm_file_free`.
 */
dsm_status dsm_file_read(const char *path, const char *feature, struct dsm_file **out);

/**
 * Reads the two open lines that are a channel's banks, as one boundary with their ends as its marked corners. They are one in
 * each file, or both in the first if `other` is NULL, and may run either way. The caller frees the result with `dsm_file_free`.
 */
dsm_status dsm_file_read_banks(const char *path,
                               const char *other,
                               struct dsm_file **out);

/**
 * Makes a copy of a file's contents, which changes on its own. The caller frees it with `dsm_file_free`.
 */
dsm_status dsm_file_copy(const struct dsm_file *file, struct dsm_file **out);

/**
 * Frees a file's contents. Regions made from them stay valid. NULL does nothing.
 */
void dsm_file_free(struct dsm_file *file);

/**
 * Writes the layout that was detected, such as `DSM_LAYOUT_SELIG`.
 */
dsm_status dsm_file_layout(const struct dsm_file *file, int32_t *out);

/**
 * Writes the title or the feature's name: one line of UTF-8, perhaps empty, which `file` owns.
 */
dsm_status dsm_file_title(const struct dsm_file *file, const char **out);

/**
 * Writes one line of UTF-8 for people on all that was detected, which `file` owns.
 */
dsm_status dsm_file_description(const struct dsm_file *file, const char **out);

/**
 * Writes what was assumed, left out or changed: sentences for people in UTF-8, one a line, which `file` owns.
 * The text is empty if there is nothing to say.
 */
dsm_status dsm_file_notices(const struct dsm_file *file, const char **out);

/**
 * Writes the notices of the files that were added, and those on splines: corners that were found, ends that were changed,
 * and spans that stray from their points. They are in UTF-8, one a line, and last until the region is changed or freed.
 */
dsm_status dsm_region_notices(const struct dsm_region *region,
                              const char **out);

/**
 * Writes the centre that the file gives, which is the magnetic axis of G-EQDSK. Other files give `DSM_ERR_ARGUMENT`.
 */
dsm_status dsm_file_centre(const struct dsm_file *file, struct dsm_complex *out);

/**
 * Writes the number of parts in the file. A part is a polygon with its holes.
 */
dsm_status dsm_file_part_count(const struct dsm_file *file, size_t *out);

/**
 * Leaves out all parts but one. They are numbered from 0 in the file's order.
 */
dsm_status dsm_file_keep_part(struct dsm_file *file, size_t part);

/**
 * Mends steps back along an edge, spikes, rings without area, rings that touch, and small loops, with a notice of each.
 * A sound outline stays as it is. Repair before projecting, which moves a point off the edge that it touches.
 */
dsm_status dsm_file_repair(struct dsm_file *file);

/**
 * Leaves out points so that the outline moves by at most `distance`, and no edges come to cross. Marked corners stay.
 */
dsm_status dsm_file_simplify(struct dsm_file *file, double distance);

/**
 * Writes the number of boundaries in the file.
 */
dsm_status dsm_file_boundary_count(const struct dsm_file *file, size_t *out);

/**
 * Writes the points of a boundary. An airfoil's run from the trailing edge round to the trailing edge.
 * `*count` is their number, even if `capacity` is too small (`DSM_ERR_LIMIT`). With NULL arrays, that is all.
 */
dsm_status dsm_file_points(const struct dsm_file *file,
                           size_t boundary,
                           struct dsm_complex *z,
                           size_t capacity,
                           size_t *count);

/**
 * Writes the marked corners and their turns, anticlockwise from the one that a rectangle map sends to 0.
 * `*count` is their number, even if `capacity` is too small (`DSM_ERR_LIMIT`). With NULL arrays, that is all.
 */
dsm_status dsm_file_corners(const struct dsm_file *file,
                            struct dsm_complex *z,
                            int32_t *turns,
                            size_t capacity,
                            size_t *count);

/**
 * Writes the longitude and latitude of the middle of the file's points, which may lie across the date line.
 */
dsm_status dsm_file_middle(const struct dsm_file *file, struct dsm_complex *out);

/**
 * Replaces the file's longitudes and latitudes by metres, as `dsm_project` does. No boundary is then an airfoil.
 * The edges of GeoJSON are straight in degrees, so a long one gains points.
 */
dsm_status dsm_file_project(struct dsm_file *file, const struct dsm_complex *origin);

/**
 * Turns longitudes (`re`) and latitudes (`im`) in degrees into metres east and north of `*origin`, by the stereographic
 * projection of WGS 84, which is conformal. The two arrays may be the same. A failure writes nothing.
 */
dsm_status dsm_project(const struct dsm_complex *origin,
                       const struct dsm_complex *degrees,
                       struct dsm_complex *metres,
                       size_t n);

/**
 * The inverse of `dsm_project`. The two arrays may be the same. A failure writes nothing.
 */
dsm_status dsm_unproject(const struct dsm_complex *origin,
                         const struct dsm_complex *metres,
                         struct dsm_complex *degrees,
                         size_t n);

/**
 * Makes the grid of a backward map from a disk, an annulus, an exterior or a rectangle. `options` may be NULL.
 * The caller frees it with `dsm_grid_free`.
 */
dsm_status dsm_grid_new(const struct dsm_map *backward, const struct dsm_grid_options *options, struct dsm_grid **out);

/**
 * Frees a grid. NULL does nothing.
 */
void dsm_grid_free(struct dsm_grid *grid);

/**
 * Writes the size that `dsm_grid_new` would give: what the options fix, and otherwise what makes cells about square.
 */
dsm_status dsm_grid_suggest(const struct dsm_map *backward,
                            const struct dsm_grid_options *options,
                            size_t *ni,
                            size_t *nj);

/**
 * Writes the numbers of nodes.
 */
dsm_status dsm_grid_size(const struct dsm_grid *grid, size_t *ni, size_t *nj);

/**
 * Writes u at each i (`DSM_ALONG_I`), or v at each j (`DSM_ALONG_J`).
 * `*count` is their number, even if `capacity` is too small (`DSM_ERR_LIMIT`). With NULL arrays, that is all.
 */
dsm_status dsm_grid_lines(const struct dsm_grid *grid,
                          int32_t direction,
                          double *values,
                          size_t capacity,
                          size_t *count);

/**
 * Writes the ni*nj nodes, with those on slits from `DSM_SIDE_LOW` or `DSM_SIDE_HIGH`. Nodes outside the region are NaN.
 * `*count` is their number, even if `capacity` is too small (`DSM_ERR_LIMIT`). With NULL arrays, that is all.
 */
dsm_status dsm_grid_nodes(const struct dsm_grid *grid,
                          int32_t side,
                          struct dsm_complex *z,
                          size_t capacity,
                          size_t *count);

/**
 * Writes dz/du and dz/dv at the nodes of `dsm_grid_nodes`, from the map's own derivative or, in a fitted grid, from
 * second-order differences. At a corner of the region or a slit's tip they are finite and meaningless.
 * `*count` is their number, even if `capacity` is too small (`DSM_ERR_LIMIT`). With NULL arrays, that is all.
 */
dsm_status dsm_grid_metrics(const struct dsm_grid *grid,
                            int32_t side,
                            struct dsm_complex *z_u,
                            struct dsm_complex *z_v,
                            size_t capacity,
                            size_t *count);

/**
 * Writes 1 for each cell in the region and 0 for the others and for land. Cell (i, j) is item i + j*(ni - 1).
 * `*count` is their number, even if `capacity` is too small (`DSM_ERR_LIMIT`). With NULL arrays, that is all.
 */
dsm_status dsm_grid_mask(const struct dsm_grid *grid, int32_t *mask, size_t capacity, size_t *count);

/**
 * Writes one measure of the straight-sided cells, such as `DSM_QUALITY_FOLDED`. The first call visits every cell.
 */
dsm_status dsm_grid_quality(const struct dsm_grid *grid, int32_t measure, double *out);

/**
 * Writes what makes the grid less useful than it looks, in UTF-8 that `grid` owns: a line for each fault, with its place
 * and a remedy. It is empty for a sound grid.
 */
dsm_status dsm_grid_warnings(const struct dsm_grid *grid,
                             const char **out);

/**
 * Writes the cells on each side of a C-grid's wake cut, or 0. For i up to that, nodes (i, 0) and (ni - 1 - i, 0) are one.
 */
dsm_status dsm_grid_wake_cells(const struct dsm_grid *grid,
                               size_t *out);

/**
 * Writes the step from each node of the first periodic side to its partner, or 0 if the grid has no such sides. They are
 * the first and last columns, or in a blade passage the ends of the first and last rows.
 */
dsm_status dsm_grid_period(const struct dsm_grid *grid,
                           struct dsm_complex *out);

/**
 * Writes the cells along i before the blade of a passage and behind it, or zeros. Nodes (i, 0) and (i, nj - 1) are a
 * period apart there.
 */
dsm_status dsm_grid_passage_cells(const struct dsm_grid *grid, size_t *before, size_t *behind);

/**
 * Writes the number of collars: the O-grids that wrap the further boundaries of a fitted grid.
 */
dsm_status dsm_grid_collar_count(const struct dsm_grid *grid, size_t *out);

/**
 * Copies a collar, whose last row is the two sides of a slit of `grid`. The caller frees it with `dsm_grid_free`.
 */
dsm_status dsm_grid_collar(const struct dsm_grid *grid, size_t collar, struct dsm_grid **out);

/**
 * Writes the grid to a file or folder, in a format such as `DSM_FORMAT_BY_EXTENSION`. A failure leaves an old one whole.
 * `title` is UTF-8 or NULL, and is cut down to one line of plain text.
 */
dsm_status dsm_grid_write(const struct dsm_grid *grid,
                          const char *path,
                          int32_t format,
                          const char *title);

/**
 * Writes four points of the outer boundary, two at each end of a long region, for `dsm_region_mark_corners`. They go
 * anticlockwise, and the first two span a long side.
 */
dsm_status dsm_region_ends(const struct dsm_region *region, struct dsm_complex *corners);

/**
 * Makes grid options with the defaults. The caller frees them with `dsm_grid_options_free`.
 */
dsm_status dsm_grid_options_new(struct dsm_grid_options **out);

/**
 * Frees grid options. Grids made with them stay valid. NULL does nothing.
 */
void dsm_grid_options_free(struct dsm_grid_options *options);

/**
 * Sets the numbers of nodes, at most 50,000,000 in all. A 0 is chosen so that cells come out about square.
 */
dsm_status dsm_grid_options_set_size(struct dsm_grid_options *options, size_t ni, size_t nj);

/**
 * Sets the spacing along `DSM_ALONG_I` or `DSM_ALONG_J`: `DSM_UNIFORM`, `DSM_GEOMETRIC`, `DSM_BOTH_ENDS` or
 * `DSM_FIRST_CELL`, with its value. Lines are then snapped to corners and slits.
 */
dsm_status dsm_grid_options_set_spacing(struct dsm_grid_options *options,
                                        int32_t direction,
                                        int32_t spacing,
                                        double value);

/**
 * Gives the `n` lines of one direction as shares of its range, rising from 0 to 1, in place of a spacing and a size.
 * The nearest one moves onto each corner and slit.
 */
dsm_status dsm_grid_options_set_lines(struct dsm_grid_options *options,
                                      int32_t direction,
                                      const double *shares,
                                      size_t n);

/**
 * Sets the radius of an exterior grid's outer ring, in the region's units. The default is 20 times the bodies' size.
 * For a half-plane it is the grid's height, between the ends of its first line.
 */
dsm_status dsm_grid_options_set_far_field(struct dsm_grid_options *options, double radius);

/**
 * Sets how far a grid starts before the given part of its walls and their holes, along the first wall, or before the
 * blades of a cascade, square to the pitch.
 */
dsm_status dsm_grid_options_set_inlet(struct dsm_grid_options *options, double distance);

/**
 * Sets how far a grid ends behind the given part of its walls, or behind the blades of a cascade.
 */
dsm_status dsm_grid_options_set_outlet(struct dsm_grid_options *options, double distance);

/**
 * With `on` not 0, places nodes by length along the walls and away from them. `DSM_FIRST_CELL` is then the height all
 * along every wall, and no other spacing may be set. Each option for a body, below, makes the grid fitted as well.
 */
dsm_status dsm_grid_options_set_fitted(struct dsm_grid_options *options, int32_t on);

/**
 * With `on` not 0, gives the exterior of one body a C-grid in place of an O-grid. See `dsm_grid_wake_cells`.
 */
dsm_status dsm_grid_options_set_c_grid(struct dsm_grid_options *options, int32_t on);

/**
 * Sets the direction that a C-grid's wake tends to, anticlockwise from the x axis. The default is the chord's.
 * For a blade passage it is that of the periodic sides, in place of the map's angle.
 */
dsm_status dsm_grid_options_set_wake_angle(struct dsm_grid_options *options, double radians);

/**
 * Sets the step along the wall at the leading edge of the first body, in the region's units.
 */
dsm_status dsm_grid_options_set_nose_step(struct dsm_grid_options *options, double step);

/**
 * Sets the step along the wall at the trailing edge of the first body, in the region's units.
 */
dsm_status dsm_grid_options_set_tail_step(struct dsm_grid_options *options, double step);

/**
 * Sets the number of cells across the first body's blunt base, from 2.
 */
dsm_status dsm_grid_options_set_base_cells(struct dsm_grid_options *options, size_t cells);

/**
 * Sets the first cell's height in wall units, for turbulent flow at this Reynolds number of the first body's chord.
 */
dsm_status dsm_grid_options_set_y_plus(struct dsm_grid_options *options, double y_plus, double reynolds);

/**
 * With `on` not 0, a conformal grid keeps holes that are so small in the image that their lines make slivers. By
 * default it passes over them, and `dsm_grid_warnings` says so.
 */
dsm_status dsm_grid_options_set_keep_holes(struct dsm_grid_options *options, int32_t on);

/**
 * Solves the Dirichlet problem inside a region by DSM. The caller frees the result with `dsm_potential_free`.
 * The result is u + iv: u is harmonic and takes the real parts of the values, and v is its harmonic
 * conjugate, zero at the centre that `DSM_DISK` would have. Each hole adds a term in log(z - a) on the principal branch,
 * so v jumps by the hole's period across the level ray to the left of a. The values may jump and have kinks. They are
 * first asked for at 8191 points, so a feature narrower than that share of the boundary can be missed.
 */
dsm_status dsm_dirichlet_new(const struct dsm_region *region,
                             dsm_values_fn values,
                             void *user,
                             const struct dsm_options *options,
                             struct dsm_potential **out);

/**
 * Approximates a function that is holomorphic inside a region, from its boundary values, by CDSM.
 * The caller frees the result with `dsm_potential_free`. Values of no such function give `DSM_ERR_ACCURACY`.
 */
dsm_status cdsm_holomorphic_new(const struct dsm_region *region,
                                dsm_values_fn values,
                                void *user,
                                const struct dsm_options *options,
                                struct dsm_potential **out);

/**
 * Solves Laplace's equation on the side `DSM_INSIDE` or `DSM_OUTSIDE`. The caller frees the result with `dsm_potential_free`.
 * The real part of `values`, unless that is NULL, adds to each value and flux of the conditions. It is asked as in
 * `dsm_dirichlet_new`, and a very narrow feature can be missed unless a stretch starts or ends at it. Along a ray a value
 * must settle to a constant, and a flux to zero. v is zero at the options' centre if the region holds that, else at a
 * point well inside, or at infinity. With no value anywhere the fluxes must add up to zero, and u is zero there too.
 */
dsm_status dsm_laplace_new(const struct dsm_region *region,
                           int32_t side,
                           const struct dsm_conditions *conditions,
                           dsm_values_fn values,
                           void *user,
                           const struct dsm_options *options,
                           struct dsm_potential **out);

/**
 * Writes Maxwell's capacitance matrix of all the boundaries, row by row, for unit permittivity. `*count` is the square of
 * their number, even if `capacity` is too small (`DSM_ERR_LIMIT`). With a NULL matrix, that is all, and nothing is solved.
 * Each entry is within twice the tolerance times the diagonal one of its row. A periodic region gives that of one period,
 * and two walls without a period are infinitely coupled.
 */
dsm_status dsm_capacitance(const struct dsm_region *region,
                           int32_t side,
                           const struct dsm_options *options,
                           double *matrix,
                           size_t capacity,
                           size_t *count);

/**
 * Solves for the complex potential of a unit stream past the bodies, at an angle to the x axis. The caller frees it with
 * `dsm_potential_free`. v is the stream function, and the derivative is the conjugate of the velocity. The Kutta condition
 * holds at the middle of a short base at a body's first point; at that point if it is pointed, as a slit's is; or else at its
 * most pointed corner. A body with none has no circulation, but an airfoil always has one, however blunt. In a cascade the
 * stream is the mean of those far before and behind. Walls must run along the stream far away, and between two the speed is
 * 1 upstream, or on average over a period.
 */
dsm_status dsm_flow_new(const struct dsm_region *region,
                        double radians,
                        const struct dsm_options *options,
                        struct dsm_potential **out);

/**
 * Builds the map from a region onto a target. The caller frees it with `dsm_free`.
 * `DSM_OK` means that its error is within the tolerance over the whole closed region, unless the options choose best
 * effort or the fixed scheme.
 */
dsm_status dsm_forward_new(const struct dsm_region *region,
                           int32_t target,
                           const struct dsm_options *options,
                           struct dsm_map **out);

/**
 * Builds the inverse of a forward map. The caller frees it with `dsm_free`, before or after the forward one.
 * The centre, slits and angle of the options are ignored.
 */
dsm_status cdsm_backward_new(const struct dsm_map *forward, const struct dsm_options *options, struct dsm_map **out);

/**
 * Frees a map. NULL does nothing.
 */
void dsm_free(struct dsm_map *map);

/**
 * Writes a map as bytes that every later release can load, on any machine.
 * `*size` is their number, even if `capacity` is too small (`DSM_ERR_LIMIT`). With a NULL buffer, that is all.
 */
dsm_status dsm_save(const struct dsm_map *map, uint8_t *buffer, size_t capacity, size_t *size);

/**
 * Makes a map from the bytes of `dsm_save`. The caller frees it with `dsm_free`. Damaged, cut or newer data gives
 * `DSM_ERR_FORMAT`. Of the options, the threads, tiles, memory budget and progress callback apply.
 */
dsm_status dsm_load(const uint8_t *buffer, size_t size, const struct dsm_options *options, struct dsm_map **out);

/**
 * Writes the bytes of `dsm_save` to a file. A write that fails leaves an existing file whole.
 */
dsm_status dsm_save_file(const struct dsm_map *map, const char *path);

/**
 * As `dsm_load`, from a file. The caller frees the map with `dsm_free`.
 */
dsm_status dsm_load_file(const char *path, const struct dsm_options *options, struct dsm_map **out);

/**
 * Makes options with the defaults. The caller frees them with `dsm_options_free`.
 */
dsm_status dsm_options_new(struct dsm_options **out);

/**
 * Frees options. Maps built with them stay valid. NULL does nothing.
 */
void dsm_options_free(struct dsm_options *options);

/**
 * Sets the largest error allowed, between 0 and 1. The default is 1e-10, or 1e-6 where there is a spline, a corner or a
 * marked corner. A backward map inherits its forward map's, or what a fixed or best-effort one reached.
 */
dsm_status dsm_options_set_tolerance(struct dsm_options *options, double tolerance);

/**
 * Sets the point that goes to the disk's centre, or a point in the hole that becomes the annulus's inner circle.
 * The defaults are the centroid where that lies well inside, else the point furthest from the boundary, and the
 * hole of largest area.
 */
dsm_status dsm_options_set_centre(struct dsm_options *options, double x, double y);

/**
 * Chooses the paper's fixed scheme: `n` points on each boundary at t = j/n, the offset r*n, and no refinement.
 * The map is returned whatever its error. A backward map given this option takes its own r, and needs a fixed
 * forward map of the same `n` without slits.
 */
dsm_status dsm_options_set_collocation(struct dsm_options *options, size_t n, double r);

/**
 * Sets where the fixed scheme puts its dipoles: `DSM_AMANO`, the default, or `DSM_CONFORMAL`.
 */
dsm_status dsm_options_set_arrangement(struct dsm_options *options, int32_t kind);

/**
 * Gives the fixed scheme the caller's own dipoles, in place of an arrangement: `n` in all, boundary by boundary.
 * Only the directions of the moments count, and CDSM ignores them.
 */
dsm_status dsm_options_set_dipoles(struct dsm_options *options,
                                   const struct dsm_complex *positions,
                                   const struct dsm_complex *moments,
                                   size_t n);

/**
 * If non-zero, a map that misses the tolerance is returned all the same, and `dsm_error` says how good it is.
 */
dsm_status dsm_options_set_best_effort(struct dsm_options *options, int32_t on);

/**
 * Sets the slits of a disk, annulus or exterior: `DSM_CIRCULAR`, the default, or `DSM_RADIAL`.
 */
dsm_status dsm_options_set_slits(struct dsm_options *options, int32_t kind);

/**
 * Sets how a backward map is formed: `DSM_INVERSE_AUTO`, the default, `DSM_INVERSE_CDSM` or `DSM_INVERSE_NEWTON`.
 * A CDSM sum serves regions with corners too. Its build gives `DSM_ERR_ARGUMENT` if the image has slits, and
 * `DSM_ERR_ACCURACY` if the sum misses the tolerance. A forward map ignores this.
 */
dsm_status dsm_options_set_inverse(struct dsm_options *options, int32_t kind);

/**
 * Sets the direction of parallel slits. The default is 0.
 */
dsm_status dsm_options_set_angle(struct dsm_options *options, double radians);

/**
 * Sets the threads of a build: 1 by default, and 0 means all cores. They end with the call, and the result does not
 * depend on their number.
 */
dsm_status dsm_options_set_threads(struct dsm_options *options, size_t n);

/**
 * If zero, no tiles are built: the map is smaller and quicker to build, and far slower to evaluate.
 * By default a new map has tiles, and a loaded one has them if the saved one did.
 */
dsm_status dsm_options_set_tiles(struct dsm_options *options, int32_t on);

/**
 * Sets the bytes that a build may use before it gives `DSM_ERR_LIMIT`. The default is 4 GB.
 */
dsm_status dsm_options_set_memory(struct dsm_options *options, size_t bytes);

/**
 * Sets the progress callback, or with NULL removes it. It runs only during a build, on the calling thread.
 */
dsm_status dsm_options_set_progress(struct dsm_options *options, dsm_progress_fn progress, void *user);

/**
 * Frees a potential. NULL does nothing.
 */
void dsm_potential_free(struct dsm_potential *potential);

/**
 * Writes the function at `n` points, and its derivative unless that is NULL. The gradient of u is the derivative's
 * complex conjugate. Either output may be `z` itself. Points outside are treated as in `dsm_eval`.
 */
dsm_status dsm_potential_eval(const struct dsm_potential *potential,
                              const struct dsm_complex *z,
                              struct dsm_complex *w,
                              struct dsm_complex *derivative,
                              size_t n);

/**
 * Writes the largest error of u, or of the holomorphic function, relative to its largest size; for a flow, relative to
 * the size of the bodies. It holds right up to a jump in the values, whose place is known to a few roundings.
 */
dsm_status dsm_potential_error(const struct dsm_potential *potential, double *out);

/**
 * Writes how much v grows on a turn anticlockwise round a hole, and unless `a` is NULL the point of its log(z - a).
 * In a region with slits, walls or a period, v jumps across a curve and not a level ray, and a is where that starts.
 */
dsm_status dsm_potential_period(const struct dsm_potential *potential,
                                size_t boundary,
                                double *period,
                                struct dsm_complex *a);

/**
 * As `dsm_potential_eval` with no derivative, and with the same results, on `threads` threads that end with the call;
 * 0 means all cores.
 */
dsm_status dsm_potential_eval_parallel(const struct dsm_potential *potential,
                                       const struct dsm_complex *z,
                                       struct dsm_complex *w,
                                       size_t n,
                                       size_t threads);

/**
 * Writes the flux out of the region through a stretch, as `dsm_conditions_set` takes one. Where the stretch ends at a jump of
 * u, or takes in a ray that faces another value, the flux is infinite and gives `DSM_ERR_ARGUMENT`.
 */
dsm_status dsm_potential_flux(const struct dsm_potential *potential,
                              size_t boundary,
                              double t0,
                              double t1,
                              double *out);

/**
 * Writes how much u grows on a turn anticlockwise round a boundary, or along one period of a wall. In a flow of unit
 * density, a lone body or a blade of a cascade has minus this as its lift.
 */
dsm_status dsm_potential_circulation(const struct dsm_potential *potential, size_t boundary, double *out);

/**
 * Writes the force x + iy on a body in a flow of unit density: the integral of the pressure over it. The lift is its part
 * across the stream. Among other bodies that differs from what the circulation alone gives.
 */
dsm_status dsm_potential_force(const struct dsm_potential *potential,
                               size_t boundary,
                               struct dsm_complex *out);

/**
 * Writes the point of a body at which a flow meets the Kutta condition. A body with none gives `DSM_ERR_ARGUMENT`.
 */
dsm_status dsm_potential_trailing_edge(const struct dsm_potential *potential, size_t boundary, struct dsm_complex *out);

/**
 * Writes a file by its extension. `.svg` is a picture of the equipotentials and field lines, or of a flow's streamlines.
 * `.csv` is a table along the boundaries of u, v and the gradient of u, and for a flow the pressure coefficient.
 * A write that fails leaves an existing file whole.
 */
dsm_status dsm_potential_write(const struct dsm_potential *potential,
                               const char *path);

/**
 * As `dsm_save`, for a potential.
 */
dsm_status dsm_potential_save(const struct dsm_potential *potential, uint8_t *buffer, size_t capacity, size_t *size);

/**
 * As `dsm_load`, for a potential. The caller frees it with `dsm_potential_free`.
 */
dsm_status dsm_potential_load(const uint8_t *buffer,
                              size_t size,
                              const struct dsm_options *options,
                              struct dsm_potential **out);

/**
 * As `dsm_save_file`, for a potential.
 */
dsm_status dsm_potential_save_file(const struct dsm_potential *potential, const char *path);

/**
 * As `dsm_load_file`, for a potential. The caller frees it with `dsm_potential_free`.
 */
dsm_status dsm_potential_load_file(const char *path, const struct dsm_options *options, struct dsm_potential **out);

/**
 * Writes the largest error of this map over its closed domain, measured between the fitted points, tiles included.
 * It is relative to the region's size in the region's plane, and to 1 in a bounded image.
 */
dsm_status dsm_error(const struct dsm_map *map, double *out);

/**
 * Writes the point that goes to the disk's centre, or that picks the annulus's inner circle.
 * Like every query but those of error, direction, memory and dipoles, it has one answer for a map and its inverse.
 */
dsm_status dsm_centre(const struct dsm_map *map, struct dsm_complex *out);

/**
 * Writes 1/rho of an annulus, or width over height of a rectangle.
 */
dsm_status dsm_modulus(const struct dsm_map *map, double *out);

/**
 * Writes 1/f'(infinity) of the exterior of one body.
 */
dsm_status dsm_capacity(const struct dsm_map *map, double *out);

/**
 * Writes the radius of a boundary's circle or circular slit.
 */
dsm_status dsm_radius(const struct dsm_map *map, size_t boundary, double *out);

/**
 * Writes the centre and the radius of the circle that a boundary becomes.
 */
dsm_status dsm_circle(const struct dsm_map *map, size_t boundary, struct dsm_complex *centre, double *radius);

/**
 * Writes the two ends of a boundary's slit: anticlockwise if circular, outward if radial, else along its direction.
 */
dsm_status dsm_slit(const struct dsm_map *map, size_t boundary, struct dsm_complex *ends);

/**
 * Writes the target, such as `DSM_DISK`.
 */
dsm_status dsm_target(const struct dsm_map *map, int32_t *out);

/**
 * Writes how a backward map is formed: `DSM_INVERSE_CDSM` or `DSM_INVERSE_NEWTON`.
 */
dsm_status dsm_inverse_kind(const struct dsm_map *backward, int32_t *out);

/**
 * Writes 1 for a backward map and 0 for a forward one.
 */
dsm_status dsm_is_backward(const struct dsm_map *map, int32_t *out);

/**
 * Writes 1 if a boundary is a wall, whose outline does not close, and otherwise 0.
 */
dsm_status dsm_is_wall(const struct dsm_map *map, size_t boundary, int32_t *out);

/**
 * Writes the number of the region's boundaries.
 */
dsm_status dsm_boundary_count(const struct dsm_map *map, size_t *out);

/**
 * Writes what a boundary becomes: `DSM_OUTER`, `DSM_INNER`, `DSM_SLIT` or `DSM_HOLE`.
 */
dsm_status dsm_boundary_role(const struct dsm_map *map, size_t boundary, int32_t *out);

/**
 * Writes the bytes that a map keeps in use. A backward map counts the forward fit, which the two share.
 */
dsm_status dsm_memory(const struct dsm_map *map, size_t *out);

/**
 * Writes the number of dipoles: a backward map's own, or the forward map's if it inverts that.
 */
dsm_status dsm_dipole_count(const struct dsm_map *map, size_t *out);

/**
 * Writes the rounds of refinement that the forward fit took.
 */
dsm_status dsm_rounds(const struct dsm_map *map, size_t *out);

/**
 * Writes how many times smaller a fiftieth of a boundary's share of the image can be than its share of the boundary,
 * and unless `place` is NULL a point of the worst stretch. An even map gives 1. Near 1/`dsm_error` that stretch is lost
 * in the image, and a long region is better mapped onto the rectangle.
 */
dsm_status dsm_crowding(const struct dsm_map *map, double *ratio, struct dsm_complex *place);

/**
 * Writes the images of a rectangle's marked corners, anticlockwise from the first.
 * `*count` is their number, even if `capacity` is too small (`DSM_ERR_LIMIT`). With NULL arrays, that is all.
 */
dsm_status dsm_corner_images(const struct dsm_map *map, struct dsm_complex *w, size_t capacity, size_t *count);

/**
 * Writes the parameter and the image of each corner of a boundary, marked ones included, in order of the parameter.
 * `*count` is their number, even if `capacity` is too small (`DSM_ERR_LIMIT`). With NULL arrays, that is all.
 */
dsm_status dsm_prevertices(const struct dsm_map *map,
                           size_t boundary,
                           double *t,
                           struct dsm_complex *w,
                           size_t capacity,
                           size_t *count);

/**
 * Writes a boundary of the region as a polyline fit for drawing, with the region on its left.
 * `*count` is their number, even if `capacity` is too small (`DSM_ERR_LIMIT`). With NULL arrays, that is all.
 */
dsm_status dsm_outline(const struct dsm_map *map,
                       size_t boundary,
                       struct dsm_complex *z,
                       size_t capacity,
                       size_t *count);

/**
 * Writes the image of the point at parameter t of a boundary, put exactly on its circle, slit or side.
 * Unless `side` is NULL it gets the side of the slit, or `DSM_LEFT` if the boundary is no slit.
 */
dsm_status dsm_boundary_image(const struct dsm_map *map,
                              size_t boundary,
                              double t,
                              struct dsm_complex *w,
                              int32_t *side);

/**
 * Writes the parameter of the point of a boundary that goes to `*w`, and unless `z` is NULL the point itself.
 * `side` matters on a slit. A `*w` that is not on that boundary's image gives `DSM_ERR_OUTSIDE`.
 */
dsm_status dsm_boundary_preimage(const struct dsm_map *map,
                                 size_t boundary,
                                 const struct dsm_complex *w,
                                 int32_t side,
                                 double *t,
                                 struct dsm_complex *z);

/**
 * Writes the backward map at `*w` on one side of a boundary's slit, and its derivative unless that is NULL.
 */
dsm_status dsm_slit_side(const struct dsm_map *map,
                         size_t boundary,
                         const struct dsm_complex *w,
                         int32_t side,
                         struct dsm_complex *z,
                         struct dsm_complex *derivative);

/**
 * Writes the form of a map. If `*exponential` is 1 it is (z - base)*exp(F(z)), and else base*z + F(z), where F(z) is
 * `*offset` plus the sum that `dsm_dipoles` gives. A backward map of the kind `DSM_INVERSE_NEWTON` has no formula of
 * its own, and gives `DSM_ERR_ARGUMENT`.
 */
dsm_status dsm_formula(const struct dsm_map *map,
                       int32_t *exponential,
                       struct dsm_complex *base,
                       struct dsm_complex *offset);

/**
 * Writes the dipoles of `dsm_formula`. Term k is strengths[k]/(v - positions[k]), where v is z if wedges[k] is -1,
 * and else the variable of that `dsm_wedge`.
 * `*count` is their number, even if `capacity` is too small (`DSM_ERR_LIMIT`). With NULL arrays, that is all.
 */
dsm_status dsm_dipoles(const struct dsm_map *map,
                       struct dsm_complex *positions,
                       struct dsm_complex *strengths,
                       int32_t *wedges,
                       size_t capacity,
                       size_t *count);

/**
 * Writes three numbers, tip, root and spin, for an opened wedge or thin plate.
 * Its variable is sqrt(spin*(z - tip)/(z - root)).
 */
dsm_status dsm_wedge(const struct dsm_map *map, size_t wedge, struct dsm_complex *out);

/**
 * Makes an empty region. The caller frees it with `dsm_region_free`.
 */
dsm_status dsm_region_new(struct dsm_region **out);

/**
 * Makes a copy of a region, which changes on its own. The caller frees it with `dsm_region_free`.
 * The two share the boundaries that they have so far, so a copy costs little.
 */
dsm_status dsm_region_copy(const struct dsm_region *region, struct dsm_region **out);

/**
 * Frees a region. Maps built from it stay valid. NULL does nothing.
 */
void dsm_region_free(struct dsm_region *region);

/**
 * Adds a closed curve with corners at the parameters `corners`, which may be NULL if there are none.
 * A corner left out is found. The callback runs only during this call, on this thread: the curve is resolved at once,
 * down to rounding or to its own noise, and that level counts in `dsm_error`.
 */
dsm_status dsm_region_add_curve(struct dsm_region *region,
                                dsm_curve_fn curve,
                                void *user,
                                const double *corners,
                                size_t n_corners);

/**
 * Adds a smooth closed curve: the trigonometric interpolant of `z[j]` at t = j/n.
 */
dsm_status dsm_region_add_samples(struct dsm_region *region, const struct dsm_complex *z, size_t n);

/**
 * Adds a cubic spline in chord length through `n` points. With no corners it is periodic; otherwise it is not-a-knot
 * from each point numbered in `corners` to the next. Its parameter t is the share of chord length from the first point.
 */
dsm_status dsm_region_add_spline(struct dsm_region *region,
                                 const struct dsm_complex *z,
                                 size_t n,
                                 const size_t *corners,
                                 size_t n_corners);

/**
 * Adds a polygon. Its parameter t is the share of length from the first point. Where it runs out into the region and
 * back along itself, it has a crack.
 */
dsm_status dsm_region_add_polygon(struct dsm_region *region, const struct dsm_complex *z, size_t n);

/**
 * Adds a closed boundary of circular arcs. The edge from `z[j]` to the next point has `bulge[j]`, the tangent of a quarter
 * of its angle, as in DXF: positive if it runs anticlockwise, 1 for a half circle, zero for a straight edge. Two points
 * are enough. Its parameter t is the share of length from the first point.
 */
dsm_status dsm_region_add_arcs(struct dsm_region *region,
                               const struct dsm_complex *z,
                               const double *bulge,
                               size_t n);

/**
 * Adds an airfoil: one spline from the trailing edge round to the trailing edge, closed by a straight base if open.
 */
dsm_status dsm_region_add_airfoil(struct dsm_region *region, const struct dsm_complex *z, size_t n);

/**
 * Adds a slit: an open line of no thickness through `n` points, joined as `DSM_AS_POLYGON` or `DSM_AS_SPLINE`. Its
 * parameter t runs out along its right side over [0, 1/2], and back along its left. A point on it takes the left side.
 * If its first point lies on a boundary that was added before, it is a crack in that one and no boundary of its own;
 * that boundary's parameter stays as it was, and is constant along the crack.
 */
dsm_status dsm_region_add_slit(struct dsm_region *region, const struct dsm_complex *z, size_t n, int32_t kind);

/**
 * Adds a wall: an open line with the region on its left, joined as `DSM_AS_POLYGON` or `DSM_AS_SPLINE`. Its first and
 * last edges go on straight to infinity. In a periodic region its last point is its first, moved by plus or minus the
 * period, and it repeats. Its parameter t is the share of chord length from the first point.
 */
dsm_status dsm_region_add_wall(struct dsm_region *region, const struct dsm_complex *z, size_t n, int32_t kind);

/**
 * Adds one period of a wall, with the region on its left, as `dsm_region_add_curve` adds a closed curve. Its point at
 * t = 1 is that at t = 0, moved by plus or minus the period.
 */
dsm_status dsm_region_add_periodic_wall(struct dsm_region *region,
                                        dsm_curve_fn curve,
                                        void *user,
                                        const double *corners,
                                        size_t n_corners);

/**
 * Makes every boundary repeat with this shift. Call it before adding any.
 */
dsm_status dsm_region_set_period(struct dsm_region *region, const struct dsm_complex *period);

/**
 * Marks corners for `DSM_RECTANGLE`, `DSM_HALF_PLANE` or `DSM_STRIP`, after any marked before.
 * Each is the point of the outer boundary nearest to the
 * one given, and need not be a vertex. A turn is +1 for a convex corner of the image and -1 for a re-entrant one; all
 * turns must add up to 4, and NULL means all +1.
 */
dsm_status dsm_region_mark_corners(struct dsm_region *region,
                                   const struct dsm_complex *z,
                                   const int32_t *turns,
                                   size_t n);

/**
 * Writes the number of boundaries added.
 */
dsm_status dsm_region_boundary_count(const struct dsm_region *region, size_t *out);

/**
 * Writes 1 if a boundary is a wall, whose outline does not close, and otherwise 0.
 */
dsm_status dsm_region_is_wall(const struct dsm_region *region, size_t boundary, int32_t *out);

/**
 * Writes the point of a boundary at the parameter t in [0, 1].
 */
dsm_status dsm_region_point(const struct dsm_region *region, size_t boundary, double t, struct dsm_complex *out);

/**
 * Writes a boundary as a polyline, without a closing point: a polygon's own vertices, or enough points to draw a curve.
 * A slit's runs out and back. A wall's has both its ends, and neither its rays nor its other periods.
 * `*count` is the number of points, even if `capacity` is too small (`DSM_ERR_LIMIT`). With NULL `z`, that is all.
 */
dsm_status dsm_region_outline(const struct dsm_region *region,
                              size_t boundary,
                              struct dsm_complex *z,
                              size_t capacity,
                              size_t *count);

/**
 * Says that the region is in metres about this longitude (`re`) and latitude (`im`), as `dsm_file_project` leaves it.
 * Coasts are then in degrees, and CSV, GeoJSON and ROMS files hold degrees.
 */
dsm_status dsm_grid_options_set_origin(struct dsm_grid_options *options, const struct dsm_complex *origin);

/**
 * Masks the cells whose middle is not in the water that a file's boundaries enclose. They are copied, and are in
 * degrees if the grid has an origin. The nodes of masked cells stay finite.
 */
dsm_status dsm_grid_options_set_coast(struct dsm_grid_options *options, const struct dsm_file *water);

/**
 * Masks the cells whose middle is on the land that a file's boundaries enclose, with a coast or in place of one.
 */
dsm_status dsm_grid_options_set_land(struct dsm_grid_options *options, const struct dsm_file *land);

/**
 * Sets the constant depth of a ROMS file, in metres. The default is 100.
 */
dsm_status dsm_grid_options_set_depth(struct dsm_grid_options *options, double metres);

/**
 * Writes what a coast has left of the grid: the cells that are land; the bodies of water besides the largest, and
 * their cells; the sides of wet cells that lie on the outline; and the share of the coast's water that lies outside
 * the outline, from 0 to 1, with a point of that water in the coast's coordinates.
 */
dsm_status dsm_grid_water(const struct dsm_grid *grid,
                          size_t *land_cells,
                          size_t *ponds,
                          size_t *pond_cells,
                          size_t *open_edges,
                          double *outside,
                          struct dsm_complex *place);

/**
 * A sentence in UTF-8 on this thread's last failure, with its cause and remedy; empty before the first.
 * The library owns it, and it stays valid until this thread's next failing call.
 */
const char *dsm_last_error(void);

/**
 * The library's version, as "major.minor.patch". The library owns it.
 */
const char *dsm_version(void);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* DSM_H */
