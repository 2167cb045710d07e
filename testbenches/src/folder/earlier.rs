//! What earlier runs have left in a folder, according to their manifests.

use super::manifest::{SEAL, sealed};
use crate::digest::sha256;
use itertools::Itertools;
use serde_json::{Map, Value};
use std::{ffi::OsStr, fs, path::Path};

/// Far above the largest manifest. A user's larger JSON file is not read.
const MOST_BYTES: u64 = 64 << 20;

/// The names of the files in `folder` that [`generate`](crate::generate) made and that nobody has
/// changed since, according to the manifests there. They can be replaced with nothing lost.
pub(super) fn unedited_files(folder: &Path) -> Vec<String> {
    json_files(folder)
        .filter_map(|name| vouched_for(folder, name))
        .flatten()
        .sorted()
        .dedup()
        .collect()
}

/// The name and the files of each core that has a manifest in `folder`.
pub(super) fn cores(folder: &Path) -> impl Iterator<Item = (String, Vec<String>)> {
    json_files(folder).sorted().filter_map(|name| {
        let manifest: Value = serde_json::from_slice(&read_plain_file(folder, &name)?).ok()?;
        let (top, files) = (manifest["top"].as_str()?, manifest["files"].as_object()?);
        // A copy of a manifest under another name is no core.
        (name == format!("{top}.json")).then(|| (top.into(), files.keys().cloned().collect()))
    })
}

fn json_files(folder: &Path) -> impl Iterator<Item = String> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let small = entries.filter(|entry| entry.metadata().is_ok_and(|m| m.len() <= MOST_BYTES));
    let names = small.filter_map(|entry| entry.file_name().into_string().ok());
    names.filter(|name| name.ends_with(".json"))
}

/// The unedited files of one manifest, itself included.
pub(super) fn vouched_for(folder: &Path, manifest_name: String) -> Option<Vec<String>> {
    let text = String::from_utf8(read_plain_file(folder, &manifest_name)?).ok()?;
    let (body, _) = text.rsplit_once(SEAL)?;
    let manifest: Map<String, Value> = serde_json::from_str(&text).ok()?;
    let listed = manifest.get("files")?.as_object()?.iter();
    let unedited = listed.filter(|(name, digest)| {
        read_plain_file(folder, name).is_some_and(|contents| **digest == sha256(&contents))
    });
    let itself = (sealed(body) == text).then_some(manifest_name);
    Some(unedited.map(|(name, _)| name.clone()).chain(itself).collect())
}

/// Nothing that is a link, or outside the folder, was generated.
pub(super) fn read_plain_file(folder: &Path, name: &str) -> Option<Vec<u8>> {
    let path = folder.join(name);
    let is_plain =
        path.file_name() == Some(OsStr::new(name)) && path.symlink_metadata().ok()?.is_file();
    is_plain.then(|| fs::read(path).ok())?
}
