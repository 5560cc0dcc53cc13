//! A private PostgreSQL cluster on loopback, made from the installed server's programs.

use std::net::TcpListener;
use std::os::unix::fs::MetadataExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use tempfile::TempDir;

/// The role that owns the databases of tests. It is no superuser, since the product must not need one.
pub const USER: &str = "scott";
pub const PASSWORD: &str = "tiger";

pub struct Cluster {
    pub port: u16,
    programs: PathBuf,
    folder: TempDir,
    /// Stops the server and removes its files when its input closes, so also when the tests are killed.
    janitor: Child,
    databases: AtomicUsize,
}

/// Those on the path, so that another version can be tried, or else Debian's newest.
fn server_programs() -> Option<PathBuf> {
    let versions = std::fs::read_dir("/usr/lib/postgresql").into_iter().flatten().flatten();
    let mut debian: Vec<PathBuf> = versions.map(|version| version.path().join("bin")).collect();
    debian.sort_by(|a, b| b.cmp(a));
    let path = std::env::var_os("PATH").unwrap_or_default();
    let initdb =
        std::env::split_paths(&path).chain(debian).find_map(|folder| folder.join("initdb").canonicalize().ok());
    initdb?.parent().map(Path::to_owned)
}

fn output(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?} failed: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// A command of the user who owns `folder`.
fn as_owner(program: impl AsRef<Path>, folder: &Path) -> Command {
    let mut command = Command::new(program.as_ref());
    let metadata = folder.metadata().unwrap();
    command.current_dir(folder).uid(metadata.uid()).gid(metadata.gid());
    command
}

impl Cluster {
    /// One cluster for all the tests of a process.
    pub fn shared() -> Option<&'static Cluster> {
        static SHARED: OnceLock<Option<Cluster>> = OnceLock::new();
        SHARED.get_or_init(|| Cluster::start("fsync = off")).as_ref()
    }

    /// `settings` are lines of `postgresql.conf`. Without the server's programs it says so and gives `None`.
    pub fn start(settings: &str) -> Option<Cluster> {
        let Some(programs) = server_programs() else {
            assert!(std::env::var("CI").as_deref() != Ok("true"), "PostgreSQL's initdb is not installed");
            let notice = b"\n*** SKIPPED: every test on PostgreSQL, since initdb is not installed ***\n\n";
            std::io::Write::write_all(&mut std::io::stderr(), notice).unwrap();
            return None;
        };
        let folder = tempfile::Builder::new().prefix("endexec-cluster").tempdir().unwrap();
        if folder.path().metadata().unwrap().uid() == 0 {
            output(Command::new("chown").arg("postgres:").arg(folder.path()));
        }
        let janitor = as_owner("sh", folder.path())
            .args(["-c", r#"read line; "$0" stop -D data -m immediate; rm -rf "$1""#])
            .args([&programs.join("pg_ctl"), folder.path()])
            .process_group(0)
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
        let cluster = Cluster { port, programs, folder, janitor, databases: AtomicUsize::new(0) };
        let options =
            "data -U postgres -E UTF8 --locale=C.UTF-8 --auth-local=trust --auth-host=scram-sha-256 --no-sync";
        output(cluster.command("initdb").args(options.split(' ')));
        let sockets = cluster.folder().display();
        let configuration = format!(
            "listen_addresses = '127.0.0.1'\nport = {port}\nunix_socket_directories = '{sockets}'\n{settings}\n"
        );
        std::fs::write(cluster.folder().join("data/postgresql.auto.conf"), configuration).unwrap();
        cluster.control(&["start"]);
        cluster.psql(
            "postgres",
            &format!("SET password_encryption = 'scram-sha-256'; CREATE ROLE {USER} LOGIN PASSWORD '{PASSWORD}'"),
        );
        Some(cluster)
    }

    /// Holds the server's socket, its `log`, and its `data`.
    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    fn command(&self, program: &str) -> Command {
        as_owner(self.programs.join(program), self.folder())
    }

    /// Runs `pg_ctl`, as with `["restart", "-m", "immediate"]`.
    pub fn control(&self, arguments: &[&str]) {
        output(self.command("pg_ctl").args(["-D", "data", "-l", "log", "-w"]).args(arguments));
    }

    /// Runs SQL as the superuser in the database of this name or URL, and gives its rows with `|` between columns.
    pub fn psql(&self, database: &str, sql: &str) -> String {
        let name = database.rsplit('/').next().unwrap();
        let mut command = self.command("psql");
        command.args(["-XAtq", "-v", "ON_ERROR_STOP=1", "-U", "postgres", "-p", &self.port.to_string(), "-d", name]);
        output(command.arg("-h").arg(self.folder()).args(["-c", sql]))
    }

    /// The URL of a new, empty database, with its owner's name and password.
    pub fn database(&self) -> String {
        let name = format!("test{}", self.databases.fetch_add(1, Ordering::Relaxed));
        self.psql("postgres", &format!("CREATE DATABASE {name} OWNER {USER}"));
        format!("postgres://{USER}:{PASSWORD}@127.0.0.1:{}/{name}", self.port)
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        drop(self.janitor.stdin.take());
        let _ = self.janitor.wait();
    }
}
