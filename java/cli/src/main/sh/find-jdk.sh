# shellcheck shell=bash
# Sourced by the launchers and the scripts in ci/. Exports JAVA_HOME for a JDK 25, or else a later
# one, sets jdk_major, and exits with advice if there is none.

find_jdk() {
  local on_path="" wanted home major
  if command -v java >/dev/null; then
    on_path=$(readlink -f "$(command -v java)")
  fi
  for wanted in 25 later; do
    for home in "${JAVA_HOME:-}" "${on_path%/bin/java}" /usr/lib/jvm/* /usr/java/* /opt/java/* /opt/*jdk* \
      /Library/Java/JavaVirtualMachines/*/Contents/Home /opt/homebrew/opt/openjdk*/libexec/openjdk.jdk/Contents/Home \
      "${HOME:-}"/.sdkman/candidates/java/* "${HOME:-}"/.jdks/*; do
      [[ -x $home/bin/javac && -r $home/release ]] || continue
      [[ $(<"$home/release") =~ JAVA_VERSION=\"([0-9]+) ]] || continue
      major=${BASH_REMATCH[1]}
      if [[ $major == "$wanted" ]] || [[ $wanted == later && $major -gt 25 ]]; then
        export JAVA_HOME=$home
        # shellcheck disable=SC2034
        jdk_major=$major
        return
      fi
    done
  done
  echo "ettore: this needs a JDK 25 and found none; install one (Temurin 25 from adoptium.net, or the package openjdk-25-jdk), or point JAVA_HOME at it" >&2
  exit 1
}

find_jdk
