version: "2"
linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - errorlint
    - gocognit
    - gocritic
    - intrange
    - lll
    - misspell
    - nolintlint
    - revive
    - unconvert
    - wastedassign
  settings:
    gocritic:
      disabled-checks: [appendAssign] # buffers are reused on purpose
    gocognit:
      min-complexity: 35
    lll:
      line-length: 120
      tab-width: 4
  exclusions:
    presets: [std-error-handling]
    rules:
      - linters: [lll] # a message stays whole, so that it can be searched for
        source: '"(?:[^"\\]|\\.){60,}"|`[^`]{60,}`'
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
