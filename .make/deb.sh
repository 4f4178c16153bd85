#!/bin/sh
# Usage: deb.sh VERSION BUILD_DIRECTORY. Builds one Debian package for each host, from the files
# that make's install targets put in place.
set -eu
umask 022

version=$1
build=$2
major=$("$PG_CONFIG" --version | sed 's/^PostgreSQL \([0-9]*\).*/\1/')
architecture=$(dpkg --print-architecture)

# pack NAME HOST DEPENDENCY MAKE_ARGUMENT...
pack() {
    name=$1 host=$2 dependency=$3
    shift 3
    work=$build/deb/$name
    root=$work/debian/$name
    rm -rf "$work"
    "$MAKE" --no-print-directory "$@" DESTDIR="$root"

    library=$(find "$root" -name stern.so)
    strip --strip-unneeded "$library"
    chmod 644 "$library"
    install -D -m 644 LICENSE "$root/usr/share/doc/$name/copyright"
    install -d "$root/DEBIAN"

    # dpkg-shlibdeps insists on a source package's layout.
    : >"$work/debian/control"
    libraries=$(cd "$work" && dpkg-shlibdeps -O --warnings=0 "${library#"$work"/}")

    cat >"$root/DEBIAN/control" <<CONTROL
Package: $name
Version: $version
Architecture: $architecture
Maintainer: ${DEBFULLNAME:-The stern maintainers} <${DEBEMAIL:-maintainers@stern.invalid}>
Installed-Size: $(du -sk "$root/usr" | cut -f 1)
Depends: $dependency, ${libraries#shlibs:Depends=}
Section: database
Priority: optional
Description: Stern's sequence and signed-digit representations for $host
 SQL functions for Stern's diatomic sequence, and for counting, listing and
 choosing the binary signed-digit representations of integers of any size.
CONTROL
    dpkg-deb --root-owner-group --build "$root" "$build/${name}_${version}_$architecture.deb"
}

pack libsqlite3-mod-stern SQLite "libsqlite3-0 (>= 3.31)" install-sqlite \
    LIBDIR="/usr/lib/$(dpkg-architecture -q DEB_HOST_MULTIARCH)"
pack "postgresql-$major-stern" PostgreSQL "postgresql-$major" install-postgres
