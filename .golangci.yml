version: "2"
linters:
  default: standard
  enable:
    - lll
    - misspell
    - unconvert
  settings:
    lll:
      line-length: 140
      tab-width: 4
formatters:
  enable:
    - gofmt
