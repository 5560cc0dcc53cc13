//! TLS, with the meanings that libpq gives to `sslmode`.

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use endexec_lang::error::{Error, Result};
use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::client::{verify_server_cert_signed_by_trust_anchor, verify_server_name};
use rustls::crypto::{WebPkiSupportedAlgorithms, ring, verify_tls12_signature, verify_tls13_signature};
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer, ServerName, UnixTime};
use rustls::server::ParsedCertificate;
use rustls::{ClientConfig, DigitallySignedStruct, RootCertStore, SignatureScheme};
use tokio_postgres_rustls::MakeRustlsConnect;

use super::settings::Settings;
use crate::db::failure::Failure;

#[derive(Debug)]
struct Verifier {
    /// Without roots, the connection is encrypted but the server is not identified.
    roots: Option<Vec<CertificateDer<'static>>>,
    check_name: bool,
    algorithms: WebPkiSupportedAlgorithms,
}

fn unreadable(file: &Path, cause: impl Display) -> Error {
    Failure::Untrusted.because(format_args!("cannot read {}: {cause}", file.display()))
}

fn certificates(file: &Path) -> Result<Vec<CertificateDer<'static>>> {
    CertificateDer::pem_file_iter(file).and_then(Iterator::collect).map_err(|error| unreadable(file, error))
}

/// A file of roots is used in every mode, if there is one. `verify-full` with none trusts the system's.
fn roots(settings: &Settings, check_name: bool) -> Result<Option<Vec<CertificateDer<'static>>>> {
    let file: Option<PathBuf> =
        settings.file("sslrootcert", ".postgresql/root.crt").filter(|file| file != Path::new("system"));
    match file {
        Some(file) => certificates(&file).map(Some),
        None if check_name => Ok(Some(rustls_native_certs::load_native_certs().certs)),
        None if settings.get("sslmode") == Some("verify-ca") => {
            Err(Failure::Untrusted.because("sslmode=verify-ca needs a file in sslrootcert"))
        }
        None => Ok(None),
    }
}

/// No file is read unless TLS will be `used`.
#[expect(deprecated, reason = "the other provider adds post-quantum key exchange, but takes minutes to build")]
pub fn connector(settings: &Settings, used: bool) -> Result<MakeRustlsConnect> {
    let provider = Arc::new(ring::default_provider());
    let check_name: bool =
        settings.get("sslmode") == Some("verify-full") || settings.get("sslrootcert") == Some("system");
    let roots = if used { roots(settings, check_name)? } else { None };
    let verifier = Verifier { roots, check_name, algorithms: provider.signature_verification_algorithms };
    let builder = ClientConfig::builder_with_provider(provider)
        .with_safe_default_protocol_versions()
        .map_err(|error| Failure::Untrusted.because(error))?;
    let builder = builder.dangerous().with_custom_certificate_verifier(Arc::new(verifier));
    let own = settings
        .file("sslcert", ".postgresql/postgresql.crt")
        .zip(settings.file("sslkey", ".postgresql/postgresql.key"));
    Ok(MakeRustlsConnect::new(match own.filter(|_| used) {
        Some((certificate, key)) => {
            let secret = PrivateKeyDer::from_pem_file(&key).map_err(|error| unreadable(&key, error))?;
            builder
                .with_client_auth_cert(certificates(&certificate)?, secret)
                .map_err(|error| unreadable(&key, error))?
        }
        None => builder.with_no_client_auth(),
    }))
}

impl ServerCertVerifier for Verifier {
    fn verify_server_cert(
        &self,
        certificate: &CertificateDer,
        intermediates: &[CertificateDer],
        name: &ServerName,
        _: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, rustls::Error> {
        let Some(roots) = &self.roots else { return Ok(ServerCertVerified::assertion()) };
        let parsed = ParsedCertificate::try_from(certificate)?;
        // A self-signed certificate is commonly given as its own root, which is not a chain that `webpki` accepts.
        if !roots.contains(certificate) {
            let mut store = RootCertStore::empty();
            store.add_parsable_certificates(roots.iter().cloned());
            verify_server_cert_signed_by_trust_anchor(&parsed, &store, intermediates, now, self.algorithms.all)?;
        }
        if self.check_name {
            verify_server_name(&parsed, name)?;
        }
        Ok(ServerCertVerified::assertion())
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        verify_tls12_signature(message, certificate, signature, &self.algorithms)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        verify_tls13_signature(message, certificate, signature, &self.algorithms)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.algorithms.supported_schemes()
    }
}
