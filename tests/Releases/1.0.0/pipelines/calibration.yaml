# yaml-language-server: $schema=pipeline.schema.json
# Can the intervals be trusted? Each model is fitted to data simulated from known parameters. This takes about ten minutes on two cores.
#
# '--until ssra', and likewise 'escapement', 'coho' and 'depensation', runs one model's part.
name: calibration
description: Coverage, bias and rank calibration of the four models, on simulated data.
seed: 2018
report: [ssra, escapement, coho, depensation]

stages:
  # Stock reduction analysis: forty years of landings, and an index with a CV of 0.2 in the last twenty.
  landings: { uses: ingest, with: { file: data/ssra-simulated/landings.csv, source: Simulated. } }
  index: { uses: ingest, with: { file: data/ssra-simulated/index_years.csv, source: Only its years and CVs are used. } }
  biology: { uses: ingest, with: { file: data/sedar17/biology.csv } }
  stock:
    uses: ssra.model
    needs: { landings: landings, index: index, biology: biology }
    with:
      landings_unit: t
      weight_unit: lb
      priors: { r0: { uniform: [1e7, 6e7] }, h: { uniform: [0.25, 0.95] }, sigma_r: { uniform: [0.35, 0.8] } }
    matrix: { index_fit: [level, gradient] }
  stocks: { uses: ssra.simulator, needs: { model: stock } }
  ssra:
    uses: calibrate
    needs: { model: stocks }
    with: { particle_posterior: { particles: 200, target_ess: 400, draws: 1000 } }

  # Escapement: twelve years, in the last of which counting stops before the peak. The paper's priors are too vague to draw from.
  counts: { uses: ingest, with: { file: data/escapement-simulated/simulated_counts.csv, source: Simulated. } }
  run:
    uses: escapement.model
    needs: { counts: counts }
    with:
      priors:
        mu_m: { normal: { mean: 208, sd: 2 } }
        mu_s: { normal: { mean: 2.55, sd: 0.1 } }
        tau2_m: { inverse_gamma: { shape: 6, scale: 75 } }
        tau2_s: { inverse_gamma: { shape: 6, scale: 0.1 } }
        sigma2: { inverse_gamma: { shape: 6, scale: 0.05 } }
        size: { log_uniform: [5, 50] }
    matrix: { errors: [negative_binomial, normal] }
  runs: { uses: escapement.simulator, needs: { model: run }, with: { years: 12, last_day: 208 } }
  escapement:
    uses: calibrate
    needs: { model: runs }
    with:
      mcmc: { chains: 2, warmup: 500, draws: 500, thin: 4 }   # The hierarchical estimates.
      mle: { starts: 4 }                                      # Each year alone.

  # Coho: one cohort, from the distribution that the simulated example's six give.
  areas: { uses: ingest, with: { file: data/coho-simulated/areas.csv, source: Simulated. } }
  releases: { uses: ingest, with: { file: data/coho-simulated/releases.csv, source: Simulated. } }
  effort: { uses: ingest, with: { file: data/coho-simulated/effort.csv, source: Simulated. } }
  recoveries: { uses: ingest, with: { file: data/coho-simulated/recoveries.csv, source: Simulated. } }
  tags:
    uses: coho.model
    needs: { areas: areas, releases: releases, effort: effort, recoveries: recoveries }
    with: { natal_point: 47.0 }
    matrix: { likelihood: [multinomial, kalman] }
  hyper: { uses: hyper-mle, needs: { model: tags }, with: { warmup: 250, draws: 500 } }
  cohorts: { uses: coho.simulator, needs: { model: tags, hyper: hyper } }
  coho:
    uses: calibrate
    needs: { model: cohorts }
    with: { mcmc: { chains: 2, warmup: 500, draws: 1500 }, mle: { starts: 2 } }

  # Depensation: a taxon of twenty stocks.
  series: { uses: ingest, with: { file: data/depensation-simulated/simulated_stocks.csv, source: Simulated. } }
  curves: { uses: depensation.model, needs: { stocks: series } }
  taxa: { uses: depensation.simulator, needs: { model: curves } }
  depensation: { uses: calibrate, needs: { model: taxa } }
