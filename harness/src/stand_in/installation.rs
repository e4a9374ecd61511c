//! Where the real verifydtapn is.

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::SIGNATURE;

/// The environment variable that names it.
pub const REAL_ENGINE: &str = "TAPN_VERIFYDTAPN";

const NAMES: [&str; 2] = ["verifydtapn64", "verifydtapn"];
/// Where an installation of the editor keeps its engines.
const FOLDERS: [&str; 5] = ["bin", "lib/bin", "lib/app/bin", "app/bin", "Contents/bin"];
/// A file of the editor lies at most this many folders below the root of its installation.
const DEPTH: usize = 4;

/// The real verifydtapn: the one that [`REAL_ENGINE`] names, or else the first in an installation of the editor
/// or along `PATH`. `launcher` is the editor's, if that is known. A variable that names no such program is an error.
pub fn real_engine(launcher: Option<&Path>) -> Result<Option<PathBuf>, String> {
    if let Some(named) = env::var_os(REAL_ENGINE).filter(|value| !value.is_empty()).map(PathBuf::from) {
        let refuse = |why: &str| Err(format!("{REAL_ENGINE} names {}, {why}.", named.display()));
        return match is_stand_in(&named) {
            Ok(false) => Ok(Some(named)),
            Ok(true) => refuse("which is tapn itself; it must name the real verifydtapn"),
            Err(error) => refuse(&format!("which cannot be run: {error}")),
        };
    }
    let files = launcher.map(Path::to_owned).into_iter().chain(files_of_parent()).chain(env::current_exe());
    let files = Vec::from_iter(files.filter_map(|file| file.canonicalize().ok()));
    let roots = files.iter().flat_map(|file| file.ancestors().take(DEPTH + 1).map(Path::to_owned));
    // The editor's launchers change to its root.
    let roots = roots.chain(env::current_dir()).chain(usual_roots());
    let path = env::var_os("PATH").unwrap_or_default();
    let folders =
        roots.flat_map(|root| FOLDERS.map(|folder| root.join(folder))).chain(env::split_paths(&path));
    let candidates = folders
        .flat_map(|folder| NAMES.map(|name| folder.join(format!("{name}{}", env::consts::EXE_SUFFIX))));
    // The editor's own variable names the real engine until the stand-in is put there.
    let mut candidates = env::var_os("verifydtapn").map(PathBuf::from).into_iter().chain(candidates);
    Ok(candidates.find(|file| file.is_file() && is_stand_in(file).is_ok_and(|is_ours| !is_ours)))
}

/// Whether `program` says that it is tapn.
fn is_stand_in(program: &Path) -> std::io::Result<bool> {
    let version = Command::new(program).arg("-v").stdin(Stdio::null()).output()?;
    Ok(String::from_utf8_lossy(&version.stdout).lines().any(|line| line.starts_with(SIGNATURE)))
}

/// The program that started this one, and the files on its command line. For the editor, those are its jars.
#[cfg(target_os = "linux")]
fn files_of_parent() -> Vec<PathBuf> {
    let process = PathBuf::from(format!("/proc/{}", std::os::unix::process::parent_id()));
    let line = std::fs::read_to_string(process.join("cmdline")).unwrap_or_default();
    let jars = line.split(['\0', ':']).filter(|word| word.ends_with(".jar") || word.ends_with("/*"));
    let jars = jars.map(|word| process.join("cwd").join(word.trim_end_matches('*')));
    jars.chain([process.join("exe")]).collect()
}

#[cfg(not(target_os = "linux"))]
fn files_of_parent() -> Vec<PathBuf> {
    Vec::new()
}

/// What is called `tapaal` and perhaps a version, in the folders where programs are installed.
fn usual_roots() -> impl Iterator<Item = PathBuf> {
    let own = env::home_dir().into_iter().flat_map(|home| [home.join("Applications"), home]);
    let of_windows = ["ProgramFiles", "LOCALAPPDATA"].into_iter().filter_map(env::var_os).map(PathBuf::from);
    let parents = own.chain(of_windows).chain(["/Applications", "/opt"].map(PathBuf::from));
    parents.flat_map(|parent| {
        let entries = parent.read_dir().into_iter().flatten().flatten();
        let is_editor = |entry: &std::fs::DirEntry| {
            entry.file_name().to_string_lossy().to_lowercase().starts_with("tapaal")
        };
        let mut roots = Vec::from_iter(entries.filter(is_editor).map(|entry| entry.path()));
        roots.sort_unstable_by(|a, b| b.cmp(a));
        roots
    })
}
