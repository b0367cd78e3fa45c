//! Writes a file whole or not at all, and loses nothing else that was there.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use super::draft::Draft;
use super::text::io_error;
use crate::error::Result;

/// Links followed from one path: as many as Linux follows.
const LINKS: usize = 40;

/// Writes a draft and then gives it the name, so that `path` is never seen half written.
///
/// A link is followed, even to a file that is not there yet. An existing file keeps its permissions, its owner and its
/// other names. A pipe, a device or a stream of this process, such as `/dev/stdout`, is added to.
pub(super) fn replace_file(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let write = |file: &File| {
        let mut out = BufWriter::new(file);
        fill(&mut out)?;
        out.flush()
    };
    let replace = || {
        let (target, existing) = (follow(path)?, fs::metadata(path).ok());
        if let Some(stream) = existing.as_ref().and_then(system::own_stream) {
            return write(&stream);
        }
        if is_descriptor(&target) || existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return write(&File::options().append(true).open(path)?);
        }
        // Opening it also makes sure that a rename does not get round its write protection.
        let old = existing.map(|_| File::options().write(true).open(&target)).transpose()?;
        let draft = Draft::beside(&target)?;
        let kept = match old {
            Some(old) => (!pass_on(&old.metadata()?, draft.file())?).then_some(old),
            None => None,
        };
        write(draft.file())?;
        match kept {
            Some(old) => overwrite(&old, draft.file()),
            None => draft.publish(&target),
        }
    };
    replace().map_err(|error| io_error("write", path, &error))
}

/// Where the links from `path` end, whether or not a file is there.
pub(super) fn follow(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_path_buf();
    for _ in 0..=LINKS {
        match fs::read_link(&path) {
            Ok(next) if !is_descriptor(&path) => path = path.parent().unwrap_or(&path).join(next),
            _ => return Ok(path),
        }
    }
    Err(io::Error::other("its links lead round in a circle"))
}

/// Whether the path stands for a file that a process has open, as `/dev/fd/3` does.
fn is_descriptor(path: &Path) -> bool {
    let folder = path.parent().and_then(|folder| folder.canonicalize().ok()).unwrap_or_default();
    folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"))
}

/// Gives a new file the owner and the permissions of an old one, and says whether it can then take that one's place.
fn pass_on(old: &Metadata, new: &File) -> io::Result<bool> {
    let alike = system::pass_owner(old, new);
    new.set_permissions(old.permissions())?;
    Ok(alike)
}

/// Copies a finished draft into a file that must stay the same file. The part that needs new room goes first, so that a
/// full disk leaves the old contents.
fn overwrite(mut old: &File, mut draft: &File) -> io::Result<()> {
    let (had, needs) = (old.metadata()?.len(), draft.metadata()?.len());
    let mut copy = |from: u64, length: u64| {
        old.seek(SeekFrom::Start(from))?;
        draft.seek(SeekFrom::Start(from))?;
        io::copy(&mut draft.take(length), &mut old)
    };
    if let Err(error) = copy(had, needs.saturating_sub(had)) {
        return old.set_len(had).and(Err(error));
    }
    copy(0, had.min(needs))?;
    old.set_len(needs)?;
    old.sync_all()
}

#[cfg(unix)]
mod system {
    use std::fs::{File, Metadata};
    use std::io::{stderr, stdout};
    use std::os::fd::AsFd;
    use std::os::unix::fs::{MetadataExt, fchown};

    /// Standard output or standard error, if it goes to this file. Writing through it keeps its place in the file.
    pub(super) fn own_stream(file: &Metadata) -> Option<File> {
        let streams = [stdout().as_fd().try_clone_to_owned(), stderr().as_fd().try_clone_to_owned()];
        let is_it = |other: Metadata| (other.dev(), other.ino()) == (file.dev(), file.ino());
        streams.into_iter().flatten().map(File::from).find(|stream| stream.metadata().is_ok_and(is_it))
    }

    /// Whether the new file now has the old one's owner and group, and the old one has no second name.
    pub(super) fn pass_owner(old: &Metadata, new: &File) -> bool {
        let owned = new.metadata().is_ok_and(|new| (new.uid(), new.gid()) == (old.uid(), old.gid()));
        (owned || fchown(new, Some(old.uid()), Some(old.gid())).is_ok()) && old.nlink() <= 1
    }
}

#[cfg(not(unix))]
mod system {
    use std::fs::{File, Metadata};

    pub(super) fn own_stream(_: &Metadata) -> Option<File> {
        None
    }

    pub(super) fn pass_owner(_: &Metadata, _: &File) -> bool {
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_write_that_fails_halfway_leaves_the_old_file_and_nothing_else() {
        let folder = std::env::temp_dir().join(format!("dsm-replace-{}", std::process::id()));
        fs::create_dir_all(&folder).unwrap();
        let path = folder.join("grid.vtk");
        fs::write(&path, "old").unwrap();
        let failure =
            replace_file(&path, |out| out.write_all(&[0; 100_000]).and(Err(io::ErrorKind::StorageFull.into())));
        let left = (fs::read_to_string(&path).unwrap(), fs::read_dir(&folder).unwrap().count());
        fs::remove_dir_all(&folder).unwrap();
        assert_eq!(failure.unwrap_err().kind(), crate::ErrorKind::Io);
        assert_eq!(left, ("old".into(), 1));
    }

    /// So a process that is ended there, by Ctrl-C or in any other way, leaves nothing.
    #[cfg(target_os = "linux")]
    #[test]
    fn halfway_through_a_write_the_folder_is_empty() {
        let folder = std::env::temp_dir().join(format!("dsm-halfway-{}", std::process::id()));
        fs::create_dir_all(&folder).unwrap();
        let mut seen = None;
        let look = |out: &mut dyn Write| {
            out.write_all(&[0; 100_000]).map(|()| seen = fs::read_dir(&folder).map(Iterator::count).ok())
        };
        replace_file(&folder.join("grid.vtk"), look).unwrap();
        let length = fs::metadata(folder.join("grid.vtk")).unwrap().len();
        fs::remove_dir_all(&folder).unwrap();
        assert_eq!((seen, length), (Some(0), 100_000));
    }
}
