# shellcheck shell=sh
# install-packages.sh <package>... Runs before the set-up of an image that starts from Debian's own.
apt-get update
DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends "$@"
