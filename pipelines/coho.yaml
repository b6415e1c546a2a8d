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
      # The paper's likelihood suits only recoveries that were counted in full. For real ones, which are expanded from a
      # sample of the catch, use 'likelihood: sampled' with 'sampled_share: 0.25' or your own share.
      likelihood: kalman
      # The other forms are 'initial: uniform', 'mortality: effort' and 'movement: stepwise'. 'compare' can rank them.
      # By default the parameters vary between cohorts as in the paper. An 'omega2' that you write is always kept.
      parameters:
        initial_beta: { fixed: 2 }
        natural_mortality: { fixed: 0 }
        # survival: { family: beta, upper: 10, omega2: { fixed: 2.3 } }   # The default, in percent.
        # q_us: { family: lognormal }                                     # These two let the fleets' catchabilities
        # q_canada: { family: lognormal, correlated_with: q_us }          # rise and fall together.

  # Each cohort by itself.
  cohorts:
    uses: mle
    needs: { model: tags }

  # The paper's Table 1, in the table 'distributions'. If its scales do not suit your cohorts, they are set from the
  # separate fits, and 'scales: rule' always does that. 'bootstrap: 200' checks the errors, but is slow.
  hyper:
    uses: hyper-mle
    needs: { model: tags, separate: cohorts }
    with: { warmup: 250, draws: 500 }

  # Empirical Bayes. For a fully Bayesian fit, remove 'hyper' here and give 'draws: posterior' to 'plans'.
  # To rank forms of the model with 'compare', remove 'pointwise: false'.
  posterior:
    uses: mcmc
    needs: { model: tags, hyper: hyper }
    with: { warmup: 400, draws: 1200, target_ess: 600, target_rhat: 1.008, pointwise: false }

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
