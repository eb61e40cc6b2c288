# Servers run as 999, as in the official images. An empty volume takes its owner from this directory.
grep -q ':x:999:' /etc/passwd || echo 'server:x:999:999::/tmp:/bin/sh' >>/etc/passwd
install -d -o 999 -g 999 -m 700 /var/lib/postgresql/data /var/lib/postgresql/template
ln -sf /usr/lib/postgresql/*/bin/* /usr/local/bin/

# The one locale that the official image adds.
localedef --inputfile=en_US --charmap=UTF-8 --no-archive en_US.UTF-8

# A database's owner can create a trusted extension. The grants let it use what the superuser then owns.
cd /usr/share/postgresql/17/extension || exit
rm -f postgis.control postgis--unpackaged*
mv postgis-3.control postgis.control
for extension in pg_stat_statements postgis vector; do printf '\ntrusted = true\n' >>$extension.control; done
version_of() { sed -n "s/^default_version = '\(.*\)'/\1/p" "$1.control"; }
echo 'GRANT SELECT, INSERT, UPDATE, DELETE ON spatial_ref_sys TO pg_database_owner;' \
  >>"postgis--$(version_of postgis).sql"
for script in pg_stat_statements--*--"$(version_of pg_stat_statements)".sql; do
  echo 'GRANT EXECUTE ON FUNCTION pg_stat_statements_reset TO pg_database_owner;' >>"$script"
done
# So pg_available_extensions lists only what a tenant can create, and amcheck, which verifies backups.
for control in *.control; do
  grep -q '^trusted = true' "$control" || [ "$control" = amcheck.control ] || rm "$control"
done
rm -f postgis_* address_standardizer*

# JIT is off, and nothing here runs Perl, or PostGIS's raster and 3D parts.
cd /usr/lib/postgresql/17/lib || exit
rm -rf bitcode llvmjit* postgis_* address_standardizer* /usr/share/i18n /usr/share/doc/*/changelog* \
  /usr/share/perl* /usr/share/fonts /usr/share/gdal /usr/share/poppler /usr/lib/*/lapack /usr/lib/*/perl*
for library in LLVM z3 perl gdal SFCGAL spatialite SvtAv1 aom rav1e poppler xerces hdf5; do
  rm -f /usr/lib/*/lib$library*
done

# A new server copies this, which is quicker than initdb. It has no password.
chroot --userspec=999:999 / initdb --pgdata=/var/lib/postgresql/template --username=postgres \
  --locale=C.UTF-8 --data-checksums --auth=reject --no-sync >/dev/null

cat >/usr/local/bin/start <<'END'
#!/bin/sh
exec postgres --version
END
