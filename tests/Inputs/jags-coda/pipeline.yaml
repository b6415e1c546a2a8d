stages:
  jags: { uses: ingest, with: { file: CODAindex.txt, chain_files: [CODAchain1.txt, CODAchain2.txt] } }
  checks: { uses: diagnostics, needs: { draws: jags }, with: { max_rhat: null, min_ess: null } }
