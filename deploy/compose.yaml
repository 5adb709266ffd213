# PostgreSQL and two silos with mutual TLS. From this folder:
#
#   ./make-certificates.sh tls silo
#   export POSTGRES_PASSWORD=$(openssl rand -hex 16) MOEA_TOKEN=$(openssl rand -hex 16) MOEA_USER=$(id -u)
#   docker compose up --build --detach
#   docker compose exec silo moea run --problem dtlz2
#   docker compose port silo 8080        # where the pages are
name: moea

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: moea
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it to a secret}
    volumes:
      - runs:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, moea]
      interval: 2s
      retries: 30

  silo:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    # A container's host name resolves to its address on the compose network.
    entrypoint: [sh, -c, 'exec moea silo --advertise "$$(hostname)"']
    # The owner of the key file.
    user: ${MOEA_USER:?set it to your user id}
    working_dir: /tmp
    init: true
    # A silo that was voted dead exits, and rejoins as a new one.
    restart: unless-stopped
    stop_grace_period: 30s
    deploy:
      replicas: 2
    depends_on:
      postgres:
        condition: service_healthy
    environment:
      MOEA_CLUSTER: Host=postgres;Username=moea;Password=${POSTGRES_PASSWORD};Database=moea
      MOEA_TOKEN: ${MOEA_TOKEN:?set it to a secret}
      MOEA_TLS_CERT: /tls/silo.pem
      MOEA_TLS_KEY: /tls/silo.key
      MOEA_TLS_CA: /tls/ca.pem
    volumes:
      - ./tls/silo.pem:/tls/silo.pem:ro
      - ./tls/silo.key:/tls/silo.key:ro
      - ./tls/ca.pem:/tls/ca.pem:ro
    ports:
      - 127.0.0.1::8080

volumes:
  runs:
