//! An output that appears whole or not at all.
//!
//! A regular file is written under a temporary name in its own folder and renamed at the end, so an
//! earlier file survives any failure. Devices and pipes are written directly.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, Once};
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};
use tempfile::NamedTempFile;

use crate::batch::parallel::lock;
use crate::system::signals::is_ignored;

/// Temporary files to remove if a signal ends the process.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

pub enum Destination {
    Stream(Box<dyn Write + Send>),
    Staged { file: NamedTempFile, target: PathBuf },
}

impl Destination {
    /// Standard output for `None`.
    pub fn create(path: Option<&Path>) -> io::Result<Self> {
        let Some(path) = path else { return Ok(Self::Stream(Box::new(io::stdout()))) };
        let existing = fs::metadata(path).ok();
        // These name an open descriptor, whose file must be added to and not replaced.
        let is_descriptor =
            ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"].iter().any(|name| path.starts_with(name));
        if existing.as_ref().is_some_and(fs::Metadata::is_dir)
            || path.to_string_lossy().ends_with(std::path::is_separator)
        {
            return Err(io::Error::other("it is a folder; name a file in it"));
        } else if is_descriptor || existing.as_ref().is_some_and(|about| !about.is_file()) {
            return Ok(Self::Stream(Box::new(OpenOptions::new().append(true).open(path)?)));
        } else if existing.is_some() {
            // Renaming would replace a file that the user may not write to.
            OpenOptions::new().write(true).open(path)?;
        }

        let target = resolve(path)?;
        let mut builder = tempfile::Builder::new();
        builder.prefix(".icosolve-").suffix(".part");
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        remove_unfinished_on_signal();
        let mut unfinished = lock(&UNFINISHED);
        let file =
            builder.tempfile_in(target.parent().unwrap_or(&target)).map_err(|error| io::Error::from(error.kind()))?;
        unfinished.push(file.path().into());
        if let Some(about) = existing {
            file.as_file().set_permissions(about.permissions())?;
        }
        Ok(Self::Staged { file, target })
    }

    /// The file being written, if it can seek.
    pub fn file(&mut self) -> Option<&mut File> {
        if let Self::Staged { file, .. } = self { Some(file.as_file_mut()) } else { None }
    }

    /// Puts the output in its place. Dropping it without this leaves nothing behind.
    pub fn commit(self) -> io::Result<()> {
        match self {
            Self::Stream(mut stream) => stream.flush(),
            Self::Staged { file, target } => file.persist(target).map(drop).map_err(|failure| {
                lock(&UNFINISHED).retain(|path| path != failure.file.path());
                let Ok((_, kept)) = failure.file.keep() else { return failure.error };
                let cause = failure.error;
                io::Error::other(format!("{cause}; the finished result is kept as {}, so rename that", kept.display()))
            }),
        }
    }
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Stream(stream) => stream.write(bytes),
            Self::Staged { file, .. } => file.as_file_mut().write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        if let Self::Stream(stream) = self { stream.flush() } else { Ok(()) }
    }
}

/// The absolute path that a write to `path` would reach, through any links, whether or not it exists.
pub fn resolve(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..40 {
        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else { break };
        let Ok(link) = fs::read_link(&path) else { return Ok(folder.canonicalize()?.join(name)) };
        path = folder.join(link);
    }
    Err(io::Error::other("the path does not lead to a file"))
}

/// Whether two resolved paths would be one file, as they can be on a disk that ignores case or accents.
pub fn would_be_one_file(first: &Path, second: &Path) -> bool {
    let try_it = || {
        let folder = first.parent()?;
        let name = first.file_name()?;
        let other = second.file_name()?;
        let may_fold = name.eq_ignore_ascii_case(other) || !name.is_ascii() || !other.is_ascii();
        (may_fold && same_file::is_same_file(folder, second.parent()?).ok()?).then_some(())?;
        let trial = tempfile::Builder::new().prefix(".icosolve-").tempdir_in(folder).ok()?;
        File::create(trial.path().join(name)).ok()?;
        Some(trial.path().join(other).exists())
    };
    first == second || try_it().unwrap_or(false)
}

/// Starts a thread that cleans up and exits on Ctrl-C or a request to terminate.
///
/// A hang-up is left alone, since catching it would undo `nohup`.
fn remove_unfinished_on_signal() {
    static STARTED: Once = Once::new();
    STARTED.call_once(|| {
        let caught = Arc::new(AtomicUsize::new(0));
        let watched = caught.clone();
        let watcher = std::thread::Builder::new().spawn(move || {
            while watched.load(Ordering::Relaxed) == 0 {
                std::thread::sleep(Duration::from_millis(10));
            }
            let unfinished = lock(&UNFINISHED);
            for path in unfinished.iter() {
                let _ = fs::remove_file(path);
            }
            std::process::exit(128 + watched.load(Ordering::Relaxed) as i32);
        });
        // Without the watcher or a handler, a signal still ends the process; it just leaves a file.
        for signal in [SIGINT, SIGTERM].into_iter().filter(|&signal| watcher.is_ok() && !is_ignored(signal)) {
            let _ = signal_hook::flag::register_usize(signal, caught.clone(), signal as usize);
        }
        // Caught, the file size limit becomes a write error like a full disk.
        #[cfg(unix)]
        let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
    });
}
