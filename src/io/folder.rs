//! Writes a folder whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::draft::under_hidden_name;
use super::replace::follow;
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
    let target = follow(&path.components().collect::<PathBuf>())?;
    target.parent().map_or(Ok(()), fs::create_dir_all)?;
    let ((), new) = under_hidden_name(&target, |name| fs::create_dir(name))?;
    let placed = fill(&new, files).and_then(|()| match existing {
        Some(old) => fs::set_permissions(&new, old.permissions()).and_then(|()| exchange(&new, &target)).map(Some),
        None => fs::rename(&new, &target).map(|()| None),
    });
    if let Some(old) = placed.inspect_err(|_| drop(fs::remove_dir_all(&new)))? {
        carry_over(&old, &target, outdated).map_err(|error| stranded(&error, &old))?;
        drop(fs::remove_dir_all(old));
    }
    Ok(())
}

/// Puts a folder in the place of another, and says where that one now is. On Linux the place is never empty.
fn exchange(new: &Path, target: &Path) -> io::Result<PathBuf> {
    #[cfg(target_os = "linux")]
    {
        use rustix::fs::{CWD, RenameFlags, renameat_with};
        if renameat_with(CWD, new, CWD, target, RenameFlags::EXCHANGE).is_ok() {
            return Ok(new.into());
        }
    }
    let old = new.with_extension("old");
    fs::rename(target, &old)?;
    if let Err(error) = fs::rename(new, target) {
        return Err(if fs::rename(&old, target).is_ok() { error } else { stranded(&error, &old) });
    }
    Ok(old)
}

fn stranded(error: &io::Error, old: &Path) -> io::Error {
    io::Error::other(format!("{error}; what the folder held is now in {}", old.display()))
}

fn fill(folder: &Path, files: &[Entry]) -> io::Result<()> {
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
