//! Putting the generated files on disk, with no file of the user's lost.

use super::earlier;
use super::generate::generate;
use super::manifest::{self, GeneratedFile};
use super::neighbours::check_no_clash;
use crate::Error;
use itertools::Itertools;
use lcntt_hdl::{Core, CoreName};
use std::{fs, io, path::Path};

/// Writes the files of [`generate`] into `folder`, which is made if need be, and returns their names.
///
/// No file appears until all have been written. Earlier output that nobody has edited is replaced.
/// Any other file in the way gives [`Error::WouldOverwrite`], unless `force` is set. So does, even
/// with `force`, another core there that has a module or a file of the same name.
pub fn write_folder(
    core: &Core,
    name: &CoreName,
    folder: &Path,
    force: bool,
) -> Result<Vec<String>, Error> {
    let files = generate(core, name);
    if folder.exists() {
        check_no_clash(&files, name, folder)?;
        check_way_is_clear(&files, folder, force)?;
        let earlier = earlier::vouched_for(folder, manifest::file_name(name)).unwrap_or_default();
        replace(&files, folder)?;
        // Such as NAME_b.hex, when a multiplier has become a transform.
        for stale in earlier.iter().filter(|old| files.iter().all(|file| file.name != **old)) {
            let path = folder.join(stale);
            fs::remove_file(&path).map_err(Error::at(path))?;
        }
    } else {
        create(&files, folder).map_err(Error::at(folder))?;
    }
    Ok(files.into_iter().map(|file| file.name).collect())
}

fn check_way_is_clear(files: &[GeneratedFile], folder: &Path, force: bool) -> Result<(), Error> {
    let refuse = |cause: String| Err(Error::WouldOverwrite(cause));
    if !folder.is_dir() {
        return refuse(format!("{} is a file; give --out a folder", folder.display()));
    }
    let entry = |file: &GeneratedFile| folder.join(&file.name).symlink_metadata().ok();
    if let Some(file) = files.iter().find(|file| entry(file).is_some_and(|it| it.is_dir())) {
        let path = folder.join(&file.name);
        return refuse(format!("{} is a folder; choose another --out or --name", path.display()));
    }
    let ours = earlier::unedited_files(folder);
    let in_the_way = files.iter().filter(|file| {
        entry(file).is_some()
            && !ours.contains(&file.name)
            && earlier::read_plain_file(folder, &file.name).as_ref() != Some(&file.contents)
    });
    let in_the_way = in_the_way.map(|file| &file.name).join(", ");
    if force || in_the_way.is_empty() {
        return Ok(());
    }
    refuse(format!(
        "{} holds {in_the_way}, which lcntt did not write or which has been edited since; \
         choose another --out, or add --force to replace it",
        folder.display()
    ))
}

/// A new folder appears whole, with one rename.
fn create(files: &[GeneratedFile], folder: &Path) -> io::Result<()> {
    let folder = std::path::absolute(folder)?;
    let parent = folder.parent().unwrap_or(&folder);
    fs::create_dir_all(parent)?;
    let staging = staging_in(parent)?;
    // A temporary folder is private, and one made inside it has the usual permissions.
    let whole = staging.path().join("folder");
    fs::create_dir(&whole)?;
    write_all(files, &whole)?;
    fs::rename(whole, folder.components().as_path())
}

/// A folder that exists may hold the user's files, or be a shell's working folder, so it stays.
fn replace(files: &[GeneratedFile], folder: &Path) -> Result<(), Error> {
    let staging = staging_in(folder).map_err(Error::at(folder))?;
    write_all(files, staging.path()).map_err(Error::at(folder))?;
    files.iter().try_for_each(|file| {
        let path = folder.join(&file.name);
        fs::rename(staging.path().join(&file.name), &path).map_err(Error::at(path))
    })
}

fn staging_in(folder: &Path) -> io::Result<tempfile::TempDir> {
    // The error's own text would name the temporary folder, which means nothing to a user.
    tempfile::Builder::new()
        .prefix(".lcntt")
        .tempdir_in(folder)
        .map_err(|error| error.kind().into())
}

fn write_all(files: &[GeneratedFile], folder: &Path) -> io::Result<()> {
    files.iter().try_for_each(|file| fs::write(folder.join(&file.name), &file.contents))
}
