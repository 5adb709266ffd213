#!/usr/bin/env bash
# Issues certificates for a cluster's mutual TLS, making the authority first if the folder has none.
#
#   deploy/make-certificates.sh FOLDER NAME...
#
# Each NAME gets NAME.pem and NAME.key. Silos and clients need those and ca.pem; keep ca.key to yourself.
set -euo pipefail
[ $# -ge 2 ] || { echo "Usage: $0 FOLDER NAME..." >&2; exit 2; }

umask 077
mkdir -p "$1"
cd "$1"
shift
new=(openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -noenc)
[ -e ca.pem ] || "${new[@]}" -days 3650 -subj "/CN=moea cluster authority" -keyout ca.key -out ca.pem 2>/dev/null
for name; do
  [ ! -e "$name.pem" ] || { echo "error: $name.pem exists. Remove it, or choose another name." >&2; exit 2; }
  "${new[@]}" -days 825 -subj "/CN=$name" -CA ca.pem -CAkey ca.key -keyout "$name.key" -out "$name.pem" \
    -addext basicConstraints=critical,CA:FALSE -addext extendedKeyUsage=serverAuth,clientAuth 2>/dev/null
  echo "$PWD/$name.pem"
done
