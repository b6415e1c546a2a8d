# Simulated cohorts whose catch is searched for tags in part, fitted by 'likelihood: sampled'.
# measure.py sets the share, and the distribution from which each cohort's parameters are drawn.
name: coho-sampled
seed: 2000
stages:
  areas: { uses: ingest, with: { file: ../../pipelines/data/coho-simulated/areas.csv } }
  releases: { uses: ingest, with: { file: ../../pipelines/data/coho-simulated/releases.csv } }
  effort: { uses: ingest, with: { file: ../../pipelines/data/coho-simulated/effort.csv } }
  # The simulator copies only which cells were sampled, and not these counts, so the warning about them does not matter.
  recoveries: { uses: ingest, with: { file: ../../pipelines/data/coho-simulated/recoveries.csv } }
  hyper: { uses: ingest, with: { file: hyper.csv } }   # Written by measure.py.
  tags:
    uses: coho.model
    needs: { areas: areas, releases: releases, effort: effort, recoveries: recoveries }
    with: { natal_point: 47.0, likelihood: sampled, sampled_share: 0.25 }
  cohorts: { uses: coho.simulator, needs: { model: tags, hyper: hyper }, with: { cohort: 1987 } }
  study:
    uses: calibrate
    needs: { model: cohorts }
    with: { replicates: 200, mle: { starts: 1 } }
