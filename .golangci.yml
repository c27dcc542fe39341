version: "2"
linters:
  default: standard
  enable:
    - misspell
    - unconvert
formatters:
  enable:
    - gofmt
