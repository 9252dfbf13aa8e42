# A coordinator and two workers on one host, over TLS. See docs/deploy.md.
name: fleetsweep

x-fleetsweep: &fleetsweep
  image: fleetsweep:0.1.0
  pull_policy: never
  init: true
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  # Makes the credentials on the first start, and gives workers only their part.
  credentials:
    <<: *fleetsweep
    build:
      context: ../..
      dockerfile: deploy/container/Dockerfile
    entrypoint: [sh, -ec]
    command:
      - |
        cd /etc/fleetsweep
        test -f worker.token || fleetsweep credentials . --host coordinator --host localhost
        cp ca.pem worker.token /etc/fleetsweep-worker/
    volumes:
      - credentials:/etc/fleetsweep
      - worker-credentials:/etc/fleetsweep-worker

  coordinator:
    <<: *fleetsweep
    command: [coordinator, "--listen=0.0.0.0:7070", --store=/var/lib/fleetsweep/store]
    environment:
      FLEETSWEEP_CREDENTIALS: /etc/fleetsweep
    ports: ["127.0.0.1:7070:7070"]
    volumes:
      - store:/var/lib/fleetsweep
      - credentials:/etc/fleetsweep:ro
    depends_on: &after-credentials
      credentials: { condition: service_completed_successfully }
    restart: unless-stopped

  worker:
    <<: *fleetsweep
    command: [worker, "--connect=https://coordinator:7070", --slots=1]
    environment:
      FLEETSWEEP_CREDENTIALS: /etc/fleetsweep-worker
    volumes:
      - worker-credentials:/etc/fleetsweep-worker:ro
    depends_on: *after-credentials
    deploy:
      replicas: 2
    restart: unless-stopped

volumes:
  credentials:
  worker-credentials:
  store:
