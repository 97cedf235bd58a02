name: rfaudit
description: Redo the calculations in RF exposure reports, and fail on a wrong number
branding:
  icon: radio
  color: blue

inputs:
  paths:
    description: Files and folders to audit, one per line
    default: .
  args:
    description: Further flags for `rfaudit check`, separated by spaces
    default: ""

runs:
  using: composite
  steps:
    - id: source
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH"
        hash=$(find Cargo.toml Cargo.lock docs/rules.md src -type f | sort | git hash-object --stdin-paths | git hash-object --stdin)
        echo "hash=$hash" >> "$GITHUB_OUTPUT"

    - id: cache
      uses: actions/cache/restore@v4
      with:
        path: ${{ runner.temp }}/rfaudit
        key: rfaudit-${{ runner.os }}-${{ runner.arch }}-${{ steps.source.outputs.hash }}

    - if: steps.cache.outputs.cache-hit != 'true'
      shell: bash
      run: cargo install --locked --path "$GITHUB_ACTION_PATH" --root "$RUNNER_TEMP/rfaudit"

    # Saved at once, since a job whose audit fails would not save it at its end.
    - if: steps.cache.outputs.cache-hit != 'true'
      uses: actions/cache/save@v4
      with:
        path: ${{ runner.temp }}/rfaudit
        key: ${{ steps.cache.outputs.cache-primary-key }}

    - shell: bash
      env:
        RFAUDIT_PATHS: ${{ inputs.paths }}
        RFAUDIT_ARGS: ${{ inputs.args }}
      run: |
        read -ra args <<< "${RFAUDIT_ARGS//$'\n'/ }"
        "$RUNNER_TEMP/rfaudit/bin/rfaudit" check --format github --files-from - "${args[@]}" <<< "$RFAUDIT_PATHS"
