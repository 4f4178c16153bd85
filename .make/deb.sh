#!/bin/sh
# Usage: deb.sh VERSION DIRECTORY. Writes one Debian package for each host in DIRECTORY, from the
# files that make's install targets put in place.
set -eu
umask 022

version=$1
destination=$2
major=$("$PG_CONFIG" --version | sed 's/^PostgreSQL \([0-9]*\).*/\1/')
architecture=$(dpkg --print-architecture)
maintainer="${DEBFULLNAME:-The stern maintainers} <${DEBEMAIL:-maintainers@stern.invalid}>"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# pack NAME HOST DEPENDENCY MAKE_ARGUMENT...
pack() {
    name=$1 host=$2 dependency=$3
    shift 3
    root=$work/debian/$name
    $MAKE "$@" DESTDIR="$root"

    library=$(find "$root" -type f -name stern.so)
    strip --strip-unneeded --remove-section=.comment "$library"
    chmod 644 "$library"
    install -D -m 644 LICENSE "$root/usr/share/doc/$name/copyright"
    gzip -9n <CHANGELOG.md >"$root/usr/share/doc/$name/CHANGELOG.md.gz"
    gzip -9n >"$root/usr/share/doc/$name/changelog.gz" <<CHANGELOG
$name ($version) unstable; urgency=medium

  * Release $version. CHANGELOG.md.gz lists its changes.

 -- $maintainer  $(date -uR -r CHANGELOG.md)
CHANGELOG
    install -d "$root/DEBIAN"

    # dpkg-shlibdeps insists on a source package's layout.
    : >"$work/debian/control"
    libraries=$(cd "$work" && dpkg-shlibdeps -O --warnings=0 "${library#"$work"/}")

    cat >"$root/DEBIAN/control" <<CONTROL
Package: $name
Version: $version
Architecture: $architecture
Maintainer: $maintainer
Installed-Size: $(du -sk "$root/usr" | cut -f 1)
Depends: $dependency, ${libraries#shlibs:Depends=}
Section: database
Priority: optional
Description: Stern's sequence and signed-digit representations for $host
 SQL functions for Stern's diatomic sequence, and for counting, listing and
 choosing the binary signed-digit representations of integers of any size.
CONTROL
    dpkg-deb --root-owner-group --build "$root" "$destination" >/dev/null
    echo "${name}_${version}_$architecture.deb"
}

# The extension is a plugin, which has no soname, so it belongs in a directory of its own. A link on
# the library path lets SQLite find it by name.
module=libsqlite3-mod-stern
library_path=/usr/lib/$(dpkg-architecture -q DEB_HOST_MULTIARCH)
install -d "$work/debian/$module$library_path"
ln -s "$module/stern.so" "$work/debian/$module$library_path"
pack "$module" SQLite "libsqlite3-0 (>= 3.31)" install-sqlite LIBDIR="$library_path/$module"
pack "postgresql-$major-stern" PostgreSQL "postgresql-$major" install-postgres
