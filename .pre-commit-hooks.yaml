# Both run the installed dictcli. Their `args` start with the list, as docs/redacting.md shows.
- id: dictcli-check
  name: dictcli check
  description: Fails if a list would change a file, and prints each place
  entry: dictcli replace --check --with-filename
  language: system
  types: [text]
  require_serial: true
- id: dictcli-fix
  name: dictcli fix
  description: Replaces the hits of a list in place
  entry: dictcli replace --in-place
  language: system
  types: [text]
  require_serial: true
