# shellcheck shell=bash
# punch-holes.sh <directory>... Frees the space that recently changed files have allocated ahead and
# never written. That space reads as zeros before and after, so no file's contents change.

# Prints the offset and the length of each range of a file that holds no data.
holes_of() {
  local kind offset start=
  while read -r kind offset; do
    if [ "$kind" = HOLE ]; then start=$offset; fi
    if [ "$kind" = DATA ] && [ -n "$start" ]; then
      echo "$start $((offset - start))"
      start=
    fi
  done < <(xfs_io -r -c 'seek -a -r 0' "$1" && echo "DATA $(stat --format %s "$1")")
}

find "$@" -xdev -type f -size +16M -cmin -10 -print0 | while IFS= read -r -d '' file; do
  holes_of "$file" | while read -r offset length; do
    [ "$length" = 0 ] || fallocate --punch-hole --offset "$offset" --length "$length" "$file"
  done
done
