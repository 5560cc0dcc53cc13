//! Opens a socket to the first server that answers, and logs in.

use std::io;
use std::net::ToSocketAddrs;
use std::time::Duration;

use endexec_lang::error::{Error, Result};
use socket2::{Domain, SockAddr, Socket, TcpKeepalive};
use tokio_postgres::config::{ChannelBinding, SslMode};
use tokio_postgres::tls::MakeTlsConnect;
use tokio_postgres::{Client, Config, SimpleQueryMessage};

use super::settings::Settings;
use super::wire::{Pump, Wire};
use super::{errors, tls};
use crate::db::failure::Failure;

const OLDEST_SERVER: u32 = 13;

pub fn connect(settings: &Settings) -> Result<(Client, Pump)> {
    let mut failure: Error = Failure::NoServer.error();
    for (host, port) in settings.servers()? {
        let modes: &[SslMode] = match settings
            .get("sslmode")
            .unwrap_or(if settings.get("sslrootcert") == Some("system") { "verify-full" } else { "prefer" })
        {
            "disable" => &[SslMode::Disable],
            "allow" | "prefer" | "require" | "verify-ca" | "verify-full" if host.starts_with('/') => {
                &[SslMode::Disable]
            }
            "allow" => &[SslMode::Disable, SslMode::Prefer],
            "prefer" => &[SslMode::Prefer, SslMode::Disable],
            "require" | "verify-ca" | "verify-full" => &[SslMode::Require],
            _ => {
                return Err(Failure::BadAddress
                    .because("sslmode is not one of disable, allow, prefer, require, verify-ca, verify-full"));
            }
        };
        for &mode in modes {
            failure = match attempt(settings, host, port, mode) {
                Ok(session) => return Ok(session),
                Err(error) => error,
            };
            // The other mode can help only where TLS failed, or where the server wants it.
            if !(Failure::Untrusted.is(&failure) || failure.message().contains("pg_hba.conf")) {
                break;
            }
        }
        if Failure::BadLogin.is(&failure) {
            break;
        }
    }
    Err(failure)
}

fn open_socket(host: &str, port: u16, timeout: Option<Duration>) -> io::Result<Socket> {
    if host.starts_with('/') {
        let socket = Socket::new(Domain::UNIX, socket2::Type::STREAM, None)?;
        return socket.connect(&SockAddr::unix(format!("{host}/.s.PGSQL.{port}"))?).map(|()| socket);
    }
    let mut failure: io::Error = io::ErrorKind::NotFound.into();
    for address in (host, port).to_socket_addrs()? {
        let socket = Socket::new(Domain::for_address(address), socket2::Type::STREAM, None)?;
        match timeout
            .map_or_else(|| socket.connect(&address.into()), |timeout| socket.connect_timeout(&address.into(), timeout))
        {
            Ok(()) => {
                socket.set_tcp_nodelay(true)?;
                return socket
                    .set_tcp_keepalive(&TcpKeepalive::new().with_time(Duration::from_secs(60)))
                    .map(|()| socket);
            }
            Err(error) => failure = error,
        }
    }
    Err(failure)
}

fn config(settings: &Settings, host: &str, port: u16, mode: SslMode) -> Result<Config> {
    let mut config = Config::new();
    config.user(&settings.user).dbname(settings.database()).ssl_mode(mode);
    config.application_name(settings.get("application_name").unwrap_or("endexec"));
    config.channel_binding(match settings.get("channel_binding").unwrap_or("prefer") {
        "disable" => ChannelBinding::Disable,
        "prefer" => ChannelBinding::Prefer,
        "require" => ChannelBinding::Require,
        _ => return Err(Failure::BadAddress.because("channel_binding is not one of disable, prefer, require")),
    });
    if let Some(options) = settings.get("options") {
        config.options(options);
    }
    if let Some(password) = settings.password(host, port) {
        config.password(password);
    }
    Ok(config)
}

fn attempt(settings: &Settings, host: &str, port: u16, mode: SslMode) -> Result<(Client, Pump)> {
    let (config, timeout) = (config(settings, host, port, mode)?, settings.timeout()?);
    let unreachable = |error: io::Error| {
        let failure = if error.kind() == io::ErrorKind::TimedOut { Failure::ConnectTimeout } else { Failure::NoServer };
        failure.because(format_args!("{host}:{port}: {error}"))
    };
    let mut maker = tls::connector(settings, mode != SslMode::Disable)?;
    let tls = MakeTlsConnect::<Wire>::make_tls_connect(&mut maker, host)
        .map_err(|error| Failure::Untrusted.because(error))?;
    let wire = Wire::new(open_socket(host, port, timeout).map_err(unreachable)?);
    wire.set_timeout(timeout).map_err(unreachable)?;
    let (client, link) = wire.run(config.connect_raw(wire.clone(), tls)).map_err(|error| {
        if wire.timed_out() { unreachable(io::ErrorKind::TimedOut.into()) } else { errors::of_login(&error) }
    })?;
    wire.set_timeout(None).map_err(unreachable)?;
    let version: &str = link.parameter("server_version").unwrap_or_default();
    if version
        .split(|next: char| !next.is_ascii_digit())
        .next()
        .and_then(|major| major.parse::<u32>().ok())
        .is_some_and(|major| major < OLDEST_SERVER)
    {
        return Err(Error::unsupported(format_args!("PostgreSQL {version}; it needs {OLDEST_SERVER} or later")));
    }
    let mut pump = Pump::new(link, wire);
    check_role(settings, &client, &mut pump)?;
    Ok((client, pump))
}

/// `target_session_attrs` picks the primary, or a standby, from a list of hosts.
fn check_role(settings: &Settings, client: &Client, pump: &mut Pump) -> Result<()> {
    let wanted: &str = settings.get("target_session_attrs").unwrap_or("any");
    let test: &str = match wanted {
        "any" => return Ok(()),
        "read-write" => "NOT current_setting('transaction_read_only')::boolean",
        "read-only" => "current_setting('transaction_read_only')::boolean",
        "primary" => "NOT pg_is_in_recovery()",
        "standby" => "pg_is_in_recovery()",
        _ => {
            return Err(Failure::BadAddress
                .because("target_session_attrs is not one of any, read-write, read-only, primary, standby"));
        }
    };
    let answer =
        pump.run(client.simple_query(&format!("SELECT 1 WHERE {test}"))).map_err(|error| errors::of_login(&error))?;
    let fits: bool = answer.iter().any(|message| matches!(message, SimpleQueryMessage::Row(_)));
    if fits { Ok(()) } else { Err(Failure::NoServer.because(format_args!("none is {wanted}"))) }
}
