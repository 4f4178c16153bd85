# shellcheck shell=sh
# Functions that download from the system's Debian mirror with a state of their own, so that the
# system's sources, architectures and packages stay as they are.

# Usage: start_private_apt DIRECTORY TYPE ARCHITECTURE [SUITE...]. Keeps the state in DIRECTORY,
# and fetches the lists of the type deb or deb-src. The default suite is the system's own release.
start_private_apt() {
    apt_state=$1 apt_type=$2 apt_architecture=$3
    shift 3
    mkdir -p "$apt_state/lists/partial" "$apt_state/archives/partial" "$apt_state/parts"
    : >"$apt_state/status"

    # shellcheck disable=SC1091
    release=$(. /etc/os-release && echo "$VERSION_CODENAME")
    for suite in "${@:-$release}"; do
        apt-get indextargets --no-release-info --format "$apt_type \$(REPO_URI) $suite main" \
            'Identifier: Packages' "Release: $release" 'Component: main'
    done | sort -u >"$apt_state/sources.list"
    private_apt update
}

# Runs apt-get. Binary packages go to DIRECTORY/archives, and DIRECTORY/preferences may pin them.
private_apt() {
    apt-get -qq -o "Dir::State=$apt_state" -o "Dir::State::status=$apt_state/status" \
        -o "Dir::Cache=$apt_state" -o "Dir::Etc::SourceList=$apt_state/sources.list" \
        -o "Dir::Etc::SourceParts=$apt_state/parts" \
        -o "Dir::Etc::Preferences=$apt_state/preferences" \
        -o "APT::Architecture=$apt_architecture" -o "APT::Architectures=$apt_architecture" \
        -o Acquire::Retries=3 -o APT::Sandbox::User=root -o Debug::NoLocking=true "$@"
}

# Usage: unpack_packages ROOT PACKAGE... Unpacks the packages and their dependencies under ROOT,
# together with any others that have been downloaded.
unpack_packages() {
    unpack_root=$1
    shift
    private_apt install --download-only --no-install-recommends "$@"
    for archive in "$apt_state"/archives/*.deb; do
        dpkg-deb --extract "$archive" "$unpack_root"
    done
}
