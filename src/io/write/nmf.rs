//! NASA Langley's neutral map file: the joins and boundaries of the blocks of a Plot3D file. Numbers start at 1.
//!
//! Faces 3 and 4 are the first and last i, with ranges of j and then k. Faces 5 and 6 are the first and last j, with
//! ranges of k and then i. Faces 1 and 2 are the plane itself, and are left out.

use std::io::{Result, Write};

use crate::grid::{Beyond, Panel, Stretch};

pub(super) fn write(out: &mut dyn Write, panels: &[Panel], stretches: &[(Stretch, Beyond)], title: &str) -> Result<()> {
    // Some readers count the lines of comment: four here, and three below.
    let rule = format!("# {}", "-".repeat(104));
    writeln!(out, "# Neutral Map File: {title}\n{rule}\n# Block#    IDIM    JDIM    KDIM\n{rule}")?;
    writeln!(out, "{:8}\n", panels.len())?;
    for (k, panel) in panels.iter().enumerate() {
        let [ni, nj] = panel.size();
        writeln!(out, "{:8} {ni:7} {nj:7} {:7}", k + 1, 1)?;
    }
    let heading = |k| [format!("B{k}"), format!("F{k}")].into_iter().chain(["S1", "E1", "S2", "E2"].map(String::from));
    let headings: String = heading(1).chain(heading(2)).map(|word| format!(" {word:>6}")).collect();
    writeln!(out, "\n{rule}\n# Type        {headings}   Swap\n{rule}")?;
    for (own, beyond) in stretches {
        match beyond {
            Beyond::Join(other) if other < own => {}
            Beyond::Join(other) => {
                let swap = if own.flank.along == other.flank.along { "FALSE" } else { "TRUE" };
                writeln!(out, "{:14}{}{} {swap:>6}", "ONE_TO_ONE", columns(own), columns(other))?;
            }
            Beyond::Boundary(name) => writeln!(out, "{name:14}{}", columns(own))?,
            Beyond::Pole => writeln!(out, "{:14}{}", "COLLAPSED", columns(own))?,
        }
    }
    Ok(())
}

/// The block, the face and its two ranges.
fn columns(stretch: &Stretch) -> String {
    let ([from, to], last) = (stretch.nodes.map(|k| k + 1), usize::from(stretch.flank.last));
    let face = if stretch.flank.along == 0 { [5 + last, 1, 1, from, to] } else { [3 + last, from, to, 1, 1] };
    [stretch.panel + 1].iter().chain(&face).map(|number| format!(" {number:6}")).collect()
}
