# shellcheck shell=sh
# Checks out COMMIT, or else the head of BRANCH, from URL into the current directory. DEPTH limits
# the history unless it is 0. If there is a TOKEN, git gets it from the credential helper in HELPER,
# and only for ORIGIN, the repository's own origin.

# The files are left open to all users, because steps may run as any user.
umask 000
chmod 777 .

fetch() {
  set -- fetch --quiet --no-recurse-submodules "$@"
  [ -z "$TOKEN" ] || set -- -c "credential.$ORIGIN.helper=$HELPER" "$@"
  git "$@"
}

# Not every server supports a shallow fetch. Git fetches tags only along with a ref that gets a local name.
fetch_one() {
  { [ "$DEPTH" != 0 ] && fetch --depth "$DEPTH" origin "$1" 2>/dev/null; } ||
    fetch --tags origin "$1"
}

git init --quiet --initial-branch "$BRANCH"
git remote add origin "$URL"
echo "Fetching ${COMMIT:-$BRANCH} from $URL"
if [ -z "$COMMIT" ]; then
  fetch_one "refs/heads/$BRANCH:refs/remotes/origin/$BRANCH"
  found=$(git rev-parse --verify 'FETCH_HEAD^{commit}')
else
  { [ ${#COMMIT} = 40 ] && fetch_one "$COMMIT:refs/cloudyard/commit" 2>/dev/null; } ||
    fetch --tags origin
  # Only objects are searched, because a tag may be named like a hash.
  found=$(git rev-parse --disambiguate="$COMMIT" | git cat-file --batch-check | sed -n 's/ commit .*//p')
  [ -n "$found" ] || { echo "The repository has no commit $COMMIT."; exit 1; }
  [ ${#found} = 40 ] || { echo "Several commits start with $COMMIT."; exit 1; }
fi
git checkout --quiet --detach "$found"
echo "Checked out $found"
