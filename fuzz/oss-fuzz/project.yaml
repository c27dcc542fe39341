# OSS-Fuzz also needs a primary_contact, which whoever submits this must add.
homepage: https://github.com/assay/assay
main_repo: https://github.com/assay/assay
language: go
fuzzing_engines:
  - libfuzzer
sanitizers:
  - address
