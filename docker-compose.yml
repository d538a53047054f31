# docs/cluster.md shows how to use this file. The password goes into a URL: keep it to letters and digits.
x-achunify: &achunify
  build: .
  init: true
  environment: &environment
    ACHUNIFY_REDIS_URL: redis://:${REDIS_PASSWORD:?set REDIS_PASSWORD}@redis:6379
  depends_on:
    redis:
      condition: service_healthy

services:
  redis:
    image: redis:7-alpine
    command:
      - redis-server
      - --appendonly
      - "yes"
      - --maxmemory-policy
      - noeviction
      - --requirepass
      - ${REDIS_PASSWORD:?set REDIS_PASSWORD}
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set REDIS_PASSWORD}
    healthcheck:
      test: ["CMD-SHELL", "redis-cli ping | grep -q PONG"]
      interval: 2s
      retries: 30
    restart: unless-stopped
    volumes:
      - redis:/data

  worker:
    <<: *achunify
    command: ["worker", "--port", "8080"]
    healthcheck: &healthz
      test: ["CMD", "node", "-e", "fetch('http://127.0.0.1:8080/healthz').then((r) => process.exit(r.ok ? 0 : 1))"]
      interval: 15s
      start_period: 15s
    restart: unless-stopped

  monitor:
    <<: *achunify
    command: ["serve", "--host", "0.0.0.0"]
    environment:
      <<: *environment
      ACHUNIFY_TOKEN: ${ACHUNIFY_TOKEN:-}
    healthcheck: *healthz
    ports:
      - 127.0.0.1:8080:8080
    profiles: ["monitor"]
    restart: unless-stopped
    # A schedule stores the paths of its suite and its runs, so the monitor and the producer must see the same folders.
    volumes: &folders
      - ./jobs:/app/jobs:ro
      - ${ACHUNIFY_SUITES:-./jobs}:/app/suites:ro
      - runs:/app/runs

  producer:
    <<: *achunify
    command: ["run", "jobs/paper.yaml"]
    profiles: ["producer"]
    volumes: *folders

volumes:
  redis:
  runs:
