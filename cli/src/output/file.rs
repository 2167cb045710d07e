//! Files that appear whole or not at all.

use crate::{
    failure::{Failure, Result, refuse},
    interrupt,
};
use itertools::Itertools;
use same_file::Handle;
use std::{
    fs::{self, File, Permissions},
    io::{self, BufWriter, Write},
    os::{fd::AsFd, unix::fs::PermissionsExt},
    path::{Path, PathBuf},
};
use tempfile::TempPath;

const MOST_LINKS: usize = 40;

/// Dropped without [`commit`](Self::commit), it leaves what was at its path untouched.
pub struct OutputFile {
    path: PathBuf,
    writer: BufWriter<File>,
    /// The temporary file and where it goes; `None` for a pipe or a device.
    rename: Option<(TempPath, PathBuf)>,
}

impl OutputFile {
    /// `-` is standard output.
    pub fn create(path: &Path) -> Result<Self> {
        let (file, rename) = open(path).map_err(|error| Failure::writing(path, &error))?;
        Ok(Self { path: path.into(), writer: BufWriter::new(file), rename })
    }

    pub fn with_text(path: &Path, text: &str) -> Result<Self> {
        let mut file = Self::create(path)?;
        file.writer.write_all(text.as_bytes()).map_err(|error| Failure::writing(path, &error))?;
        Ok(file)
    }

    /// For a writer that seeks, and does all the writing.
    pub fn unbuffered(&self) -> &File {
        self.writer.get_ref()
    }

    pub fn is_regular(&self) -> bool {
        self.rename.is_some()
    }

    /// Puts `files` in place, none until all are written.
    pub fn commit(files: impl IntoIterator<Item = Self>) -> Result<()> {
        let mut files = files.into_iter().collect_vec();
        for file in &mut files {
            file.writer.flush().map_err(|error| Failure::writing(&file.path, &error))?;
        }
        if interrupt::is_pending() {
            return Err(Failure::Failed("interrupted".into()));
        }
        for Self { path, rename, .. } in files {
            if let Some((temporary, target)) = rename {
                temporary.persist(target).map_err(|error| Failure::writing(&path, &error.error))?;
            }
        }
        Ok(())
    }

    fn named(&self, error: io::Error) -> io::Error {
        io::Error::new(error.kind(), format!("{}: {error}", self.path.display()))
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes).map_err(|error| self.named(error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush().map_err(|error| self.named(error))
    }
}

fn open(path: &Path) -> io::Result<(File, Option<(TempPath, PathBuf)>)> {
    if is_standard_output(path) {
        return Ok((io::stdout().as_fd().try_clone_to_owned()?.into(), None));
    }
    let existing = path.metadata().ok();
    if let Some(metadata) = &existing {
        // This also refuses a folder, and a file that its owner has protected.
        let file = File::options().append(true).open(path)?;
        if !metadata.is_file() {
            return Ok((file, None));
        }
    }
    if path.as_os_str().as_encoded_bytes().ends_with(b"/") {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    let target = followed(path);
    let folder = folder_of(&target);
    fs::create_dir_all(folder)?;
    interrupt::defer();
    let mut builder = tempfile::Builder::new();
    let temporary = builder.prefix(".lcntt-").permissions(Permissions::from_mode(0o666));
    let (file, temporary) = temporary.tempfile_in(folder)?.into_parts();
    if let Some(metadata) = existing {
        file.set_permissions(metadata.permissions())?;
    }
    Ok((file, Some((temporary, target))))
}

/// Where a chain of links ends, whether or not anything is there.
fn followed(path: &Path) -> PathBuf {
    let next = |link: &PathBuf| fs::read_link(link).ok().map(|to| folder_of(link).join(to));
    std::iter::successors(Some(path.into()), next).take(MOST_LINKS).last().unwrap_or_default()
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

pub fn is_standard_output(path: &Path) -> bool {
    // Opening a named pipe to compare it would block.
    let is_redirected_here = || Some(Handle::from_path(path).ok()? == Handle::stdout().ok()?);
    ["-", "/dev/stdout"].map(Path::new).contains(&path)
        || path.is_file() && is_redirected_here() == Some(true)
}

/// Refuses an output that would replace an input, another output or the JSON report. Each path has
/// its flag.
pub fn check_outputs<'a>(
    inputs: impl Iterator<Item = (&'static str, &'a Path)>,
    outputs: &[(&'static str, &'a Path)],
    prints_json: bool,
) -> Result<()> {
    let mut taken = inputs.filter(|(_, path)| path.is_file()).collect_vec();
    for &(flag, path) in outputs {
        if prints_json && is_standard_output(path) {
            refuse!("--json needs standard output to itself; give {flag} a file");
        }
        if let Some((other, _)) = taken.iter().find(|(_, other)| is_same(path, other)) {
            refuse!("{flag} and {other} are both {}; give one another name", path.display());
        }
        taken.push((flag, path));
    }
    Ok(())
}

fn is_same(left: &Path, right: &Path) -> bool {
    let place = |path: &Path| {
        let path = followed(path);
        let folder = folder_of(&path);
        (folder.canonicalize().unwrap_or(folder.into()), path.file_name().map(ToOwned::to_owned))
    };
    if left.is_file() && right.is_file() {
        same_file::is_same_file(left, right).unwrap_or(false)
    } else {
        is_standard_output(left) && is_standard_output(right)
            || !left.exists() && place(left) == place(right)
    }
}
