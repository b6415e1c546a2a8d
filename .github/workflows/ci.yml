name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    # The Slurm tests need root, and .ci/run installs Debian's packages.
    container: debian:12
    timeout-minutes: 60
    env:
      CI: "true"
      PIPELINE_TEST_DATA: /test-data
    steps:
      - name: Install what the checkout and .NET need
        run: |
          apt-get update -q
          apt-get install -qy --no-install-recommends ca-certificates curl git libicu72
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      # Some tests read data that may not be redistributed, and .ci/run fails if they are skipped.
      - name: Fetch the test data
        env:
          TEST_DATA_URL: ${{ secrets.TEST_DATA_URL }}
        run: |
          if [ -z "$TEST_DATA_URL" ]; then
            echo "::error::The secret TEST_DATA_URL is not set. See CONTRIBUTING.md."
            exit 1
          fi
          mkdir "$PIPELINE_TEST_DATA"
          curl --fail --silent --show-error --location "$TEST_DATA_URL" | tar -xz -C "$PIPELINE_TEST_DATA"
      - name: Run the checks
        run: |
          git config --global --add safe.directory '*'
          .ci/run
