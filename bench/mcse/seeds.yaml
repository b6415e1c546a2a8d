# Small runs of every general stage that states a Monte Carlo error, on the shipped simulated data.
#
# A stage's random numbers derive from the seed and its id. Each matrix below changes only a label, so it gives every
# later stage twenty instances that differ just as twenty seeds would, and one process runs them all.
name: mcse
seed: 13

stages:
  # Escapement: a chain with the model's own updates.
  counts:
    uses: ingest
    with:
      file: ../../pipelines/data/escapement-simulated/simulated_counts.csv
      filter: { year: [1991, 1992, 1993, 1994, 1995, 1996, 1997, 1998] }
    matrix: &seeds
      source: [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t]
  run: { uses: escapement.model, needs: { counts: counts } }
  mcmc: { uses: mcmc, needs: { model: run }, with: { warmup: 300, draws: 500 } }

  # Calibration, of the quickest method.
  proper:
    uses: escapement.model
    needs: { counts: counts }
    with:
      priors:
        mu_m: { normal: { mean: 208, sd: 2 } }
        mu_s: { normal: { mean: 2.55, sd: 0.1 } }
        tau2_m: { inverse_gamma: { shape: 6, scale: 75 } }
        tau2_s: { inverse_gamma: { shape: 6, scale: 0.1 } }
        sigma2: { inverse_gamma: { shape: 6, scale: 0.05 } }
  runs: { uses: escapement.simulator, needs: { model: proper }, with: { years: 2 } }
  calibrate:
    uses: calibrate
    needs: { model: runs }
    with: { replicates: 40, mcmc: { chains: 1, warmup: 60, draws: 100 } }

  # Stock reduction: both particle stages, and plans from their draws.
  landings:
    uses: ingest
    with: { file: ../../pipelines/data/ssra-simulated/landings.csv }
    matrix: *seeds
  growth:
    uses: ingest
    with: { file: ../../pipelines/data/ssra-simulated/growth.csv, filter: { year: [2005, 2006, 2007] } }
  all-growth: { uses: ingest, with: { file: ../../pipelines/data/ssra-simulated/growth.csv } }
  biology: { uses: ingest, with: { file: ../../pipelines/data/sedar17/biology.csv } }
  stock:
    uses: ssra.model
    needs: { landings: landings, growth: growth, biology: biology }
    with: &stock
      landings_unit: t
      weight_unit: lb
      priors: { r0: { uniform: [1e7, 6e7] }, h: { uniform: [0.25, 0.95] }, sigma_r: { uniform: [0.35, 0.8] } }
  filter: { uses: particle-filter, needs: { model: stock }, with: { particles: 20000, draws: 2000 } }
  long: { uses: ssra.model, needs: { landings: landings, growth: all-growth, biology: biology }, with: *stock }
  collapsed: { uses: particle-filter, needs: { model: long }, with: { particles: 20000, draws: 1000 } }
  particles:
    uses: particle-posterior
    needs: { model: stock }
    with: { particles: 32, target_ess: 200, max_draws: 1500, draws: 1000 }
  harvest: { uses: ssra.plans, needs: { model: stock }, with: { years: 5, plans: { fmsy: { fmsy_share: 1 } } } }
  plan-particles:
    uses: plan
    needs: { model: harvest, draws: particles }
    with: { simulations: 1000, keep_simulations: false }

  # Coho: Geyer's iteration, the stages that take its result, and plans from a chain's draws.
  areas: { uses: ingest, with: { file: ../../pipelines/data/coho-simulated/areas.csv } }
  releases:
    uses: ingest
    with:
      file: ../../pipelines/data/coho-simulated/releases.csv
      filter: &cohorts { cohort: [1986, 1987, 1988, 1990] }
    matrix: *seeds
  effort: { uses: ingest, with: { file: ../../pipelines/data/coho-simulated/effort.csv, filter: *cohorts } }
  recoveries: { uses: ingest, with: { file: ../../pipelines/data/coho-simulated/recoveries.csv, filter: *cohorts } }
  tags:
    uses: coho.model
    needs: { areas: areas, releases: releases, effort: effort, recoveries: recoveries }
    with:
      natal_point: 47.0
      likelihood: multinomial
  hyper: { uses: hyper-mle, needs: { model: tags }, with: { chains: 2, warmup: 150, draws: 200 } }
  empirical: { uses: mcmc, needs: { model: tags, hyper: hyper }, with: { chains: 2, warmup: 200, draws: 500 } }
  full: { uses: mcmc, needs: { model: tags }, with: { chains: 2, warmup: 200, draws: 300 } }
  fishing:
    uses: coho.plans
    needs: { model: tags }
    with: { released: 70000, plans: { same: { effort_of: 1986 } } }
  plan-estimates:
    uses: plan
    needs: { model: fishing, estimates: hyper }
    with: &plans
      simulations: 600
      keep_simulations: false
      losses: { escapement: { outcome: escapement, target: 2000, below: { power: 2 }, scale: 2000 } }
  plan-hyper: { uses: plan, needs: { model: fishing, draws: hyper }, with: *plans }
  plan-mcmc: { uses: plan, needs: { model: fishing, draws: full }, with: *plans }

  results:
    uses: gather
    needs:
      stages:
        - mcmc
        - full
        - empirical
        - hyper
        - filter
        - collapsed
        - particles
        - plan-estimates
        - plan-hyper
        - plan-mcmc
        - plan-particles
        - calibrate
