_cloudyard() {
  local -a found=(${(f)"$(cloudyard __complete -- "${(@)words[2,CURRENT]}" 2>/dev/null)"})
  if (($#found)); then compadd -- $found; else _files; fi
}
compdef _cloudyard cloudyard
