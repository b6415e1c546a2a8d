# yaml-language-server: $schema=pipeline.schema.json
name: schaefer
description: Surplus production, with the growth rate free and with it fixed too low.
report: [posterior, comparison, plans]

stages:
  series: { uses: ingest, with: { file: data/simulated_series.csv, source: "Simulated with r 0.4, k 1000, q 0.01 and sigma 0.1." } }
  stock:
    uses: schaefer.model
    needs: { series: series }
    with: &stock { k: { log_uniform: [200, 10000] }, q: { log_uniform: [0.0005, 0.1] }, catches: [60, 90, 120] }
  fit: { uses: mle, needs: { model: stock } }
  posterior: { uses: mcmc, needs: { model: stock }, with: &long { warmup: 3000, thin: 5, target_ess: 1000, target_rhat: 1.005 } }
  checks: { uses: diagnostics, needs: { draws: posterior } }
  plans: { uses: plan, needs: { model: stock, draws: posterior } }

  slow-stock: { uses: schaefer.model, needs: { series: series }, with: { <<: *stock, r: { fixed: 0.15 } } }
  slow: { uses: mcmc, needs: { model: slow-stock }, with: *long }
  comparison: { uses: compare, needs: { fits: [posterior, slow] } }
