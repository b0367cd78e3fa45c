//! Files as they were published, where a copy of them lies beside the crate.

use std::path::PathBuf;

use dsm::{FileLayout, Outline};

use crate::c;

fn data() -> Option<PathBuf> {
    Some(crate::common::shared("SOURCES.tsv")?.parent()?.to_owned())
}

#[test]
fn each_has_its_layout_and_its_points() {
    let Some(data) = data() else { return };
    // Two surfaces share their first point, which the loop holds once.
    for (name, layout, boundaries, points, corners) in [
        ("naca0012_selig.dat", FileLayout::Selig, 1, 131, 0),
        ("rae2822_selig.dat", FileLayout::Selig, 1, 129, 0),
        ("s1223_selig.dat", FileLayout::Selig, 1, 300, 0),
        ("clarky_selig.dat", FileLayout::Selig, 1, 121, 0),
        ("naca64a010_exponents.dat", FileLayout::Selig, 1, 111, 0),
        ("tasopt-c_mses.dat", FileLayout::Selig, 1, 160, 0),
        ("hl73-650rev_trailer.dat", FileLayout::Selig, 1, 102, 0),
        ("clarky_lednicer.dat", FileLayout::Lednicer, 1, 121, 0),
        ("e211_crlf.dat", FileLayout::Selig, 1, 61, 0),
        ("nlr7301_main.dat", FileLayout::Surfaces, 1, 79, 0),
        ("williams_main.csv", FileLayout::Selig, 1, 101, 0),
        ("williams_flap.csv", FileLayout::Selig, 1, 101, 0),
        ("gridgen_xy.0", FileLayout::Gridgen, 1, 67, 20),
        ("gridgen_xy.1", FileLayout::Gridgen, 1, 38, 8),
        ("gridgen_xy.3", FileLayout::Gridgen, 1, 13, 4),
        ("pygridgen_xy.1", FileLayout::Gridgen, 1, 38, 8),
        ("pygridtools_boundary.csv", FileLayout::Gridgen, 1, 15, 12),
        ("west_separatrix.txt", FileLayout::Table, 1, 1000, 0),
        ("iter_wall.txt", FileLayout::Table, 1, 550, 0),
        ("lake_superior.geojson", FileLayout::GeoJson, 10, 446, 0),
        ("lake_manicouagan.geojson", FileLayout::GeoJson, 2, 97, 0),
        ("lake_victoria.xy", FileLayout::Table, 1, 19, 0),
        ("n63210_selig.dat", FileLayout::Selig, 1, 51, 0),
        ("e340_selig.dat", FileLayout::Selig, 1, 72, 0),
        ("hm50_selig.dat", FileLayout::Selig, 1, 484, 0),
        ("fx79w470a_selig.dat", FileLayout::Selig, 1, 94, 0),
        ("ys900_selig.dat", FileLayout::Selig, 1, 121, 0),
        ("nlr7301_flap.dat", FileLayout::Selig, 1, 81, 0),
        ("w7x_bean.txt", FileLayout::Table, 1, 128, 0),
        ("ncsx_bean.txt", FileLayout::Table, 1, 128, 0),
        ("delft3d.pol", FileLayout::Delft3d, 1, 4, 0),
        ("pygridtools_boundary.geojson", FileLayout::GeoJson, 1, 15, 12),
        ("adriatic.geojson", FileLayout::GeoJson, 6, 245, 0),
        ("diiid.geqdsk separatrix", FileLayout::Geqdsk, 1, 84, 0),
        ("diiid.geqdsk wall", FileLayout::Geqdsk, 1, 117, 0),
        ("tcv.geqdsk separatrix", FileLayout::Geqdsk, 1, 307, 0),
        ("tcv.geqdsk wall", FileLayout::Geqdsk, 1, 512, 0),
    ] {
        let mut words = name.split(' ');
        let outline = Outline::read(data.join(words.next().unwrap()), words.next()).unwrap();
        assert_eq!(crate::region(&outline).is_ok(), name != "diiid.geqdsk wall", "{name}");
        let counts =
            (outline.boundaries().len(), outline.boundaries().map(<[_]>::len).sum(), outline.corners().count());
        assert_eq!((outline.layout(), counts), (layout, (boundaries, points, corners)), "{name}");
    }
    let lake = |k| Outline::read(data.join("ne_110m_lakes.json"), Some(&format!("#{k}"))).unwrap();
    assert_eq!((0..25).map(|k| lake(k).boundaries().map(<[_]>::len).sum::<usize>()).sum::<usize>(), 489);
}

#[test]
fn two_layouts_of_one_outline_agree() {
    let Some(data) = data() else { return };
    let read = |name| Outline::read(data.join(name), None).unwrap();
    for (one, other) in [
        ("pygridtools_boundary.csv", "pygridtools_boundary.geojson"),
        ("clarky_selig.dat", "clarky_lednicer.dat"),
        ("gridgen_xy.1", "pygridgen_xy.1"),
    ] {
        assert!(read(one).boundaries().eq(read(other).boundaries()));
        assert!(read(one).corners().eq(read(other).corners()));
    }
    assert_eq!(read("gridgen_xy.1").corners().next(), Some((c(-1.0, -0.1), 1)));
}

#[test]
fn sections_whose_usual_spline_crosses_itself_are_mapped() {
    let Some(data) = data() else { return };
    for name in ["n63210_selig.dat", "e340_selig.dat", "hm50_selig.dat"] {
        let outline = Outline::read(data.join(name), None).unwrap();
        let (region, points) = (crate::region(&outline).unwrap(), outline.boundaries().next().unwrap());
        let drawn = region.outline(0).unwrap();
        assert!(points.iter().all(|&z| crate::distance_to(&drawn, z) < 1e-15), "{name}");
        assert!(drawn.iter().all(|&z| crate::distance_to(points, z) < 2e-3), "{name}");
        let map = dsm::Map::forward(&region, dsm::Target::Exterior, dsm::Options::new().tiles(false));
        assert!(map.unwrap().error() <= 1e-6, "{name}");
    }
}
