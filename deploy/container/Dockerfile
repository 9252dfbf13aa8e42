# From the repository's root: docker build -f deploy/container/Dockerfile -t fleetsweep:0.1.0 .
FROM rust:1.95-slim-bookworm AS build
WORKDIR /source
COPY . .
RUN cargo build --release --locked

FROM debian:bookworm-slim
# A new volume takes the owner of the folder that it is mounted on.
RUN useradd --uid 10001 --user-group --home-dir /var/lib/fleetsweep fleetsweep \
 && install -d -m 700 -o fleetsweep -g fleetsweep \
      /var/lib/fleetsweep /etc/fleetsweep /etc/fleetsweep-worker
COPY --from=build /source/target/release/fleetsweep /usr/local/bin/
USER 10001:10001
WORKDIR /var/lib/fleetsweep
EXPOSE 7070 7071
ENTRYPOINT ["fleetsweep"]
CMD ["--help"]
