# yaml-language-server: $schema=pipeline.schema.json
# Coho survival, harvest and migration from coded-wire tags, and the risk of three fishing plans (Newman 2000).
#
# The data are simulated from the paper's releases and estimates, on illustrative areas and effort.
# To start from the Pacific Salmon Commission's files, see 'pipeline stages coho.rmis'.
name: coho
description: Harvest and migration of six simulated coho cohorts, and the risk of three fishing plans.
seed: 2000
report: [hyper, plans]

stages:
  # Columns: area, south, north, fleet.
  areas: { uses: ingest, with: { file: data/coho-simulated/areas.csv } }
  # Columns: cohort, released.
  releases: { uses: ingest, with: { file: data/coho-simulated/releases.csv } }
  # Columns: cohort, week, area, effort.
  effort: { uses: ingest, with: { file: data/coho-simulated/effort.csv } }
  # Columns: cohort, week, area, recoveries. An absent row means zero, and an empty cell means not sampled.
  recoveries:
    uses: ingest
    with:
      file: data/coho-simulated/recoveries.csv
      caveat: these recoveries are simulated, and describe no real stock.   # Remove this with your own data.

  tags:
    uses: coho.model
    needs: { areas: areas, releases: releases, effort: effort, recoveries: recoveries }
    with:
      natal_point: 47.0
      likelihood: kalman   # Or multinomial, which is exact, or overdispersed, for counts expanded from a sample.
      # How each parameter varies between cohorts. These are the paper's, and the defaults. Each omega is estimated.
      parameters:
        survival: { family: beta, upper: 10, omega2: { fixed: 2.3 } }   # Percent.
        initial_alpha: { family: gamma, omega2: { fixed: 0.1 } }        # omega2 is a gamma's scale.
        initial_beta: { fixed: 2 }
        q_us: { family: gamma, omega2: { fixed: 5 } }
        q_canada: { family: gamma, omega2: { fixed: 2 } }
        natural_mortality: { fixed: 0 }
        move_timing: { family: gamma, omega2: { fixed: 1.1 } }
        move_precision: { family: gamma, omega2: { fixed: 30 } }

  # Each cohort by itself.
  cohorts:
    uses: mle
    needs: { model: tags }

  # The paper's Table 1.
  hyper:
    uses: hyper-mle
    needs: { model: tags, separate: cohorts }
    with: { warmup: 250, draws: 500 }

  # Empirical Bayes. For a fully Bayesian fit, remove 'hyper' here and give 'draws: posterior' to 'plans'.
  posterior:
    uses: mcmc
    needs: { model: tags, hyper: hyper }
    with: { warmup: 400, draws: 1200, target_ess: 600, target_rhat: 1.008 }

  checks:
    uses: diagnostics
    needs: { draws: posterior }

  # Abundance, recoveries and movement at the MLEs. Its table 'parameters' is the paper's Table 2.
  fitted:
    uses: coho.fitted
    needs: { model: tags, estimates: cohorts, posterior: posterior }

  fishing:
    uses: coho.plans
    needs: { model: tags }
    with:
      released: 70000
      plans:
        as-1986: { effort_of: 1986 }
        more-us: { effort_of: 1986, multipliers: { us: 3, canada: 0.333333 } }
        more-canada: { effort_of: 1986, multipliers: { us: 0.333333, canada: 3 } }

  # As in the paper, the hyperparameters are taken as known. 'draws: hyper' in place of 'estimates' carries their uncertainty.
  plans:
    uses: plan
    needs: { model: fishing, estimates: hyper }
    with:
      simulations: 4000
      losses:
        # The square of a shortfall, or the plain excess, over 2,000.
        escapement: { outcome: escapement, target: 2000, below: { power: 2 }, above: { power: 1 }, scale: 2000 }
