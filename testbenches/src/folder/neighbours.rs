//! The other cores in a folder, whose names a new one must keep clear of.

use super::{earlier, manifest::GeneratedFile};
use crate::Error;
use itertools::Itertools;
use lcntt_hdl::CoreName;
use std::{collections::HashSet, path::Path};

/// Every core has one, and any of them serves all.
const SHARED_FILE: &str = "Makefile";

/// Refuses `files` if they have a module or a file of the same name as another core's.
pub(super) fn check_no_clash(
    files: &[GeneratedFile],
    name: &CoreName,
    folder: &Path,
) -> Result<(), Error> {
    let others = earlier::cores(folder).filter(|(top, _)| top != name.as_str()).collect_vec();
    if others.is_empty() {
        return Ok(());
    }
    let own: HashSet<_> = files.iter().flat_map(|file| names(&file.name, &file.contents)).collect();
    for (top, listed) in &others {
        let read = |file: &String| Some(names(file, &earlier::read_plain_file(folder, file)?));
        let mut theirs = listed.iter().filter_map(read).flatten();
        if let Some(clash) = theirs.find(|it| own.contains(it)) {
            let is_free =
                |candidate: &String| others.iter().all(|(top, _)| !top.starts_with(candidate));
            let free =
                (2..).map(|number| format!("core{number}")).find(is_free).unwrap_or_default();
            return Err(Error::WouldOverwrite(format!(
                "the core {top} in {} has the {clash} too, so the two could not be used together; \
                 choose another --out, or a name such as --name {free}",
                folder.display()
            )));
        }
    }
    Ok(())
}

/// Of a file, and of each module in it.
fn names(file: &str, contents: &[u8]) -> Vec<String> {
    let text = String::from_utf8_lossy(if file.ends_with(".v") { contents } else { &[] });
    let modules = text.lines().filter_map(|line| line.strip_prefix("module ")?.split(' ').next());
    let own = (file != SHARED_FILE).then(|| format!("file {file}"));
    own.into_iter().chain(modules.map(|module| format!("module {module}"))).collect()
}
