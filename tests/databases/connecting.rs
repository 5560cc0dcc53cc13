//! Logins, TLS and lost connections.

use std::net::TcpListener;
use std::process::Command;

use endexec_lang::context::Context;
use endexec_lang::error::Error;
use endexec_runtime::db::{Database, Login};

use crate::cluster::{Cluster, PASSWORD, USER};

fn refusal(target: &str, login: &Login) -> Error {
    Database::open(target, login, &Context::default()).err().unwrap()
}

#[test]
fn connect_gives_the_user_and_password_unless_the_url_does() {
    let Some(cluster) = Cluster::shared() else { return };
    let url = cluster.database();
    let bare = url.replace(&format!("{USER}:{PASSWORD}@"), "");
    let login = |password: &str| Login { user: "Scott".into(), password: password.into(), alias: None };
    assert_eq!(Database::open(&bare, &login(PASSWORD), &Context::default()).unwrap().user(), "SCOTT");
    assert!(Database::open(&url, &login("wrong"), &Context::default()).is_ok());
    let error = refusal(&bare, &login("hunter2"));
    assert!(error.number() == 1017 && !error.to_string().contains("hunter2"), "{error}");
    assert_eq!(refusal(&bare, &login("")).number(), 1017);
    assert_eq!(refusal(&format!("{url}_missing"), &login("")).number(), 12514);
}

#[test]
fn a_unix_socket_and_a_password_file_work() {
    let Some(cluster) = Cluster::shared() else { return };
    let url = cluster.database();
    let name = url.rsplit('/').next().unwrap();
    let by_socket = format!("postgres:///{name}?host={}&port={}&user={USER}", cluster.folder().display(), cluster.port);
    assert_eq!(crate::open(&by_socket).user(), "SCOTT");
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, format!("other:*:*:*:wrong\n127.0.0.1:*:{name}:{USER}:{PASSWORD}\n")).unwrap();
    let by_file = format!("{}?passfile={}", url.replace(&format!(":{PASSWORD}"), ""), file.path().display());
    assert_eq!(crate::open(&by_file).user(), "SCOTT");
}

#[test]
fn a_server_that_is_absent_or_silent_is_named() {
    let silent = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("postgres://nobody@{}/none?connect_timeout=1", silent.local_addr().unwrap());
    assert_eq!(refusal(&url, &Login::default()).number(), 12170);
    let empty = tempfile::tempdir().unwrap();
    assert_eq!(
        refusal(&format!("postgres:///none?host={}", empty.path().display()), &Login::default()).number(),
        12541
    );
    assert_eq!(refusal("mysql://example/none", &Login::default()).number(), 12154);
}

#[test]
fn sslmode_means_what_it_means_to_libpq() {
    let Some(cluster) = Cluster::start("fsync = off") else { return };
    let url = cluster.database();
    assert_eq!(refusal(&format!("{url}?sslmode=require"), &Login::default()).number(), 29024);
    let script = "for name in data/server other; do
            openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test \
                -addext subjectAltName=IP:127.0.0.1 -keyout $name.key -out $name.crt || exit
        done; chown --reference=data data/server.*; chmod 600 data/server.key";
    assert!(Command::new("sh").args(["-c", script]).current_dir(cluster.folder()).output().unwrap().status.success());
    cluster.psql("postgres", "ALTER SYSTEM SET ssl = on");
    cluster.control(&["restart"]);
    let with =
        |mode: &str, root: &str| format!("{url}?sslmode={mode}&sslrootcert={}", cluster.folder().join(root).display());
    let sessions = [format!("{url}?sslmode=require&channel_binding=require"), with("verify-full", "data/server.crt")]
        .map(|url| crate::open(&url));
    assert_eq!(
        cluster.psql("postgres", "SELECT count(*) FROM pg_stat_ssl WHERE ssl").trim(),
        sessions.len().to_string()
    );
    assert_eq!(refusal(&with("verify-ca", "other.crt"), &Login::default()).number(), 29024);
    assert_eq!(
        refusal(&with("verify-full", "data/server.crt").replace("127.0.0.1", "localhost"), &Login::default()).number(),
        29024
    );
}

#[test]
fn a_lost_connection_is_reported_and_stays_lost() {
    let Some(cluster) = Cluster::shared() else { return };
    let url = cluster.database();
    let mut database = crate::open(&url);
    let others = "FROM pg_stat_activity WHERE datname = current_database() AND application_name = 'endexec'";
    while !cluster.psql(&url, &format!("SELECT pg_terminate_backend(pid) {others}")).is_empty() {}
    assert_eq!(database.refresh().unwrap_err().number(), 3113);
    assert_eq!(database.refresh().unwrap_err().number(), 3114);
    assert_eq!(database.commit().unwrap_err().number(), 3114);
}

#[test]
fn a_file_of_another_kind_is_left_alone() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let text = "This is somebody's letter, and it is long enough to have a header.".repeat(10);
    std::fs::write(&file, &text).unwrap();
    assert_eq!(refusal(file.path().to_str().unwrap(), &Login::default()).number(), 1578);
    assert_eq!(std::fs::read_to_string(&file).unwrap(), text);
}
