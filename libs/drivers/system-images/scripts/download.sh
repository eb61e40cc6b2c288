# shellcheck shell=sh
# Downloads each URL#SHA-256 of DOWNLOADS into ./downloads. apt checks the digest, and uses the
# proxy that it is configured with.
for download in $DOWNLOADS; do
  url=${download%#*}
  mkdir -p downloads
  /usr/lib/apt/apt-helper download-file "$url" "$PWD/downloads/${url##*/}" "SHA256:${download#*#}"
done
