//! The solvers: Laplace's equation, capacitances, flows and holomorphic functions.

use super::conditions::dsm_conditions;
use super::dsm_complex;
use super::guard::guard;
use super::options::{dsm_options, or_defaults};
use super::pointer::{constant, construct, fill, handle};
use super::potential::dsm_potential;
use super::region::dsm_region;
use super::status::dsm_status;
use crate::error::fail;
use crate::{Complex64, Location, Potential, Result, capacitance};
use libc::c_void;

// wrap: enum Location
/// Inside the largest boundary, and outside the others. With a wall or a period there is one region, and either will do.
pub const DSM_INSIDE: i32 = 0;
/// Outside every boundary. The potential stays bounded.
pub const DSM_OUTSIDE: i32 = 1;

fn location(side: i32) -> Result<Location> {
    constant(side, &[(DSM_INSIDE, Location::Inside), (DSM_OUTSIDE, Location::Outside)], "DSM_INSIDE or DSM_OUTSIDE")
}

/// Writes the value at `*z`, the point of a boundary at parameter t, and returns 0, or non-zero to cancel.
/// It runs only during the call that takes it, on that thread.
pub type dsm_values_fn = Option<
    unsafe extern "C" fn(
        boundary: usize,
        t: f64,
        z: *const dsm_complex,
        value: *mut dsm_complex,
        user: *mut c_void,
    ) -> i32,
>;

unsafe fn closure(
    values: dsm_values_fn,
    user: *mut c_void,
) -> Result<impl Fn(usize, f64, Complex64) -> Option<Complex64>> {
    let Some(values) = values else { fail!(Argument, "the callback for the values is a null pointer") };
    Ok(move |boundary, t, z: Complex64| {
        let mut value = dsm_complex { re: f64::NAN, im: 0.0 };
        // SAFETY: the caller vouches for its callback.
        (unsafe { values(boundary, t, &z.into(), &mut value, user) } == 0).then(|| value.into())
    })
}

/// Solves the Dirichlet problem inside a region by DSM. The caller frees the result with `dsm_potential_free`.
/// The result is u + iv: u is harmonic and takes the real parts of the values, and v is its harmonic
/// conjugate, zero at the centre that `DSM_DISK` would have. Each hole adds a term in log(z - a) on the principal branch,
/// so v jumps by the hole's period across the level ray to the left of a. The values may jump and have kinks. They are
/// first asked for at 8191 points, so a feature narrower than that share of the boundary can be missed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_dirichlet_new(
    region: *const dsm_region,
    values: dsm_values_fn,
    user: *mut c_void,
    options: *const dsm_options,
    out: *mut *mut dsm_potential,
) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    unsafe {
        construct(out, || {
            let values = closure(values, user)?;
            let real = |boundary, t, z| values(boundary, t, z).map(|value| value.re);
            Potential::dirichlet(&handle(region, "the region")?.0, real, &or_defaults(options)?).map(dsm_potential)
        })
    }
}

/// Approximates a function that is holomorphic inside a region, from its boundary values, by CDSM.
/// The caller frees the result with `dsm_potential_free`. Values of no such function give `DSM_ERR_ACCURACY`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cdsm_holomorphic_new(
    region: *const dsm_region,
    values: dsm_values_fn,
    user: *mut c_void,
    options: *const dsm_options,
    out: *mut *mut dsm_potential,
) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    unsafe {
        construct(out, || {
            Potential::holomorphic(&handle(region, "the region")?.0, closure(values, user)?, &or_defaults(options)?)
                .map(dsm_potential)
        })
    }
}

/// Solves Laplace's equation on the side `DSM_INSIDE` or `DSM_OUTSIDE`. The caller frees the result with `dsm_potential_free`.
/// The real part of `values`, unless that is NULL, adds to each value and flux of the conditions. It is asked as in
/// `dsm_dirichlet_new`, and a very narrow feature can be missed unless a stretch starts or ends at it. Along a ray a value
/// must settle to a constant, and a flux to zero. v is zero at the options' centre if the region holds that, else at a
/// point well inside, or at infinity. With no value anywhere the fluxes must add up to zero, and u is zero there too.
// wrap: side: Location
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_laplace_new(
    region: *const dsm_region,
    side: i32,
    conditions: *const dsm_conditions,
    values: dsm_values_fn,
    user: *mut c_void,
    options: *const dsm_options,
    out: *mut *mut dsm_potential,
) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    unsafe {
        construct(out, || {
            let (region, side, options) = (&handle(region, "the region")?.0, location(side)?, or_defaults(options)?);
            let conditions = &handle(conditions, "the conditions")?.0;
            let Ok(values) = closure(values, user) else {
                return Potential::laplace(region, side, conditions, &options).map(dsm_potential);
            };
            let real = |boundary, t, z| values(boundary, t, z).map(|value| value.re);
            Potential::laplace_with(region, side, conditions, real, &options).map(dsm_potential)
        })
    }
}

/// Writes Maxwell's capacitance matrix of all the boundaries, row by row, for unit permittivity. `*count` is the square of
/// their number, even if `capacity` is too small (`DSM_ERR_LIMIT`). With a NULL matrix, that is all, and nothing is solved.
/// Each entry is within twice the tolerance times the diagonal one of its row. A periodic region gives that of one period,
/// and two walls without a period are infinitely coupled.
// wrap: side: Location
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_capacitance(
    region: *const dsm_region,
    side: i32,
    options: *const dsm_options,
    matrix: *mut f64,
    capacity: usize,
    count: *mut usize,
) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    guard(|| unsafe {
        let (region, side, options) = (&handle(region, "the region")?.0, location(side)?, or_defaults(options)?);
        let entries = region.boundary_count().pow(2);
        if matrix.is_null() || capacity < entries {
            return fill(matrix, capacity, count, std::iter::repeat_n(0.0, entries));
        }
        fill(matrix, capacity, count, capacitance(region, side, &options)?.into_iter())
    })
}

/// Solves for the complex potential of a unit stream past the bodies, at an angle to the x axis. The caller frees it with
/// `dsm_potential_free`. v is the stream function, and the derivative is the conjugate of the velocity. The Kutta condition
/// holds at the middle of a short base at a body's first point; at that point if it is pointed, as a slit's is; or else at its
/// most pointed corner. A body with none has no circulation, but an airfoil always has one, however blunt. In a cascade the
/// stream is the mean of those far before and behind. Walls must run along the stream far away, and between two the speed is
/// 1 upstream, or on average over a period.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_flow_new(
    region: *const dsm_region,
    radians: f64,
    options: *const dsm_options,
    out: *mut *mut dsm_potential,
) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    unsafe {
        construct(out, || {
            Potential::flow(&handle(region, "the region")?.0, radians, &or_defaults(options)?).map(dsm_potential)
        })
    }
}
