# What the scripts share. It needs $root, and prints only to standard error.
# shellcheck shell=bash disable=SC2154

export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1

say() { printf '%s\n' "$*" >&2; }
has() { command -v "$1" >/dev/null 2>&1; }

# Exit code 3 is the program's own for "a service is out of reach".
give_up() {
  say "error: $*"
  exit 3
}

any_exists() {
  local path
  for path in "$@"; do [ -x "$path" ] && return 0; done
  return 1
}

has_postgres() {
  { has postgres && has initdb; } ||
    any_exists /usr/lib/postgresql/*/bin/postgres /usr/pgsql-*/bin/postgres {/opt/homebrew,/usr/local,/home/linuxbrew/.linuxbrew}/opt/postgresql*/bin/postgres
}

has_rabbitmq() {
  any_exists /usr/lib/rabbitmq/bin/rabbitmq-server {/opt/homebrew,/usr/local,/home/linuxbrew/.linuxbrew}/opt/rabbitmq/sbin/rabbitmq-server
}

need_postgres() { has_postgres || install_missing PostgreSQL postgresql postgresql@17; }
need_rabbitmq() { has_rabbitmq || install_missing RabbitMQ rabbitmq-server rabbitmq; }

# use_servers_in FOLDER: one that PostgreSQL, RabbitMQ and Erlang were installed into, such as a conda environment.
use_servers_in() {
  any_exists "$1/bin/postgres" || give_up "POLICYADMIN_TEST_PROGRAMS names $1, which has no bin/postgres."
  any_exists "$1"/{lib/rabbitmq/,}sbin/rabbitmq-server || give_up "POLICYADMIN_TEST_PROGRAMS names $1, which has no lib/rabbitmq/sbin/rabbitmq-server."
  POLICYADMIN_TEST_PROGRAMS=$(cd "$1" && pwd)
  export POLICYADMIN_TEST_PROGRAMS PATH="$POLICYADMIN_TEST_PROGRAMS/bin:$PATH"
  say "Using the servers in $POLICYADMIN_TEST_PROGRAMS."
}

need_test_programs() {
  if [ -n "${POLICYADMIN_TEST_PROGRAMS:-}" ]; then
    use_servers_in "$POLICYADMIN_TEST_PROGRAMS"
  else
    need_postgres
    need_rabbitmq
  fi
  has pgbouncer || any_exists /usr/sbin/pgbouncer || install_missing PgBouncer pgbouncer pgbouncer
  has nginx || any_exists /usr/sbin/nginx || install_missing nginx nginx-light nginx
  # The headless shell opens a window for a small part of the whole browser's work.
  if ! has chromium-headless-shell && has apt-get && [ "$(id -u)" = 0 ]; then "$root/scripts/apt-install" chromium-headless-shell >&2 </dev/null || true; fi
  has chromium-headless-shell || has chromium || has chromium-browser || has google-chrome || install_missing Chromium chromium chromium
  if has apt-get && ! /usr/bin/python3 -c 'import pika' 2>/dev/null; then install_missing "The Python sample's AMQP client" python3-pika; fi
}

# install_missing NAME APT_PACKAGE [HOMEBREW_FORMULA]
install_missing() {
  if has apt-get && [ "$(id -u)" = 0 ]; then
    say "$1 is missing: installing $2 with apt-get. No system service is started."
    "$root/scripts/apt-install" "$2" >&2 </dev/null
  elif [ -n "${3:-}" ] && has brew && [ "$(id -u)" != 0 ]; then
    say "$1 is missing: installing $3 with Homebrew. No service is started."
    brew install "$3" >&2 </dev/null
  elif has apt-get && has sudo; then
    say "$1 is missing: installing $2 with sudo and apt-get. No system service is started."
    sudo "$root/scripts/apt-install" "$2" >&2 </dev/null
  else
    false
  fi || give_up "$1 is missing and could not be installed. Have it installed (apt-get install $2${3:+, or brew install $3}), and run this again."
}

# One compiler serves every project, since a new one spends most of its time warming up. It has a name of its own, so that it can be stopped.
build() {
  has dotnet || give_up "the .NET 10 SDK is missing: there is no dotnet on the PATH."
  (
    cd "$root" || exit
    compiler=policyadmin-$$
    trap 'stop_compiler "$compiler"' EXIT
    DOTNET_TieredPGO=0 DOTNET_CLI_USE_MSBUILD_SERVER=0 dotnet build "$1" --configuration Release --verbosity quiet \
      -nodeReuse:false -p:UseRazorBuildServer=false -p:UseSharedCompilation=true -p:SharedCompilationId="$compiler"
  ) >&2 </dev/null
}

# `dotnet build-server shutdown` would stop the one that an editor or another build is using, and not this one.
stop_compiler() {
  local version folder
  version=$(dotnet --version)
  folder=$(dotnet --list-sdks | sed -n "s/^$version \[\(.*\)\]$/\1/p")
  dotnet "$folder/$version/Roslyn/bincore/VBCSCompiler.dll" "-pipename:$1" -shutdown >/dev/null 2>&1 || true
}
