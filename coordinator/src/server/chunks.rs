//! Bytes too many for one message, as a stream of chunks.

use std::io::{self, BufWriter, Write};
use std::sync::Arc;
use std::time::Duration;

use fleetsweep_proto::v1::Chunk;
use tokio::runtime::Handle;
use tokio::sync::mpsc;
use tokio_stream::wrappers::ReceiverStream;
use tonic::{Response, Status};

use crate::error::{Result, blocking};

pub(crate) const CHUNK_BYTES: usize = 256 << 10;
const STALLED: &str = "the client has stopped reading";

pub(super) type Chunks = ReceiverStream<std::result::Result<Chunk, Status>>;

struct ChunkWriter {
    chunks: mpsc::Sender<std::result::Result<Chunk, Status>>,
    patience: Duration,
}

impl Write for ChunkWriter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let data = bytes[..bytes.len().min(CHUNK_BYTES)].to_vec();
        let size = data.len();
        let sent = self.chunks.send_timeout(Ok(Chunk { data }), self.patience);
        Handle::current().block_on(sent).map(|()| size).map_err(|_| {
            self.patience = Duration::ZERO;
            io::Error::other(STALLED)
        })
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Streams what `produce` writes. A client that takes nothing for `patience` is dropped.
pub(super) fn stream(
    patience: Duration,
    produce: impl FnOnce(&mut dyn Write) -> Result<()> + Send + 'static,
) -> Response<Chunks> {
    let (chunks, stream) = mpsc::channel(4);
    let writer = ChunkWriter { chunks: chunks.clone(), patience };
    tokio::spawn(async move {
        // Reserved now, so that a stream that was cut short can never pass for a whole one.
        let Ok(last_word) = chunks.reserve().await else { return };
        let produced = blocking(move || {
            let mut writer = BufWriter::with_capacity(CHUNK_BYTES, writer);
            produce(&mut writer).and_then(|()| writer.flush().map_err(crate::Error::failed))
        });
        if let Err(error) = produced.await {
            tracing::warn!("dropped a download: {error}");
            last_word.send(Err(error.into()));
        }
    });
    Response::new(ReceiverStream::new(stream))
}

/// Like [`stream`] for bytes that are at hand, but with no thread waiting for the client.
pub(super) fn send(patience: Duration, bytes: Arc<Vec<u8>>) -> Response<Chunks> {
    let (chunks, stream) = mpsc::channel(2);
    tokio::spawn(async move {
        let Ok(last_word) = chunks.reserve().await else { return };
        for data in bytes.chunks(CHUNK_BYTES) {
            if chunks.send_timeout(Ok(Chunk { data: data.to_vec() }), patience).await.is_err() {
                tracing::warn!("dropped a download: {STALLED}");
                return last_word.send(Err(Status::aborted(STALLED)));
            }
        }
    });
    Response::new(ReceiverStream::new(stream))
}
