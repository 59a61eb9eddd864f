# Publishes to JSR when a tag such as v1.2.3 is pushed. JSR trusts this workflow once the package's
# settings there link it to the repository, so no token is stored.
name: Publish

on:
  push:
    tags: ["v*"]

permissions:
  contents: read
  id-token: write

jobs:
  jsr:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
        with:
          deno-version: 2.9.6
      - name: Check that the tag names the version in deno.json
        run: test "$GITHUB_REF_NAME" = "v$(jq -r .version deno.json)"
      - run: deno task build:kernels --check
      - run: deno task ok
      - run: deno publish
