/* From a file to a grid and back to a file through the C interface, and every way of calling it wrongly.
 * It writes its files in the working directory and removes them. */
#include "check.h"

#define NULLED(call) FAILS(call, DSM_ERR_ARGUMENT, "null pointer")

static const char *const outline_path = "files_test_outline.txt", *const grid_path = "files_test_grid.p2d";

static const char *outline(const char *text) {
    FILE *file = fopen(outline_path, "w");
    if (!file || fputs(text, file) < 0 || fclose(file)) exit(2);
    return outline_path;
}

static int near(dsm_complex z, double x, double y) { return hypot(z.re - x, z.im - y) < 1e-4; }

/* An L with level and upright sides, which is its own image scaled by 2. */
static const char *const shape = "Bay\n0 2 1*\n0 0 1\n2 0 1\n2 1 1\n1 1 -1\n1 2 1\n";

static void reading(void) {
    dsm_file *file, *none;
    dsm_region *region;
    dsm_complex z[6], origin, nowhere = {0, 91};
    const char *text;
    int32_t layout, turns[6];
    size_t n;
    OK(dsm_file_read(outline(shape), NULL, &file));
    CHECK(dsm_file_layout(file, &layout) == DSM_OK && layout == DSM_LAYOUT_GRIDGEN);
    CHECK(dsm_file_title(file, &text) == DSM_OK && !strcmp(text, "Bay"));
    CHECK(dsm_file_description(file, &text) == DSM_OK && strstr(text, "6 marked corners"));
    CHECK(dsm_file_boundary_count(file, &n) == DSM_OK && n == 1);
    CHECK(dsm_file_points(file, 0, z, 5, &n) == DSM_ERR_LIMIT && n == 6);
    CHECK(dsm_file_corners(file, z, turns, 6, &n) == DSM_OK && near(z[0], 0, 0) && turns[3] == -1);
    CHECK(dsm_file_middle(file, &origin) == DSM_OK && near(origin, 1, 1));
    OK(dsm_file_project(file, &origin));
    CHECK(dsm_file_points(file, 0, z, 6, &n) == DSM_OK && near(z[4], 0, 0) && fabs(z[5].im - 110580) < 10);
    CHECK(dsm_unproject(&origin, z, z, 6) == DSM_OK && near(z[0], 0, 2));
    z[5] = nowhere;
    CHECK(dsm_project(&origin, z, z, 6) == DSM_ERR_ARGUMENT && near(z[0], 0, 2));

    OK(dsm_region_new(&region));
    OK(dsm_region_add_file(region, file, DSM_AS_POLYGON));
    FAILS(dsm_region_read(region, outline("0 0\n9 0\n0 9\n0 0\n\n1 1\n2 2\n2 1\n1 2\n1 1\n"), 0), DSM_ERR_GEOMETRY,
          "crosses");
    FAILS(dsm_region_read(region, outline("0 0\n1 nan\n0 1\n"), 0), DSM_ERR_FORMAT, "line 2");
    FAILS(dsm_region_read(region, "no/such/file", 0), DSM_ERR_IO, "no/such/file");
    FAILS(dsm_region_read(region, ".", 0), DSM_ERR_IO, "cannot read");
    FAILS(dsm_region_read(region, outline_path, 4), DSM_ERR_ARGUMENT, "DSM_AS_DETECTED");
    CHECK(dsm_region_boundary_count(region, &n) == DSM_OK && n == 1);
    none = file;
    CHECK(dsm_file_read(outline(shape), "Bay", &none) == DSM_ERR_ARGUMENT && !none);
    FAILS(dsm_file_points(file, 1, z, 6, &n), DSM_ERR_ARGUMENT, "no boundary 1");
    FAILS(dsm_file_project(file, &nowhere), DSM_ERR_ARGUMENT, "latitude");
    FAILS(dsm_project(&origin, z, z, (size_t)-1), DSM_ERR_LIMIT, "limit");
    z[0].re = NAN;
    FAILS(dsm_unproject(&origin, z, z, 1), DSM_ERR_ARGUMENT, "not finite");
    NULLED(dsm_region_read(NULL, outline_path, 0));
    NULLED(dsm_region_read(region, NULL, 0));
    NULLED(dsm_region_add_file(region, NULL, 0));
    NULLED(dsm_file_read(NULL, NULL, &none));
    NULLED(dsm_file_read(outline_path, NULL, NULL));
    NULLED(dsm_file_layout(NULL, &layout));
    NULLED(dsm_file_title(file, NULL));
    NULLED(dsm_file_description(file, NULL));
    NULLED(dsm_file_boundary_count(file, NULL));
    NULLED(dsm_file_points(file, 0, z, 6, NULL));
    NULLED(dsm_file_corners(NULL, z, turns, 6, &n));
    NULLED(dsm_file_middle(NULL, &origin));
    NULLED(dsm_file_project(file, NULL));
    NULLED(dsm_project(&origin, NULL, z, 1));
    NULLED(dsm_unproject(&origin, z, NULL, 1));
    dsm_region_free(region);
    dsm_file_free(file);
    dsm_file_free(NULL);
}

static void using_a_grid(const dsm_grid *grid) {
    dsm_complex z[15], z_u[15], z_v[15];
    double u[5], value;
    int32_t mask[8];
    size_t ni, nj, n;
    int blocks = 0;
    FILE *file;
    CHECK(dsm_grid_size(grid, &ni, &nj) == DSM_OK && ni == 5 && nj == 3);
    CHECK(dsm_grid_lines(grid, DSM_ALONG_I, u, 5, &n) == DSM_OK && fabs(u[1] - 0.125) < 1e-5);
    CHECK(dsm_grid_nodes(grid, DSM_SIDE_LOW, z, 14, &n) == DSM_ERR_LIMIT && n == 15);
    CHECK(dsm_grid_nodes(grid, DSM_SIDE_HIGH, z, 15, &n) == DSM_OK && near(z[6], 0.25, 1) && isnan(z[14].re));
    CHECK(dsm_grid_metrics(grid, DSM_SIDE_LOW, z_u, z_v, 15, &n) == DSM_OK && near(z_u[6], 2, 0) && near(z_v[6], 0, 2));
    CHECK(dsm_grid_mask(grid, mask, 8, &n) == DSM_OK && n == 8 && mask[5] == 1 && mask[6] == 0);
    CHECK(dsm_grid_quality(grid, DSM_QUALITY_CELLS, &value) == DSM_OK && value == 6);
    CHECK(dsm_grid_quality(grid, DSM_QUALITY_FOLDED, &value) == DSM_OK && value == 0);
    CHECK(dsm_grid_quality(grid, DSM_QUALITY_WORST_ASPECT, &value) == DSM_OK && fabs(value - 4) < 1e-3);
    CHECK(dsm_grid_quality(grid, DSM_QUALITY_SHORTEST_SIDE, &value) == DSM_OK && fabs(value - 0.25) < 1e-4);
    OK(dsm_grid_write(grid, grid_path, DSM_FORMAT_BY_EXTENSION, NULL));
    file = fopen(grid_path, "r");
    CHECK(file && fscanf(file, "%d %zu %zu", &blocks, &ni, &nj) == 3 && blocks == 3 && ni == 3 && nj == 2 &&
          !fclose(file));

    FAILS(dsm_grid_write(grid, "no/such/grid.vtk", DSM_FORMAT_VTK, "title"), DSM_ERR_IO, "cannot write");
    FAILS(dsm_grid_write(grid, "grid.doc", DSM_FORMAT_BY_EXTENSION, NULL), DSM_ERR_ARGUMENT, "extension");
    FAILS(dsm_grid_write(grid, grid_path, 12, NULL), DSM_ERR_ARGUMENT, "unknown");
    FAILS(dsm_grid_lines(grid, 2, u, 5, &n), DSM_ERR_ARGUMENT, "DSM_ALONG_I");
    FAILS(dsm_grid_nodes(grid, -1, z, 15, &n), DSM_ERR_ARGUMENT, "DSM_SIDE_LOW");
    FAILS(dsm_grid_quality(grid, 16, &value), DSM_ERR_ARGUMENT, "unknown");
    NULLED(dsm_grid_size(grid, &ni, NULL));
    NULLED(dsm_grid_lines(NULL, 0, u, 5, &n));
    NULLED(dsm_grid_nodes(grid, 0, z, 15, NULL));
    NULLED(dsm_grid_metrics(NULL, 0, z_u, z_v, 15, &n));
    NULLED(dsm_grid_mask(NULL, mask, 8, &n));
    NULLED(dsm_grid_quality(grid, 0, NULL));
    NULLED(dsm_grid_write(grid, NULL, 0, NULL));
}

static void making_a_grid(void) {
    const double shares[] = {0, 0.125, 0.45, 0.75, 1};
    dsm_region *region;
    dsm_map *forward, *backward;
    dsm_grid_options *options;
    dsm_grid *grid, *none;
    size_t ni, nj;
    OK(dsm_region_new(&region));
    OK(dsm_region_read(region, outline(shape), DSM_AS_DETECTED));
    OK(dsm_forward_new(region, DSM_RECTANGLE, NULL, &forward));
    OK(cdsm_backward_new(forward, NULL, &backward));
    OK(dsm_grid_options_new(&options));
    OK(dsm_grid_options_set_size(options, 0, 21));
    CHECK(dsm_grid_suggest(backward, options, &ni, &nj) == DSM_OK && ni == 21 && nj == 21);
    OK(dsm_grid_options_set_size(options, 0, 3));
    OK(dsm_grid_options_set_lines(options, DSM_ALONG_I, shares, 5));
    OK(dsm_grid_options_set_spacing(options, DSM_ALONG_J, DSM_UNIFORM, 0));

    FAILS(dsm_grid_options_set_size(options, 1, 5), DSM_ERR_ARGUMENT, "no cells");
    FAILS(dsm_grid_options_set_size(options, (size_t)-1, (size_t)-1), DSM_ERR_LIMIT, "limit");
    FAILS(dsm_grid_options_set_lines(options, DSM_ALONG_I, shares, 4), DSM_ERR_ARGUMENT, "from 0 to 1");
    FAILS(dsm_grid_options_set_lines(options, DSM_ALONG_I, NULL, 0), DSM_ERR_ARGUMENT, "from 0 to 1");
    FAILS(dsm_grid_options_set_lines(options, DSM_ALONG_I, shares, (size_t)-1), DSM_ERR_LIMIT, "limit");
    FAILS(dsm_grid_options_set_spacing(options, DSM_ALONG_J, DSM_GEOMETRIC, NAN), DSM_ERR_ARGUMENT, "ratio");
    FAILS(dsm_grid_options_set_spacing(options, DSM_ALONG_I, DSM_FIRST_CELL, 1), DSM_ERR_ARGUMENT, "direction j");
    FAILS(dsm_grid_options_set_spacing(options, DSM_ALONG_J, 4, 1), DSM_ERR_ARGUMENT, "DSM_UNIFORM");
    FAILS(dsm_grid_options_set_far_field(options, INFINITY), DSM_ERR_ARGUMENT, "far-field");
    FAILS(dsm_grid_new(forward, NULL, &none), DSM_ERR_ARGUMENT, "backward map");
    CHECK(!none);
    NULLED(dsm_grid_options_new(NULL));
    NULLED(dsm_grid_options_set_size(NULL, 2, 2));
    NULLED(dsm_grid_options_set_lines(options, 0, NULL, 2));
    NULLED(dsm_grid_options_set_spacing(NULL, 0, 0, 0));
    NULLED(dsm_grid_options_set_far_field(NULL, 1));
    NULLED(dsm_grid_suggest(backward, NULL, NULL, &nj));
    NULLED(dsm_grid_new(NULL, options, &none));
    NULLED(dsm_grid_new(backward, options, NULL));

    OK(dsm_grid_new(backward, options, &grid));
    dsm_region_free(region);
    dsm_free(forward);
    dsm_free(backward);
    dsm_grid_options_free(options);
    using_a_grid(grid);
    dsm_grid_free(grid);
    dsm_grid_free(NULL);
    dsm_grid_options_free(NULL);
}

int main(void) {
    reading();
    making_a_grid();
    remove(outline_path);
    remove(grid_path);
    return finish();
}
