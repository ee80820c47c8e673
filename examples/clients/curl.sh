#!/bin/sh
# Stores a job, follows it to its end, and prints its tour as CSV: sh curl.sh [server]
set -eu
server=${1:-http://localhost:8080}
call() { curl --silent --show-error --fail-with-body --header "authorization: Bearer ${ROUNDSMAN_API_KEY:-}" "$@"; }

job=$(call --data-binary "@$(dirname "$0")/../deliveries.json" --output /dev/null --write-out '%header{location}' "$server/v1/jobs")
call --no-buffer "$server$job/events?summary" >&2
call "$server$job/tour?format=csv"
