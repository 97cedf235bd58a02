- id: rfaudit
  name: rfaudit
  description: Redo the calculations in RF exposure reports. Builds rfaudit with Cargo.
  language: rust
  entry: rfaudit check --allow-empty
  files: &reports (?i)\.(pdf|docx|xlsx|txt|md|zip)$
  require_serial: true

- id: rfaudit-installed
  name: rfaudit
  description: Redo the calculations in RF exposure reports, with the rfaudit on the PATH.
  language: system
  entry: rfaudit check --allow-empty
  files: *reports
  require_serial: true
