#!/usr/bin/env bash
# Installs the committed tree as users do, outside the checkout, and audits two reports each time:
# from a git URL, from the packaged crate, and (if pre-commit is on the PATH) as a commit hook.
# Set CARGO_TARGET_DIR to share compiled dependencies between the builds.
set -euo pipefail

repo=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$scratch/target}
git clone --quiet "$repo" "$scratch/clone"
cd "$scratch"

# The right report must pass, and the wrong one must fail on its wrong figure.
audit_with() {
    cp "$scratch"/clone/fixtures/reports/{thermostat,earbuds}.txt .
    "$@" thermostat.txt
    if "$@" earbuds.txt > findings.log; then
        echo "$1 passed a wrong report" >&2
        exit 1
    fi
    grep 'error\[wrong-figure\]' findings.log
}

echo "== From a git URL"
cargo install --quiet --locked --git "file://$scratch/clone" --root from-git rfaudit
audit_with from-git/bin/rfaudit check

echo "== From the packaged crate"
cargo package --quiet --locked --no-verify --manifest-path clone/Cargo.toml --target-dir packaged
tar -xzf packaged/package/rfaudit-*.crate
cargo install --quiet --locked --path rfaudit-*/ --root from-crate
audit_with from-crate/bin/rfaudit check

if ! command -v pre-commit > /dev/null; then
    echo "== pre-commit is not installed, so the hooks were not tried"
    exit 0
fi
git init --quiet lab
cd lab
for hook in rfaudit-installed rfaudit; do
    echo "== As the pre-commit hook $hook"
    cat > .pre-commit-config.yaml << CONFIG
repos:
  - repo: $scratch/clone
    rev: $(git -C "$scratch/clone" rev-parse HEAD)
    hooks:
      - id: $hook
CONFIG
    PATH=$scratch/from-git/bin:$PATH PRE_COMMIT_HOME=$scratch/hooks audit_with pre-commit run --color never --files
done
