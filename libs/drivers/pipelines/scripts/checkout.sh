# shellcheck shell=sh
# Checks out COMMIT, or else REF, or else the head of BRANCH, from URL into the current directory.
# DEPTH limits the history unless it is 0. If there is a TOKEN, git gets it from the credential helper
# in HELPER, and only for ORIGIN, the repository's own origin. SSH_KEY is used only with KNOWN_HOSTS.

umask 077
printf '%s\n' "$SSH_KEY" >/tmp/key
printf '%s\n' "$KNOWN_HOSTS" >/tmp/known_hosts
export GIT_SSH_COMMAND='ssh -F none -i /tmp/key -o IdentitiesOnly=yes -o BatchMode=yes \
  -o UserKnownHostsFile=/tmp/known_hosts -o StrictHostKeyChecking=yes -o UpdateHostKeys=no \
  -o ConnectTimeout=30 -o ServerAliveInterval=20'

# The files are left open to all users, because steps may run as any user.
umask 000
chmod 777 .

git_with_token() {
  [ -z "$TOKEN" ] || set -- -c "credential.$ORIGIN.helper=$HELPER" "$@"
  git "$@"
}

fetch() { git_with_token fetch --quiet --no-recurse-submodules "$@"; }

# Not every server supports a shallow fetch. Git fetches tags only along with a ref that gets a local name.
fetch_one() {
  { [ "$DEPTH" != 0 ] && fetch --depth "$DEPTH" origin "$1" 2>/dev/null; } ||
    fetch --tags origin "$1"
}

git init --quiet --initial-branch "$BRANCH"
git remote add origin "$URL"
echo "Fetching ${COMMIT:-${REF:-$BRANCH}} from $URL"
if [ -z "$COMMIT" ]; then
  fetch_one "${REF:-refs/heads/$BRANCH}:refs/remotes/origin/$BRANCH"
  found=$(git rev-parse --verify 'FETCH_HEAD^{commit}')
else
  { [ ${#COMMIT} = 40 ] && fetch_one "$COMMIT:refs/cloudyard/commit" 2>/dev/null; } ||
    fetch --tags origin ${REF:+"$REF:refs/cloudyard/ref"}
  # Only objects are searched, because a tag may be named like a hash.
  found=$(git rev-parse --disambiguate="$COMMIT" | git cat-file --batch-check | sed -n 's/ commit .*//p')
  [ -n "$found" ] || { echo "The repository has no commit $COMMIT."; exit 1; }
  [ ${#found} = 40 ] || { echo "Several commits start with $COMMIT."; exit 1; }
fi
git checkout --quiet --detach "$found"
# A submodule gets its whole history, since not every server gives a commit that no branch ends at.
[ -z "$SUBMODULES" ] || git_with_token submodule --quiet update --init --recursive
echo "Checked out $found"
