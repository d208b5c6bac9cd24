//! The language server.

pub(crate) mod transport;

pub(crate) fn serve() -> std::io::Result<bool> {
    Err(std::io::ErrorKind::Unsupported.into())
}
