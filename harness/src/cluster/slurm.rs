//! Runs the shards of a command as a Slurm job array, on machines that share its files.

use std::ffi::OsStr;
use std::io::{BufRead, BufReader};
use std::num::NonZeroU32;
use std::path::{self, Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::Duration;
use std::{env, fs, io, thread};

use super::ticket::{self, Ticket};
use super::{Shard, Shards, array_limit};
use crate::shared::files::{self, Diagnostic};
use crate::shared::interrupt;

/// How long the end of the job, or Ctrl-C, can go unnoticed.
const PATIENCE: Duration = Duration::from_millis(200);

/// A command to be run once for each shard, in the current folder.
#[derive(Debug)]
pub struct JobArray {
    out: PathBuf,
    shards: NonZeroU32,
}

impl JobArray {
    /// Writes the script to `slurm/job.sh` in `out`. Each task runs `before`, its number, and `after`.
    pub fn write(
        out: &Path,
        shards: NonZeroU32,
        before: &[&OsStr],
        after: &[&OsStr],
    ) -> Result<Self, Diagnostic> {
        let here =
            env::current_dir().map_err(|error| Diagnostic::io(Path::new("."), "find this folder", &error))?;
        let (here, before, after) = (words(&[here.as_os_str()])?, words(before)?, words(after)?);
        let array = Self { out: out.to_owned(), shards };
        let logs = words(&[array.folder().as_os_str()])?;
        // Names appear only as quoted words below the first command, where sbatch reads no options. The
        // script opens its own log, since Slurm would expand a `%` anywhere in the path. It appends,
        // for the sake of a task that is requeued.
        let script = format!(
            "#!/bin/sh\n#SBATCH --job-name=tapn\n#SBATCH --array=1-{shards}\n#SBATCH --output=/dev/null\n\
             set -eu\ncd {here}\nexec >>{logs}/shard-\"$SLURM_ARRAY_TASK_ID\".log 2>&1\n\
             exec {before} \"$SLURM_ARRAY_TASK_ID\" {after}\n"
        );
        files::create_folder(&array.folder())?;
        files::write(&array.folder().join("job.sh"), script).map(|()| array)
    }

    /// The folder of the script and the logs.
    pub fn folder(&self) -> PathBuf {
        self.out.join("slurm")
    }

    /// Submits it with further `options` for sbatch, tells `submitted` the job's id, and waits for its end.
    /// An [interrupt] cancels the job, and gives `None`.
    pub fn run(
        &self,
        options: &[String],
        submitted: impl FnOnce(&str),
    ) -> Result<Option<Shards>, Diagnostic> {
        // A task that never starts must not pass for finished on the word of an earlier run, nor one
        // that starts for the first time take itself for requeued.
        let mut earlier = Vec::new();
        for path in
            self.folders()?.iter().map(|folder| folder.join(ticket::FILE)).filter(|path| path.exists())
        {
            earlier.push((fs::read(&path).map_err(|error| Diagnostic::io(&path, "read it", &error))?, path));
        }
        earlier.iter().try_for_each(|(_, path)| files::remove(path))?;
        let job = match self.submit(options) {
            Ok(Some(job)) => job,
            Ok(None) => return Ok(None),
            Err(error) => {
                earlier.iter().try_for_each(|(bytes, path)| files::write(path, bytes))?;
                return Err(Diagnostic::new("sbatch", format_args!("cannot submit the job: {error}")));
            }
        };
        submitted(&job.id);
        if !job
            .wait()
            .map_err(|error| Diagnostic::io(Path::new("sbatch"), "follow or cancel the job", &error))?
        {
            return Ok(None);
        }
        let tickets = self
            .folders()?
            .iter()
            .filter_map(|folder| Ticket::read(folder).transpose())
            .collect::<Result<_, _>>()?;
        let shards = Shards::new(tickets)?;
        shards
            .ok_or_else(|| Diagnostic::new(self.folder().display(), "no shard began; see the logs here"))
            .map(Some)
    }

    /// The folders of its shards that exist.
    fn folders(&self) -> Result<Vec<PathBuf>, Diagnostic> {
        let entries =
            fs::read_dir(Path::new(".").join(&self.out)).and_then(Iterator::collect::<io::Result<Vec<_>>>);
        let entries = entries.map_err(|error| Diagnostic::io(&self.out, "read this folder", &error))?;
        let shards =
            entries.iter().filter_map(|entry| Shard::named(entry.file_name().to_str()?, self.shards));
        Ok(shards.map(|shard| shard.folder(&self.out)).collect())
    }

    /// `None` if it was interrupted.
    fn submit(&self, options: &[String]) -> io::Result<Option<Job>> {
        let mut sbatch = Command::new("sbatch")
            .args(options)
            .args(["--parsable", "--wait", "job.sh"])
            .current_dir(path::absolute(self.folder())?)
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .spawn()?;
        let line = sbatch
            .stdout
            .take()
            .and_then(|output| BufReader::new(output).lines().next()?.ok())
            .unwrap_or_default();
        let (id, cluster) = line.split_once(';').map_or((&*line, None), |(id, cluster)| (id, Some(cluster)));
        if id.parse::<u64>().is_ok() {
            return Ok(Some(Job { sbatch, id: id.to_owned(), cluster: cluster.map(str::to_owned) }));
        }
        let status = sbatch.wait()?;
        if interrupt::requested() {
            return Ok(None);
        }
        let hint = array_limit::explain(self.shards, options).map(|hint| format!("; {hint}"));
        Err(io::Error::other(format!("it gave no job id ({status}){}", hint.unwrap_or_default())))
    }
}

/// A job that Slurm has taken, and the sbatch that waits for its end.
struct Job {
    sbatch: Child,
    id: String,
    cluster: Option<String>,
}

impl Job {
    /// False if it was interrupted. The tasks' exit codes are not asked for: their folders tell more.
    fn wait(self) -> io::Result<bool> {
        let Self { mut sbatch, id, cluster } = self;
        while sbatch.try_wait()?.is_none() && !interrupt::requested() {
            thread::sleep(PATIENCE);
        }
        if !interrupt::requested() {
            return Ok(true);
        }
        Command::new("scancel").args(cluster.map(|name| format!("--clusters={name}"))).arg(id).status()?;
        sbatch.kill().and_then(|()| sbatch.wait()).map(|_| false)
    }
}

fn words(words: &[&OsStr]) -> Result<String, Diagnostic> {
    let word = |word: &&OsStr| {
        // sbatch refuses a script with a carriage return before a line feed.
        let text = word.to_str().filter(|text| !text.contains('\r'));
        text.map(quoted).ok_or_else(|| {
            Diagnostic::new(word.display(), "a job script takes only UTF-8 without carriage returns")
        })
    };
    Ok(words.iter().map(word).collect::<Result<Vec<_>, _>>()?.join(" "))
}

/// `word` as a POSIX shell must be given it, to pass it on unchanged.
pub fn quoted(word: &str) -> String {
    let is_plain = !word.is_empty() && word.chars().all(|c| c.is_ascii_alphanumeric() || "=/._-".contains(c));
    if is_plain { word.to_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}
