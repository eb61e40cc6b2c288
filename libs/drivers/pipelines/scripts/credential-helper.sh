# shellcheck shell=sh
# A credential helper for git. printf is a builtin, so the token is on no command line.
# Git appends the name of an operation to this text, so the text must end with the function's call.
print_credentials() { printf 'username=%s\npassword=%s\n' "$LOGIN" "$TOKEN"; }
print_credentials
