# shellcheck shell=bash
# Sourced by the scripts here: moves to the root, finds the JDK, and makes a scratch folder that is removed at exit.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
# shellcheck source=java/cli/src/main/sh/find-jdk.sh
. java/cli/src/main/sh/find-jdk.sh
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() {
  echo "$0: $*" >&2
  exit 1
}

# Usage: clone_at COMMIT FOLDER
clone_at() {
  git clone -q --no-checkout . "$2"
  git -C "$2" checkout -q --detach "$(git rev-parse --verify "$1^{commit}")"
}
