//! Runs a shell command for a limited time, and leaves none of its processes behind.

use std::io::{self, Read, Seek};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

const LOOKED_AT_EVERY: Duration = Duration::from_millis(20);

pub struct Finished {
    /// None if the time ran out.
    pub status: Option<ExitStatus>,
    /// Both streams, in the order of writing.
    pub printed: String,
}

pub fn run(command: &str, last_argument: &Path, timeout: Duration) -> io::Result<Finished> {
    // A pipe would stay open for as long as any process that the command started.
    let mut log = tempfile::tempfile()?;
    let mut shell = shell(command, last_argument);
    shell.stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log.try_clone()?);
    let status = wait(&mut Family::start(&mut shell)?.shell, timeout)?;
    let mut printed = Vec::new();
    log.rewind()?;
    log.read_to_end(&mut printed)?;
    Ok(Finished { status, printed: String::from_utf8_lossy(&printed).into_owned() })
}

fn wait(child: &mut Child, timeout: Duration) -> io::Result<Option<ExitStatus>> {
    let started = Instant::now();
    loop {
        let status = child.try_wait()?;
        if status.is_some() || started.elapsed() >= timeout {
            return Ok(status);
        }
        std::thread::sleep(LOOKED_AT_EVERY);
    }
}

/// A shell and all that it starts, which end when this is dropped.
struct Family {
    shell: Child,
    /// Leads their process group, and kills it when its input closes. That also happens when we are
    /// interrupted or killed, which a group of its own would not hear of.
    #[cfg(unix)]
    guard: Child,
}

#[cfg(unix)]
impl Family {
    fn start(shell: &mut Command) -> io::Result<Self> {
        use std::os::unix::process::CommandExt;
        let mut guard = Command::new("sh");
        guard.args(["-c", "read -r line; kill -s KILL 0"]).process_group(0);
        let guard = guard.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
        Ok(Self { shell: shell.process_group(guard.id().cast_signed()).spawn()?, guard })
    }

    fn kill(&mut self) {
        // Waiting closes its input first.
        let _ = self.guard.wait();
    }
}

#[cfg(windows)]
impl Family {
    fn start(shell: &mut Command) -> io::Result<Self> {
        Ok(Self { shell: shell.spawn()? })
    }

    fn kill(&mut self) {
        let _ = Command::new("taskkill").args(["/F", "/T", "/PID", &self.shell.id().to_string()]).output();
    }
}

impl Drop for Family {
    fn drop(&mut self) {
        self.kill();
        let _ = self.shell.kill();
        let _ = self.shell.wait();
    }
}

#[cfg(unix)]
fn shell(command: &str, last_argument: &Path) -> Command {
    let mut shell = Command::new("sh");
    shell.arg("-c").arg(format!("{command} \"$1\"")).arg("runner").arg(last_argument);
    shell
}

#[cfg(windows)]
fn shell(command: &str, last_argument: &Path) -> Command {
    use std::os::windows::process::CommandExt;
    let mut shell = Command::new("cmd");
    shell.raw_arg(format!("/S /C \"{command} \"{}\"\"", last_argument.display()));
    shell
}
