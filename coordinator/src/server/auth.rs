//! Who may call what.

use std::net::{IpAddr, SocketAddr};
use std::sync::Arc;

use ring::digest::{Digest, SHA256, digest};
use tonic::{Request, Status};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    /// May only take tasks and answer them.
    Worker,
    Admin,
}

/// What becomes of callers on a listener that has no tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tokenless {
    /// They must run as the coordinator's own user, on its machine.
    SameUser,
    Anybody,
}

pub(super) struct Gate {
    /// Digests are compared, so that the time it takes says nothing about a token.
    tokens: Vec<(Digest, Role)>,
    tokenless: Tokenless,
}

impl Gate {
    pub(super) fn new(
        admin: Option<&str>,
        worker: Option<&str>,
        tokenless: Tokenless,
    ) -> Arc<Self> {
        let hashed = |token: Option<&str>, role| Some((digest(&SHA256, token?.as_bytes()), role));
        let tokens = [hashed(admin, Role::Admin), hashed(worker, Role::Worker)];
        Arc::new(Self { tokens: tokens.into_iter().flatten().collect(), tokenless })
    }

    /// An interceptor that admits callers with at least this role.
    pub(super) fn admitting(
        self: &Arc<Self>,
        needed: Role,
    ) -> impl FnMut(Request<()>) -> Result<Request<()>, Status> + Clone + use<> {
        let gate = self.clone();
        move |request| match gate.check(&request, needed) {
            Ok(()) => Ok(request),
            Err(refusal) => {
                let peer = request.remote_addr().map(tracing::field::display);
                tracing::warn!(peer, "refused a call: {}", refusal.message());
                Err(refusal)
            }
        }
    }

    fn check(&self, request: &Request<()>, needed: Role) -> Result<(), Status> {
        if self.role_of(request)? < needed {
            return Err(Status::permission_denied(
                "a worker's token cannot submit, read or delete; use the admin token",
            ));
        }
        fleetsweep_proto::check_protocol(request.metadata())
    }

    fn role_of(&self, request: &Request<()>) -> Result<Role, Status> {
        if self.tokens.is_empty() {
            let ends = request.remote_addr().zip(request.local_addr());
            if self.tokenless == Tokenless::Anybody || ends.is_some_and(is_same_user) {
                return Ok(Role::Admin);
            }
            return Err(Status::unauthenticated(
                "this coordinator has no tokens, and so admits only the user who started it",
            ));
        }
        let header = request.metadata().get("authorization").map(|value| value.as_bytes());
        let token = header.and_then(|header| header.strip_prefix(b"Bearer ")).ok_or_else(|| {
            Status::unauthenticated("a token is needed; give --credentials DIR, with a token in it")
        })?;
        let shown = digest(&SHA256, token);
        let known = self.tokens.iter().find(|(known, _)| known.as_ref() == shown.as_ref());
        known.map(|&(_, role)| role).ok_or_else(|| Status::unauthenticated("the token is wrong"))
    }
}

/// Whether this system can say which user owns the other end of a loopback connection.
pub(super) fn can_tell_users() -> bool {
    std::fs::File::open("/proc/net/tcp").is_ok()
}

fn is_same_user((peer, own): (SocketAddr, SocketAddr)) -> bool {
    // SAFETY: geteuid has no preconditions.
    let user = unsafe { libc::geteuid() };
    // A table can skip a line when sockets come and go while it is being read.
    let tables = ["/proc/net/tcp", "/proc/net/tcp6"].into_iter().cycle().take(6);
    let mut tables = tables.filter_map(|path| std::fs::read_to_string(path).ok());
    tables.find_map(|table| owner(&table, peer, own)) == Some(user)
}

/// The user of the socket from `from` to `to`. Only an established one is listed with its user.
fn owner(table: &str, from: SocketAddr, to: SocketAddr) -> Option<u32> {
    let port = format!(":{:04X} ", from.port());
    table.lines().filter(|line| line.contains(&port)).find_map(|line| {
        let fields: Vec<&str> = line.split_whitespace().collect();
        let [_, local, remote, "01", _, _, _, user, ..] = fields[..] else { return None };
        (is_address(local, from) && is_address(remote, to)).then(|| user.parse().ok())?
    })
}

/// The kernel writes an address as 32-bit words in the machine's byte order, in hexadecimal.
fn is_address(text: &str, address: SocketAddr) -> bool {
    let written = |octets: &[u8]| {
        let words = octets.as_chunks().0.iter().map(|&word| u32::from_ne_bytes(word));
        let words: String = words.map(|word| format!("{word:08X}")).collect();
        text == format!("{words}:{:04X}", address.port())
    };
    match address.ip().to_canonical() {
        IpAddr::V4(ip) => written(&ip.octets()) || written(&ip.to_ipv6_mapped().octets()),
        IpAddr::V6(ip) => written(&ip.octets()),
    }
}

#[cfg(all(test, target_endian = "little"))]
mod tests {
    use super::*;

    #[test]
    fn the_owner_is_that_of_the_callers_end() {
        let table =
            "  sl  local_address rem_address   st tx_queue rx_queue tr tm->when retrnsmt   uid
   0: 0100007F:1B58 0100007F:C350 01 00000000:00000000 00:00000000 00000000     0        0 1
   1: 0100007F:C350 0100007F:1B58 01 00000000:00000000 00:00000000 00000000  1000        0 2
   2: 0100007F:C351 0100007F:1B58 06 00000000:00000000 03:00000B2E 00000000     0        0 0";
        let address = |port| SocketAddr::from(([127, 0, 0, 1], port));
        assert_eq!(owner(table, address(50_000), address(7000)), Some(1000));
        assert_eq!(owner(table, address(50_001), address(7000)), None, "closed, so it shows root");
    }
}
