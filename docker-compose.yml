# PostgreSQL, RabbitMQ and the service, on loopback. There is no default password, so make two first:
#
#   (umask 077; for name in POSTGRES RABBITMQ; do echo "${name}_PASSWORD=$(openssl rand -hex 24)"; done > .env)
#   docker compose up --build --wait
#   docker compose exec policyadmin policyadmin keys create --name me --role admin

services:
  postgres:
    # Another major version cannot open this volume; to change it, take a backup and restore it.
    image: postgres:17
    restart: unless-stopped
    command: postgres -c shared_buffers=512MB -c max_wal_size=4GB -c jit=off
    shm_size: 256mb
    environment:
      POSTGRES_USER: policyadmin
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env, as the top of docker-compose.yml shows}
      POSTGRES_INITDB_ARGS: --encoding=UTF8 --locale=C --data-checksums
    ports:
      - 127.0.0.1:5432:5432
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, because the image's first-run server answers on the socket before the real one is up.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=policyadmin]
      interval: 5s
      retries: 24

  rabbitmq:
    image: rabbitmq:4.2-management
    restart: unless-stopped
    # The node keeps its data under its host name, so a new name would start it empty.
    hostname: rabbitmq
    environment:
      RABBITMQ_DEFAULT_USER: policyadmin
      RABBITMQ_DEFAULT_PASS: ${RABBITMQ_PASSWORD:?set it in .env, as the top of docker-compose.yml shows}
    ports:
      - 127.0.0.1:5672:5672
      - 127.0.0.1:15672:15672
    volumes:
      - rabbitmq:/var/lib/rabbitmq
    healthcheck:
      # rabbitmq-diagnostics, run as root before the node is up, would write a cookie that the node cannot read.
      test: [CMD, bash, -c, "</dev/tcp/127.0.0.1/5672"]
      interval: 5s
      retries: 24

  policyadmin:
    build:
      context: .
      dockerfile: deploy/Dockerfile
    restart: unless-stopped
    stop_grace_period: 1m
    depends_on:
      postgres:
        condition: service_healthy
      rabbitmq:
        condition: service_healthy
    environment:
      ConnectionStrings__Postgres: Host=postgres;Database=policyadmin;Username=policyadmin;Password=${POSTGRES_PASSWORD};GSS Encryption Mode=Disable
      ConnectionStrings__RabbitMq: amqp://policyadmin:${RABBITMQ_PASSWORD}@rabbitmq
    ports:
      - 127.0.0.1:8080:8080

volumes:
  postgres:
  rabbitmq:
