#!/bin/sh
# Put a `quarto` command into the virtual environment $1, with no need of root.
set -eu
venv=$(cd "$1" && pwd)

for conda in micromamba mamba conda; do
    command -v $conda >/dev/null || continue
    rm -rf "$venv/quarto"
    $conda create --quiet --yes --prefix "$venv/quarto" --override-channels --channel conda-forge 'quarto>=1.9'
    # This build finds its parts through the variables that activating its environment would set.
    cat >"$venv/bin/quarto" <<'WRAPPER'
#!/usr/bin/env bash
export CONDA_PREFIX="$(cd "$(dirname "$0")/../quarto" && pwd)"
for script in "$CONDA_PREFIX"/etc/conda/activate.d/*.sh; do . "$script"; done
export QUARTO_DENO_DOM="$DENO_DOM_PLUGIN"  # the package leaves a path of its build machine here
exec "$CONDA_PREFIX/bin/quarto" "$@"
WRAPPER
    chmod +x "$venv/bin/quarto"
    exit
done

# Quarto's own package, which fetches the program from its releases.
"$venv/bin/python" -m pip install --quiet 'quarto-cli>=1.9' || {
    echo "Quarto could not be installed. Get it from https://quarto.org, or install micromamba, and try again." >&2
    exit 1
}
