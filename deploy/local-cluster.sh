#!/usr/bin/env bash
# A cluster on one machine: a private PostgreSQL and N silos, all on loopback.
#
#   deploy/local-cluster.sh start [N] [flags for every silo, such as --allow-code]
#   deploy/local-cluster.sh stop
#
# start prints the line that points moea at the cluster, for `eval`. The runs are kept from one start to the next.
#
#   MOEA               the moea command (default: moea)
#   MOEA_CLUSTER_DIR   the folder for the database and the logs (default: moea-cluster-UID in the temporary folder)
#   MOEA_BASE_PORT     PostgreSQL's port; silo i takes this + 3i, and the next two for gateway and HTTP (default: 15400)
set -euo pipefail

folder=${MOEA_CLUSTER_DIR:-${TMPDIR:-/tmp}/moea-cluster-$(id -u)}
base=${MOEA_BASE_PORT:-15400}
moea=${MOEA:-moea}

fail() {
  echo "error: $*" >&2
  exit 1
}

# Debian keeps the server's programs off the PATH, and PostgreSQL refuses to run as root.
postgres() {
  local program
  program=$(command -v "$1" || printf '%s\n' /usr/lib/postgresql/*/bin/"$1" | sort -V | tail -n 1)
  [ -x "$program" ] || fail "PostgreSQL's $1 was not found. Install the postgresql package."
  shift
  if [ "$(id -u)" = 0 ]; then
    (cd / && runuser -u postgres -- "$program" "$@")
  else
    "$program" "$@"
  fi
}

# A process id that outlived a reboot may belong to something else by now.
is_silo() {
  ps -o stat=,args= -p "$1" 2>/dev/null | grep -v '^Z' | grep -q -- ' silo --silo-port '
}

start() {
  local count=2
  if [[ ${1:-} =~ ^[0-9]+$ ]]; then
    count=$1
    shift
  fi
  command -v "$moea" >/dev/null || fail "The command '$moea' was not found. Install the tool, or name it in MOEA."
  mkdir -p "$folder"
  [ -O "$folder" ] || fail "$folder belongs to another user. Choose a folder with MOEA_CLUSTER_DIR."
  folder=$(cd "$folder" && pwd)
  if postgres pg_ctl status -D "$folder/postgres/data" >/dev/null 2>&1; then
    fail "The cluster in $folder is up already. Stop it first."
  fi

  if [ ! -d "$folder/postgres/data" ]; then
    mkdir -p -m 700 "$folder/postgres"
    od -An -N16 -tx1 /dev/urandom | tr -d ' \n' >"$folder/postgres/password"
    [ "$(id -u)" != 0 ] || chown -R postgres "$folder/postgres"
    postgres initdb -D "$folder/postgres/data" -U moea --pwfile="$folder/postgres/password" --auth=scram-sha-256 >/dev/null
  fi
  postgres pg_ctl start -w -D "$folder/postgres/data" -l "$folder/postgres/log" \
    -o "-h 127.0.0.1 -p $base -k '' -c max_connections=$((50 + 10 * count))" >/dev/null ||
    fail "PostgreSQL did not start. See $folder/postgres/log."

  # In the environment, since other users can read a command line.
  MOEA_CLUSTER="postgres://moea:$(cat "$folder/postgres/password")@127.0.0.1:$base/postgres"
  export MOEA_CLUSTER
  local i port
  for ((i = 1; i <= count; i++)); do
    port=$((base + 3 * i))
    : >"$folder/silo-$i.log"
    nohup "$moea" silo --silo-port "$port" --gateway-port $((port + 1)) --http-port $((port + 2)) "$@" \
      </dev/null >>"$folder/silo-$i.log" 2>&1 &
    echo $! >"$folder/silo-$i.pid"
  done
  for ((i = 1; i <= count; i++)); do
    until grep "The silo is up" "$folder/silo-$i.log" >&2; do
      if ! kill -0 "$(cat "$folder/silo-$i.pid")" 2>/dev/null; then
        cat "$folder/silo-$i.log" >&2
        stop
        fail "Silo $i did not start."
      fi
      sleep 0.2
    done
  done
  echo "export MOEA_CLUSTER='$MOEA_CLUSTER'"
}

stop() {
  local file pids=()
  for file in "$folder"/silo-*.pid; do
    [ -e "$file" ] || continue
    if is_silo "$(cat "$file")"; then
      pids+=("$(cat "$file")")
      kill "${pids[-1]}"
    fi
    rm "$file"
  done
  local pid
  for pid in "${pids[@]}"; do
    while is_silo "$pid"; do sleep 0.2; done
  done
  if postgres pg_ctl status -D "$folder/postgres/data" >/dev/null 2>&1; then
    postgres pg_ctl stop -D "$folder/postgres/data" -m fast >/dev/null
  fi
  echo "The cluster is down. Its runs are kept in $folder." >&2
}

case ${1:-} in
  start) start "${@:2}" ;;
  stop) folder=$(cd "$folder" 2>/dev/null && pwd) || fail "There is no cluster folder. Set MOEA_CLUSTER_DIR as for start." && stop ;;
  *) fail "Usage: $0 start [N] [silo flags] | stop" ;;
esac
