# shellcheck shell=bash
# Shared by the scripts: where things are, installing what is missing, and starting ranks.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck disable=SC2034
program=$root/artifacts/stekloff/stekloff
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1

say() { printf '%s\n' "$*" >&2; }

have() { command -v "$1" >/dev/null; }

require_dotnet() {
    if ! dotnet --list-sdks 2>/dev/null | grep -q '^1[0-9]\.'; then
        say "The .NET 10 SDK is missing. Get it from https://dotnet.microsoft.com/download/dotnet/10.0,"
        say "which also shows how to install it without root, and put dotnet on your PATH."
        exit 1
    fi
    # The program looks for the runtime here when it is not in a standard place.
    export DOTNET_ROOT=${DOTNET_ROOT:-$(dirname "$(readlink -f "$(command -v dotnet)")")}
}

# Installs those of the named Debian or Ubuntu packages that are missing.
install_packages() {
    local package missing=() as_root=()
    for package; do
        [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || as_root=(sudo)
    if ! have apt-get || { ((EUID != 0)) && ! have sudo; }; then
        say "These packages, or your system's equivalents, are missing and cannot be installed from here: ${missing[*]}"
        say "To use a PETSc that is already built, set PETSC_DIR and SLEPC_DIR."
        exit 1
    fi
    say "Installing ${missing[*]}"
    "${as_root[@]}" apt-get update -qq >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# Takes pairs of a command and the package that provides it.
install_commands() {
    local packages=()
    while (($#)); do
        have "$1" || packages+=("$2")
        shift 2
    done
    install_packages "${packages[@]}"
}

install_test_tools() {
    install_commands gmsh gmsh nm binutils git git
    have chromium-browser || have google-chrome || install_commands chromium chromium
    /usr/bin/python3 -c 'import vtkmodules, jsonschema, meshio, h5py, matplotlib, pytest, pip, wheel, ensurepip' \
        2>/dev/null || install_packages python3-{vtk9,jsonschema,meshio,h5py,matplotlib,pytest,pip,wheel,venv}
}

# Sets $ruff to that program. Debian 12 lacks it, so it comes from conda-forge where an installer for that is at hand,
# and otherwise from its makers' package on PyPI. All checkouts share it.
install_ruff() {
    local version=0.16.9 installer
    local prefix=${XDG_CACHE_HOME:-$HOME/.cache}/stekloff/ruff-$version
    if [[ ! -f $prefix/complete ]]; then
        say "Installing ruff $version"
        rm -rf "$prefix"
        if installer=$(command -v micromamba || command -v conda); then
            "$installer" create --yes --quiet --prefix "$prefix" --override-channels --channel conda-forge \
                "ruff=$version" >/dev/null
        else
            /usr/bin/python3 -c 'import ensurepip' 2>/dev/null || install_packages python3-venv
            /usr/bin/python3 -m venv "$prefix"
            "$prefix/bin/pip" install --quiet --only-binary :all: "ruff==$version"
        fi
        touch "$prefix/complete"
    fi
    ruff=$prefix/bin/ruff
}

# From the root of the checkout.
lint_python() {
    local ruff
    install_ruff
    /usr/bin/python3 -c 'import mypy, numpy' 2>/dev/null || install_packages python3-mypy python3-numpy
    "$ruff" check --quiet bench src/python tests
    "$ruff" format --quiet --diff bench src/python tests
    /usr/bin/python3 -m mypy --no-error-summary
}

# shellcheck disable=SC2034
everyday_tests='Suite!=slow&Suite!=slurm&Suite!=hosts&Suite!=install&Suite!=mpich&Suite!=conda'

# Open MPI refuses root and more ranks than cores unless told. Other MPIs ignore these.
allow_local_ranks() {
    export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
    export OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
    # The program explains its own exit status.
    export OMPI_MCA_orte_execute_quiet=1
}
