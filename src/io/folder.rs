//! Writes a folder whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::text::io_error;
use crate::error::Result;

/// A file's name, and what writes it.
type Entry<'a> = (&'a str, &'a dyn Fn(&mut dyn Write) -> io::Result<()>);

/// Writes the files into a new folder beside `path`, and then puts that in its place.
///
/// Of what the old folder held, whatever is `outdated` goes with it, and the rest moves to the new one. Missing folders
/// above `path` are made, a link is followed, and the old folder's permissions are kept.
pub(super) fn replace_folder(path: &Path, files: &[Entry], outdated: impl Fn(&str) -> bool) -> Result<()> {
    let missing: Vec<_> = path.ancestors().skip(1).take_while(|above| !above.exists()).collect();
    replace(path, files, outdated).map_err(|error| {
        missing.iter().for_each(|made| drop(fs::remove_dir(made)));
        io_error("write", path, &error)
    })
}

fn replace(path: &Path, files: &[Entry], outdated: impl Fn(&str) -> bool) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    match &existing {
        _ if path.file_name().is_none() => return Err(io::Error::other("give the name of the folder to write")),
        Some(old) if !old.is_dir() => return Err(io::Error::other("it is a file, and not a folder; move it away")),
        // Renaming would get round a folder's write protection.
        Some(old) if old.permissions().readonly() => return Err(ErrorKind::PermissionDenied.into()),
        _ => {}
    }
    let target = if existing.is_some() { fs::canonicalize(path)? } else { path.components().collect() };
    let stage = create_beside(&target)?;
    let (new, old) = (stage.join("new"), stage.join("old"));
    let prepared = fill(&new, files).and_then(|()| match existing.as_ref() {
        Some(existing) => fs::set_permissions(&new, existing.permissions()).and_then(|()| fs::rename(&target, &old)),
        None => fs::rename(&new, &target),
    });
    if prepared.is_ok() && existing.is_some() {
        // From here on the stage holds the user's files, and so outlives a failure.
        let kept = |error| io::Error::other(format!("{error}; what the folder held is now in {}", old.display()));
        if let Err(error) = fs::rename(&new, &target) {
            fs::rename(&old, &target).map_err(kept)?;
            drop(fs::remove_dir_all(&stage));
            return Err(error);
        }
        carry_over(&old, &target, outdated).map_err(kept)?;
    }
    drop(fs::remove_dir_all(&stage));
    prepared
}

/// A new folder beside the target, since a rename cannot cross file systems.
fn create_beside(target: &Path) -> io::Result<PathBuf> {
    target.parent().map_or(Ok(()), fs::create_dir_all)?;
    let mut number = 0_u64;
    loop {
        let stage = target.with_file_name(format!(".dsm-{}-{number}.folder", std::process::id()));
        match fs::create_dir(&stage) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
            made => return made.map(|()| stage),
        }
    }
}

fn fill(folder: &Path, files: &[Entry]) -> io::Result<()> {
    fs::create_dir(folder)?;
    for (name, write) in files {
        let mut out = BufWriter::new(File::create_new(folder.join(name))?);
        write(&mut out)?;
        out.into_inner()?.sync_all()?;
    }
    Ok(())
}

fn carry_over(old: &Path, new: &Path, outdated: impl Fn(&str) -> bool) -> io::Result<()> {
    let names = fs::read_dir(old)?.map(|entry| Ok(entry?.file_name())).collect::<io::Result<Vec<_>>>()?;
    let mut others = names.iter().filter(|name| !name.to_str().is_some_and(&outdated));
    others.try_for_each(|name| fs::rename(old.join(name), new.join(name)))
}
