# Eleven cohorts of Spring Creek fall Chinook at age 3, from tables to plans. The data are not in the repository:
# measure.py copies this file beside a copy of the weekly or the seasonal ones.
name: spring-creek
seed: 1
stages:
  areas: { uses: ingest, with: { file: tables/areas.csv } }
  releases: { uses: ingest, with: { file: tables/releases.csv } }
  effort: { uses: ingest, with: { file: tables/effort.csv } }
  recoveries: { uses: ingest, with: { file: tables/recoveries.csv } }
  tags:
    uses: coho.model
    needs: { areas: areas, releases: releases, effort: effort, recoveries: recoveries }
    with: { natal_point: 46.25, likelihood: sampled, sampled_share: 0.25 }
  cohorts: { uses: mle, needs: { model: tags } }
  hyper: { uses: hyper-mle, needs: { model: tags, separate: cohorts }, with: { warmup: 250, draws: 500 } }
  posterior:
    uses: mcmc
    needs: { model: tags, hyper: hyper }
    with: { warmup: 400, draws: 1200, target_ess: 600, target_rhat: 1.008, pointwise: false }
  checks: { uses: diagnostics, needs: { draws: posterior } }
  separate: { uses: coho.fitted, needs: { model: tags, estimates: cohorts } }
  pooled: { uses: coho.fitted, needs: { model: tags, estimates: posterior } }
  fishing:
    uses: coho.plans
    needs: { model: tags }
    with: { released: 600000, plans: { as-1982: { effort_of: 1982 }, as-1992: { effort_of: 1992 } } }
  plans:
    uses: plan
    needs: { model: fishing, estimates: hyper }
    with:
      simulations: 1000
      losses:
        escapement: { outcome: escapement, target: 1000, below: { power: 2 }, above: { power: 1 }, scale: 1000 }
