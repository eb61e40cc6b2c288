# Servers run as 999, as in the official images. An empty volume takes its owner from this directory.
grep -q ':x:999:' /etc/passwd || echo 'server:x:999:999::/tmp:/bin/sh' >>/etc/passwd
install -d -o 999 -g 999 -m 700 /var/lib/postgresql/data /var/lib/postgresql/template
ln -sf /usr/lib/postgresql/*/bin/* /usr/local/bin/

# The one locale that the official image adds.
localedef --inputfile=en_US --charmap=UTF-8 --no-archive en_US.UTF-8

# A database's owner can create a trusted extension.
printf '\ntrusted = true\n' >>/usr/share/postgresql/15/extension/pg_stat_statements.control

# JIT is off, and nothing here runs Perl.
rm -rf /usr/lib/*/libLLVM* /usr/lib/*/libz3* /usr/lib/postgresql/*/lib/bitcode \
  /usr/lib/postgresql/*/lib/llvmjit* /usr/lib/*/libperl* /usr/lib/*/perl* /usr/share/perl* \
  /usr/share/i18n /usr/share/doc/*/changelog*

# A new server copies this, which is quicker than initdb. It has no password.
chroot --userspec=999:999 / initdb --pgdata=/var/lib/postgresql/template --username=postgres \
  --locale=C.UTF-8 --data-checksums --auth=reject --no-sync >/dev/null

cat >/usr/local/bin/start <<'END'
#!/bin/sh
exec postgres --version
END
