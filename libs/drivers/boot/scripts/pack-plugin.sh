# shellcheck shell=sh
# pack-plugin.sh. /plugin already holds the plugin's config.json and its own files. This adds the
# programs that boot.sh needs, and sends the archive as `HelperContainers.streamOutput` requires.
set -e
root=/plugin/rootfs
mkdir -p $root/bin $root/tmp $root/run/docker/plugins
for program in busybox nft nc.openbsd; do
  path=$(which $program)
  cp -L "$path" $root/bin/
  for library in $(LD_TRACE_LOADED_OBJECTS=1 "$path" | grep -o '/[^ ]*'); do
    mkdir -p "$root${library%/*}"
    cp -L "$library" "$root$library"
  done
done
for applet in $(busybox --list); do [ -e "$root/bin/$applet" ] || ln -s busybox "$root/bin/$applet"; done
tar -c -f /tmp/plugin.tar -C /plugin config.json rootfs
cat /tmp/plugin.tar
printf '\nsent %s\n' "$(wc -c </tmp/plugin.tar)" >&2
read -r _
