# SPDX-License-Identifier: GPL-3.0-or-later
# Sourced by the other tools: installs missing Debian packages and builds the module.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

product_packages=(
    g++ cmake ninja-build ccache pkg-config gnuradio gnuradio-dev libuhd-dev libboost-dev
    'libvolk-dev | libvolk2-dev' libboost-filesystem-dev libboost-program-options-dev
    libsodium-dev libtomlplusplus-dev nlohmann-json3-dev libfftw3-dev libarchive-dev libisal-dev
    pybind11-dev python3-dev python3-numpy python3-scipy python3-matplotlib python3-jinja2
    python3-tqdm python3-distributed openssh-client
)
test_packages=(
    libcppunit-dev librapidcheck-dev libbenchmark-dev libliquid-dev python3-hypothesis
    python3-jsonschema python3-selenium chromium chromium-driver chromium-sandbox
    gir1.2-gtk-3.0 openssh-server
)
lint_packages=(git clang-format clang-tidy flake8 mypy doxygen)

# install_missing PACKAGE...: "a | b" stands for whichever of the two apt offers.
install_missing() {
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian, so these are taken as installed: $*" >&2
        return
    fi
    local package missing=() as_root=()
    for package in "$@"; do
        { dpkg-query -W -f '${db:Status-Status}\n' ${package//|/} 2>/dev/null || true; } |
            grep -x installed >/dev/null || missing+=("$package")
    done
    ((${#missing[@]})) || return 0

    echo "Installing missing packages: ${missing[*]}" >&2
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "That needs root, and there is no sudo. As root, run:" >&2
            echo "    apt-get satisfy ${missing[*]@Q}" >&2
            exit 3
        fi
        as_root=(sudo)
    fi
    # A test starts its own sshd on the loopback address. The package would also start one
    # on every address, now and at each boot, unless this file exists.
    if [[ " ${missing[*]} " == *" openssh-server "* ]]; then
        "${as_root[@]}" install -D -m 644 /dev/null /etc/ssh/sshd_not_to_be_run
        echo "The SSH service stays off until /etc/ssh/sshd_not_to_be_run is removed." >&2
    fi
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get satisfy -qq --no-install-recommends "${missing[@]}"
}

# configure FOLDER [CMAKE OPTIONS...]
configure() {
    local folder=$1 generator=(-G Ninja)
    shift
    [[ ! -e $folder/CMakeCache.txt ]] || generator=()
    cmake -S . -B "$folder" "${generator[@]}" --log-level=WARNING -Wno-dev "$@"
}

# python_of FOLDER: the interpreter that has GNU Radio, as a configured build found it.
python_of() {
    sed -n 's/^EPICAST_PYTHON_EXECUTABLE:[A-Z]*=//p' "$1/CMakeCache.txt"
}

# build FOLDER [TARGETS...]
build() {
    local folder=$1
    shift
    cmake --build "$folder" --parallel "$(nproc)" --target "${@:-all}"
}
