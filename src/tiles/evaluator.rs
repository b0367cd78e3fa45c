//! Evaluates a map or a potential at many points: by its tiles where they answer, and else exactly.

use super::batch::Batch;
use super::lookup::Tiles;
use crate::control::{Control, check_threads};
use crate::error::{Result, fail};
use crate::geometry::{C, in_range, show};
use std::cell::Cell;
use std::sync::Mutex;

/// Points that a thread takes at once: enough to pay for starting it.
const CHUNK: usize = 1 << 14;
const NAN: C = C::new(f64::NAN, f64::NAN);

/// The points of a batch that got no value.
#[derive(Clone, Copy, Default)]
struct Misses {
    count: usize,
    first: Option<(usize, C)>,
}

fn check_lengths(points: usize, results: usize) -> Result<()> {
    if points != results {
        fail!(Argument, "{points} points came with room for {results} results; the lengths must be equal");
    }
    Ok(())
}

fn cells(values: &mut [C]) -> &[Cell<C>] {
    Cell::from_mut(values).as_slice_of_cells()
}

fn misses(function: &impl Evaluator, batch: Batch, mut next: usize) -> Misses {
    let (mut misses, tiles) = (Misses::default(), function.tiles());
    loop {
        next = tiles.map_or(next, |tiles| tiles.run(batch, next));
        let Some(z) = batch.points.get(next).map(Cell::get) else { return misses };
        let exact = || {
            let may_be_inside = !tiles.is_some_and(|tiles| tiles.rejects(z));
            may_be_inside.then(|| function.slow(z, !batch.seconds.is_empty())).flatten()
        };
        let results = z.is_finite().then(|| function.local(z).or_else(exact)).flatten().unwrap_or_else(|| {
            misses.count += 1;
            misses.first.get_or_insert((next, z));
            [NAN; 3]
        });
        batch.write(next, &results);
        next += 1;
    }
}

fn report(function: &impl Evaluator, misses: Misses, total: usize) -> Result<()> {
    let Some((index, point)) = misses.first else { return Ok(()) };
    let (domain, is_bounded) = function.where_defined();
    let cause = match point {
        _ if !point.is_finite() => "is not finite".into(),
        _ if is_bounded || in_range(point) => format!("lies outside {domain}"),
        _ => "is so far out that its image overflows".into(),
    };
    fail!(
        Outside,
        "point {index}, {}, {cause}; {} of the {total} points gave NaN, and the others were computed",
        show(point),
        misses.count
    )
}

pub(crate) trait Evaluator: Sized + Sync {
    fn tiles(&self) -> Option<&Tiles>;
    /// The value and derivatives at a finite point without tiles, in the caller's coordinates.
    fn slow(&self, given: C, wants_second: bool) -> Option<[C; 3]>;
    /// The same from a series that serves in place of tiles, if one does.
    fn local(&self, _given: C) -> Option<[C; 3]> {
        None
    }
    /// What a message calls the domain, and whether that is bounded.
    fn where_defined(&self) -> (&'static str, bool);

    /// Evaluates the leading points that the tiles answer, and returns their number. Raises no floating-point trap.
    #[inline(always)]
    fn start(&self, batch: Batch) -> usize {
        if let Some(tiles) = self.tiles() { tiles.run(batch, 0) } else { 0 }
    }

    /// Evaluates the points from `first` on.
    fn finish(&self, batch: Batch, first: usize) -> Result<()> {
        report(self, misses(self, batch, first), batch.points.len())
    }

    /// Writes the values, and as many derivatives as there are arrays for.
    fn fill(&self, z: &[C], w: &mut [C], derivatives: [Option<&mut [C]>; 2]) -> Result<()> {
        derivatives
            .iter()
            .flatten()
            .map(|results| results.len())
            .chain([w.len()])
            .try_for_each(|room| check_lengths(z.len(), room))?;
        w.copy_from_slice(z);
        let [derivatives, seconds] = derivatives.map(|results| results.map_or(&[][..], cells));
        self.finish(Batch { derivatives, seconds, ..Batch::in_place(cells(w)) }, 0)
    }

    /// Evaluates on several threads. Without `z`, the points are in `w`.
    fn share_out(&self, z: Option<&[C]>, w: &mut [C], threads: usize) -> Result<()> {
        check_lengths(z.map_or(w.len(), <[C]>::len), w.len())?;
        let (total, control) = (w.len(), Control::new(check_threads(threads)?, usize::MAX, None));
        let chunks: Vec<Mutex<&mut [C]>> = w.chunks_mut(CHUNK).map(Mutex::new).collect();
        let parts = control.map(chunks.len(), 1, |k| {
            let mut chunk = chunks[k].lock().expect("each chunk is taken once");
            if let Some(z) = z {
                chunk.copy_from_slice(&z[k * CHUNK..total.min((k + 1) * CHUNK)]);
            }
            misses(self, Batch::in_place(cells(&mut chunk)), 0)
        })?;
        let first = parts.iter().enumerate().find_map(|(k, part)| part.first.map(|(j, z)| (k * CHUNK + j, z)));
        report(self, Misses { count: parts.iter().map(|part| part.count).sum(), first }, total)
    }
}
