//! `tapn editor`: checks the stand-ins, and says how to make the TAPAAL editor use them, or starts it with them.

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use tapn_harness::cluster::quoted;
use tapn_harness::files::{self, along_path};
use tapn_harness::stand_in::{self, CONTINUOUS, DISCRETE, REAL_ENGINE, StandIn};

use crate::console;
use crate::exit::{Failure, Status};

/// A token can reach `b` only after a delay.
const NET: &str = r#"<pnml><net id="N"><place id="a" initialMarking="1"/><place id="b"/><transition id="t"/>
<inputArc source="a" target="t" inscription="[2,3]"/><outputArc source="t" target="b"/></net></pnml>"#;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// What starts the editor: its script or program, its .jar, or its .app
    launcher: Option<PathBuf>,
    /// Passed on to the editor, such as models to open
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    arguments: Vec<OsString>,
}

pub(crate) fn run(args: Args) -> Result<Status, Failure> {
    let launcher =
        args.launcher.map(|path| if path.exists() { Ok(path) } else { along_path(&path).ok_or(path) });
    let launcher = launcher
        .transpose()
        .map_err(|path| Failure::new(format_args!("{}: there is no such launcher", path.display())))?;
    let mut settings = Vec::new();
    for program in [CONTINUOUS, DISCRETE] {
        let path = find(program)?;
        check(program, &path).map_err(|why| Failure::new(format_args!("{}: {}", path.display(), why.0)))?;
        console::print(format_args!("{}-tapn works: {}", program.engine, path.display()))?;
        settings.push((program.engine, path));
    }
    match stand_in::real_engine(launcher.as_deref()).map_err(Failure::new)? {
        Some(real) => {
            let real = std::path::absolute(real)?;
            console::print(format_args!(
                "games, statistical queries and workflows go to {}",
                real.display()
            ))?;
            settings.push((REAL_ENGINE, real));
        }
        None => console::print(format_args!(
            "games, statistical queries and workflows need the real verifydtapn, which was not found: set \
             {REAL_ENGINE} to bin/verifydtapn or bin/verifydtapn64 in the editor's folder"
        ))?,
    }
    let Some(launcher) = launcher else { return console::print(advice(&settings)).map(|()| Status::Success) };
    let ended = stand_in::replace_with(command(&launcher)?.args(args.arguments).envs(settings));
    ended
        .map(|_| Status::Success)
        .map_err(|error| Failure::new(format_args!("{}: cannot run it: {error}", launcher.display())))
}

/// The one beside this program, which is of its version, or else one along `PATH`.
fn find(program: StandIn) -> Result<PathBuf, Failure> {
    let name = format!("{}-tapn{}", program.engine, env::consts::EXE_SUFFIX);
    let beside = env::current_exe()?.with_file_name(&name);
    let found = Some(beside).filter(|path| path.is_file()).or_else(|| along_path(name.as_ref()));
    let missing = format!(
        "{name} is neither beside tapn nor along PATH; `cargo install --locked --path harness` installs it"
    );
    Ok(std::path::absolute(found.ok_or(Failure(missing))?)?)
}

/// Asks for its version and for a trace, as the editor does.
fn check(program: StandIn, path: &Path) -> Result<(), Failure> {
    let version = Command::new(path).arg("-v").output()?;
    if String::from_utf8_lossy(&version.stdout).lines().next() != Some(program.version) {
        return Err(Failure::new(format_args!(
            "its version is not `{}`; install tapn again",
            program.version
        )));
    }
    let folder = tempfile::tempdir()?;
    let (net, query) = (folder.path().join("net.xml"), folder.path().join("query.q"));
    files::write(&net, NET)?;
    files::write(&query, "EF b = 1")?;
    let run = Command::new(path).args(["--k-bound", "1", "--trace", "1"]).args([net, query]).output()?;
    let [out, err] = [&run.stdout, &run.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    match out.contains("Query is satisfied") && err.contains("<delay>2</delay>") {
        true => Ok(()),
        false => {
            Err(Failure::new(format_args!("it fails on a small net; install tapn again. {}", err.trim())))
        }
    }
}

fn command(launcher: &Path) -> Result<Command, Failure> {
    let launcher = std::path::absolute(launcher)?;
    if launcher.extension().is_some_and(|extension| extension == "jar") {
        let mut java = Command::new("java");
        java.arg("-jar").arg(launcher);
        return Ok(java);
    }
    if !launcher.is_dir() {
        return Ok(Command::new(launcher));
    }
    // A bundle that is opened as a whole does not get our variables.
    let program = launcher
        .join("Contents/MacOS")
        .read_dir()
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path())
        .min();
    let is_folder =
        format!("{}: this is a folder; name the program in it that starts the editor", launcher.display());
    Ok(Command::new(program.ok_or(Failure(is_folder))?))
}

fn advice(settings: &[(&str, PathBuf)]) -> String {
    let mut text =
        "\nTo use them for good, open Tools > Engine selection in the editor. Press Select under\n"
            .to_owned();
    for (program, (_, path)) in [CONTINUOUS, DISCRETE].iter().zip(settings) {
        text += &format!("  \"{}\" and choose {}\n", program.title, path.display());
    }
    if cfg!(target_os = "macos") {
        text += "In that file dialog, Command-Shift-G lets you type a path.\n";
    }
    let (shell, spell): (_, fn(&str, String) -> String) = match cfg!(windows) {
        true => ("PowerShell", |name, path| format!("$env:{name} = '{}'", path.replace('\'', "''"))),
        false => ("a shell", |name, path| format!("export {name}={}", quoted(&path))),
    };
    text += &format!("\nOr type this in {shell}, and start the editor from there:\n");
    for (name, path) in settings {
        text += &format!("  {}\n", spell(name, path.display().to_string()));
    }
    text + "\nOr let tapn start it that way: tapn editor LAUNCHER"
}
