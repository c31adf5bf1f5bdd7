#!/bin/bash
# A throw-away PostgreSQL server on loopback, from the installed server binaries, for tests and benchmarks.
# usage: tests/Support/postgres.sh create DIR PORT    make one in the empty folder DIR, start it and print its URL
#        tests/Support/postgres.sh stop|start DIR     stop it abruptly, as a crash would; start it again
#        tests/Support/postgres.sh secure DIR         start it with TLS, from DIR/data/server.crt and server.key
#        tests/Support/postgres.sh find               print the folder of the binaries, or exit 1
# Its user is ecosweep, with the password in PGPASSWORD. It also listens on a socket in DIR.
set -euo pipefail

initdb=$(command -v initdb || printf '%s\n' /usr/lib/postgresql/*/bin/initdb /usr/pgsql-*/bin/initdb | sort -V |
  while read -r found; do [ ! -x "$found" ] || echo "$found"; done | tail -n 1)
[ -n "$initdb" ] || { echo "The PostgreSQL server is not installed." >&2; exit 1; }
binaries=$(dirname "$(realpath "$initdb")")
folder=${2:-}

# The server refuses to run as root.
server() (
  cd "$folder"
  if [ "$(id -u)" = 0 ]; then exec setpriv --reuid nobody --regid "$(id -g nobody)" --clear-groups "$binaries/$1" "${@:2}"; fi
  exec "$binaries/$1" "${@:2}"
)

start() {
  server pg_ctl --pgdata data --log log --wait --silent start </dev/null >/dev/null 2>&1 || { cat "$folder/log" >&2; exit 1; }
}

case "${1:-}:$#" in
  find:1) echo "$binaries" ;;
  start:2) start ;;
  secure:2)
    chmod 600 "$folder/data/server.key"
    chown --reference "$folder/data" "$folder"/data/server.*
    echo "ssl = on" >>"$folder/data/postgresql.conf"
    start
    ;;
  stop:2) [ ! -e "$folder/data/postmaster.pid" ] || server pg_ctl --pgdata data --mode immediate --wait --silent stop ;;
  create:3)
    echo "${PGPASSWORD:?set it to the password that the server should ask for}" >"$folder/password"
    [ "$(id -u)" != 0 ] || chown -R nobody "$folder"
    server initdb --pgdata data --username ecosweep --pwfile password --auth scram-sha-256 \
      --encoding UTF8 --no-locale --no-sync >/dev/null
    printf "listen_addresses = '127.0.0.1'\nport = %d\nunix_socket_directories = '%s'\n" "$3" "$(realpath "$folder")" \
      >>"$folder/data/postgresql.conf"
    start
    echo "postgresql://ecosweep@127.0.0.1:$3/postgres"
    ;;
  *) sed -n '3,6s/^# //p' "$0" >&2; exit 2 ;;
esac
