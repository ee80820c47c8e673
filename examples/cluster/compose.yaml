# Two replicas, Redis and Prometheus: docker compose -f examples/cluster/compose.yaml up --build
name: roundsman

x-replica: &replica
  build:
    context: ../..
    # `maps` has the embedded routing engine.
    target: ${ROUNDSMAN_IMAGE:-service}
    args:
      NODE_IMAGE: ${NODE_IMAGE:-node:24-slim}
  read_only: true
  cap_drop: [ALL]
  restart: unless-stopped
  stop_grace_period: 15s
  depends_on: [redis]
  volumes: ["${ROUNDSMAN_MAPS:-../town}:/maps:ro"]
  environment:
    ROUNDSMAN_REDIS_URL: redis://redis:6379
    ROUNDSMAN_WORKERS: "1"
    # An engine, such as car=osrm:http://osrm:5000. Or a map, such as /maps/town.osm.pbf, with ROUNDSMAN_IMAGE=maps.
    ROUNDSMAN_ROADS: ${ROUNDSMAN_ROADS:-}
    # Set your own before you publish a port beyond loopback.
    ROUNDSMAN_API_KEYS: ${ROUNDSMAN_API_KEYS:-demo:demo}

services:
  first:
    <<: *replica
    ports: ["127.0.0.1:8080:8080", "127.0.0.1:50051:50051"]
  second:
    <<: *replica
    ports: ["127.0.0.1:8081:8080", "127.0.0.1:50052:50051"]
  redis:
    image: ${REDIS_IMAGE:-redis:7}
    command: redis-server --protected-mode no --appendonly yes --appendfsync always --maxmemory-policy noeviction
    restart: unless-stopped
    volumes: ["jobs:/data"]
  prometheus:
    image: ${PROMETHEUS_IMAGE:-prom/prometheus:v3.5.0}
    ports: ["127.0.0.1:9090:9090"]
    volumes: ["./prometheus.yml:/etc/prometheus/prometheus.yml:ro"]

volumes:
  jobs:
