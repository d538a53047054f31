# docs/cluster.md shows how to use this file. The password goes into a URL: keep it to letters and digits.
x-achunify: &achunify
  build: .
  init: true
  environment:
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
    command: ["worker"]
    restart: unless-stopped

  producer:
    <<: *achunify
    command: ["run", "jobs/paper.yaml"]
    profiles: ["producer"]
    volumes:
      - ./jobs:/app/jobs:ro
      - runs:/app/runs

volumes:
  redis:
  runs:
