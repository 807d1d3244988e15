# docs/operations.md has the first steps: a password in .env, and an API key.
x-fishmort: &fishmort
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 30s
  depends_on:
    database:
      condition: service_healthy
  environment:
    FISHMORT_DATABASE_URL: postgresql://fishmort@database/fishmort
    PGPASSWORD: ${POSTGRES_PASSWORD:?Put POSTGRES_PASSWORD in .env}
    FISHMORT_WORKERS: ${FISHMORT_WORKERS:-}
    FISHMORT_JOB_SECONDS: ${FISHMORT_JOB_SECONDS:-}
    FISHMORT_JOB_MEMORY_MB: ${FISHMORT_JOB_MEMORY_MB:-}
    FISHMORT_MAX_QUEUED_JOBS: ${FISHMORT_MAX_QUEUED_JOBS:-}
    FISHMORT_MAX_QUEUED_PER_KEY: ${FISHMORT_MAX_QUEUED_PER_KEY:-}
    FISHMORT_MAX_BODY_BYTES: ${FISHMORT_MAX_BODY_BYTES:-}
    FISHMORT_DRAIN_SECONDS: ${FISHMORT_DRAIN_SECONDS:-}
    FISHMORT_LEASE_SECONDS: ${FISHMORT_LEASE_SECONDS:-}
    FISHMORT_RETENTION_DAYS: ${FISHMORT_RETENTION_DAYS:-}
    FISHMORT_ALLOW_OPEN_ACCESS: ${FISHMORT_ALLOW_OPEN_ACCESS:-}
    FISHMORT_ROOT_PATH: ${FISHMORT_ROOT_PATH:-}
    FISHMORT_CORS_ORIGINS: ${FISHMORT_CORS_ORIGINS:-}
    FISHMORT_WEBHOOK_HOSTS: ${FISHMORT_WEBHOOK_HOSTS:-}
    FISHMORT_WEBHOOK_SECRET: ${FISHMORT_WEBHOOK_SECRET:-}
    FISHMORT_WEBHOOK_CA_FILE: ${FISHMORT_WEBHOOK_CA_FILE:-}
    FISHMORT_WEBHOOK_RETRY_SECONDS: ${FISHMORT_WEBHOOK_RETRY_SECONDS:-}
    FISHMORT_LOG_LEVEL: ${FISHMORT_LOG_LEVEL:-}
    # A proxy on the host does not reach the container from loopback, and only the host reaches the port.
    FORWARDED_ALLOW_IPS: "*"
  volumes:
    - ./deploy:/etc/fishmort:ro  # for FISHMORT_WEBHOOK_CA_FILE

services:
  database:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: fishmort
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Put POSTGRES_PASSWORD in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "fishmort"]
      interval: 5s
      retries: 12

  api:
    <<: *fishmort
    command: ["fishmort", "serve", "--host", "0.0.0.0", "--port", "8000"]
    ports:
      - "127.0.0.1:8000:8000"
    healthcheck:
      test: ["CMD", "python", "-c", "import http.client as h; c = h.HTTPConnection('127.0.0.1', 8000); c.request('GET', '/readyz'); exit(c.getresponse().status != 200)"]
      interval: 10s
      start_period: 30s

  worker:
    <<: *fishmort
    command: ["fishmort", "worker", "--health-file", "healthy"]
    healthcheck:
      test: ["CMD", "sh", "-c", "find healthy -mmin -1 | grep -q ."]
      interval: 10s
      start_period: 30s

volumes:
  database:
