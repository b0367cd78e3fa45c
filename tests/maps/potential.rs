//! The Dirichlet and CDSM solvers on their own.

use crate::common::*;
use crate::{near, refused};
use dsm::Potential;
use std::f64::consts::TAU;

fn at(potential: &Potential, z: C) -> (C, C) {
    let (mut value, mut slope) = ([z], [z]);
    potential.eval_derivative(&[z], &mut value, &mut slope).unwrap();
    (value[0], slope[0])
}

#[test]
fn dirichlet_gives_the_gradient_the_conjugate_and_the_periods() {
    let (source, mut region) = (c(40.0, 5.0), curve(|u| 100.0 * u, &[]));
    add_circle(&mut region, c(38.0, 0.0), 20.0);
    add_circle(&mut region, c(-40.0, -30.0), 10.0);
    let exact = |z: C| (z / 100.0).exp() + 3.0 * (z - source).ln();
    for options in [
        centred(1e-11, c(0.0, -50.0)),
        Options::new().centre(c(0.0, -50.0)).unwrap().collocation(128, 0.05).unwrap().clone(),
    ] {
        let potential = Potential::dirichlet(&region, |_, _, z| Some(exact(z).re), &options).unwrap();
        assert!(potential.error() < 1e-10);
        near(potential.period(1).unwrap().0, 3.0 * TAU, 1e-8);
        near(potential.period(2).unwrap().0, 0.0, 1e-8);
        for z in [c(70.0, -60.0), c(0.0, -100.0), c(60.0, 0.0), c(-20.0, 60.0)] {
            let (value, slope) = at(&potential, z);
            near((value - exact(z) + C::i() * exact(c(0.0, -50.0)).im).norm(), 0.0, 1e-8);
            near((slope - (z / 100.0).exp() / 100.0 - 3.0 / (z - source)).norm(), 0.0, 1e-8);
        }
        refused(potential.period(0), ErrorKind::Argument, &["not a hole"]);
    }
}

#[test]
fn dirichlet_on_the_l_shape_gives_the_published_value() {
    // The problem of Gopal and Trefethen: u = x² on the boundary, evaluated next to the re-entrant corner.
    let potential =
        Potential::dirichlet(&polygon(&l_vertices()), |_, _, z| Some(z.re * z.re), &tolerance(1e-10)).unwrap();
    near(at(&potential, c(0.99, 0.99)).0.re, 1.02679192610, 4e-10);
}

#[test]
fn cdsm_recovers_a_holomorphic_function_and_refuses_any_other() {
    let exact = |z: C| (z * z).sin() + 1.0 / (z - c(0.0, 0.8));
    for options in [tolerance(1e-11), Options::new().collocation(160, 0.03).unwrap().clone()] {
        let potential = Potential::holomorphic(&oval(1.1), |_, _, z| Some(exact(z)), &options).unwrap();
        let truth = largest(
            ring_points(0.0, 1.0, 300)
                .into_iter()
                .map(|w| cassini_backward(1.1, 1.0, w))
                .map(|z| (at(&potential, z).0 - exact(z)).norm()),
        );
        // The largest boundary value is about 3.
        assert!(truth <= 3.2 * potential.error() && potential.error() < 1e-9, "{truth:e} {:e}", potential.error());
    }
    refused(
        Potential::holomorphic(&oval(1.1), |_, _, z| Some(z.conj()), &Options::new()),
        ErrorKind::Accuracy,
        &["holomorphic"],
    );
    refused(
        Potential::dirichlet(&oval(1.1), |_, t, _| Some(f64::from(t < 0.3)), &Options::new()),
        ErrorKind::Accuracy,
        &["continuous"],
    );
}

#[test]
fn narrow_boundary_values_set_their_own_scale() {
    let bump = |t: f64| 1e-12 * (1.0 - ((t - 0.5) / 0.008).powi(2)).max(0.0).powi(8);
    let potential = Potential::dirichlet(&curve(|u| u, &[]), |_, t, _| Some(bump(t)), &tolerance(1e-6)).unwrap();
    near(at(&potential, c(-1.0, 0.0)).0.re, 1e-12, 1e-18);
}

#[test]
fn a_narrow_bump_in_the_data_is_found() {
    let square = polygon(&crate::corners::square(1.0));
    for (place, width, tol) in [(c(0.3, 1.0), 0.02, 1e-6), (c(0.83, 1.0), 0.05, 1e-4), (c(-1.0, -0.41), 0.01, 1e-4)] {
        let bump = |z: C| (1.0 - (z - place).norm_sqr() / (width * width)).max(0.0).powi(3);
        let u = Potential::dirichlet(&square, |_, _, z| Some(bump(z)), &tolerance(tol)).unwrap();
        let boundary = (0..20_000).map(|j| square.point(0, f64::from(j) / 2e4).unwrap());
        assert!(largest(boundary.map(|z| (at(&u, z).0.re - bump(z)).abs())) <= u.error());
    }
}
